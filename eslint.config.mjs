import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist/', 'coverage/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'tags/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      // Every tag is a generator, whether or not it has anything to wait for.
      'require-yield': 'off',
    },
  },
  {
    files: ['tags/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^[^.]|(^|/)src/', message: 'tags/ is pure: no package, no node: module, nothing from src/.' },
          ],
        },
      ],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
    },
  },
  {
    files: ['test/**/*.ts', 'fixtures/**/*.ts', 'jest.config.ts'],
    extends: [ts.configs.recommended],
    languageOptions: { globals: globals.jest },
  },
);
