import path from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of src/, lowest first. Each may import from those before it, and from tags/. */
const ORDER = [
  ...['platform', 'files', 'schema', 'parse', 'problems', 'settings', 'folder'].map((name) => `core/${name}`),
  ...['resolve', 'overrides', 'load'].map((name) => `core/${name}`),
  ...['dump', 'layer-check', 'inspect', 'live', 'compat'],
  ...['project', 'types', 'check', 'env', 'graph', 'lsp', 'cli'].map((name) => `tools/${name}`),
];

/** What has to run in a browser too reaches Node only through core/platform/. */
const PORTABLE = ORDER.slice(1, ORDER.indexOf('compat') + 1);

const layers = ORDER.map((folder, index) => {
  const allowed = ['../tags', ...ORDER.slice(0, index)].map(
    (lower) => `${path.posix.relative(`/src/${folder}`, path.posix.join('/src', lower))}/`,
  );
  const patterns = [
    {
      regex: `^(?=\\.\\./)(?!${allowed.join('|').replaceAll('.', '\\.')})`,
      message: `${folder}/ imports only from the folders before it in docs/architecture.md.`,
    },
  ];
  if (PORTABLE.includes(folder)) patterns.push({ regex: '^node:', message: 'Reach Node through core/platform/.' });
  return { files: [`src/${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['**/dist/', 'coverage/'] },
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
  layers,
  { files: ['examples/playground/{page,editor,result}.mjs'], languageOptions: { globals: globals.browser } },
  {
    files: ['test/**/*.ts', 'examples/**/*.ts', 'fixtures/**/*.ts', 'jest.config.ts'],
    extends: [ts.configs.recommended],
    languageOptions: { globals: globals.jest },
  },
);
