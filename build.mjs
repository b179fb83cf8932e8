// Builds dist/: one bundle an entry for CommonJS, shared chunks for ESM, a browser bundle, and the public types.
// Bundling matters for start-up, as Node takes longer to find and read many small files than to compile them.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import ts from 'typescript';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

const entries = {
  index: 'src/index.ts',
  'yaml-import': 'src/compat/yaml-import.ts',
  'yaml-boost': 'src/compat/yaml-boost.ts',
  'yaml-boost-sync': 'src/compat/yaml-boost-sync.ts',
};
const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const common = { bundle: true, packages: 'external', platform: 'node', target: 'node20', logLevel: 'warning' };

const replacing = (filter, result) => ({
  name: 'replace',
  setup: (bundler) => bundler.onResolve({ filter }, () => result),
});

/** Writes the declarations that the entries lead to, and no others. */
function emitTypes() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const program = ts.createProgram(fileNames, {
    ...options,
    noEmit: false,
    declaration: true,
    stripInternal: true,
    noCheck: true,
  });
  const wanted = new Set(Object.values(entries));
  for (const file of wanted) {
    const write = (name, text) => {
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (!fileName.startsWith('.')) throw new Error(`The public types of ${file} need the package ${fileName}.`);
        wanted.add(path.posix.join(path.posix.dirname(file), fileName.replace(/\.js$/, '.ts')));
      }
      for (const format of ['cjs', 'esm'])
        ts.sys.writeFile(path.join('dist', format, 'types', path.relative('.', name)), text);
    };
    program.emit(program.getSourceFile(file), write, undefined, true);
  }
}

fs.rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    format: 'cjs',
    outdir: 'dist/cjs',
    entryPoints: { ...entries, 'on-demand': 'src/platform/on-demand.ts' },
  }),
  build({
    ...common,
    format: 'cjs',
    outfile: 'dist/cjs/cli.js',
    entryPoints: ['src/cli/main.ts'],
    banner: { js: '#!/usr/bin/env node' },
    define: { VERSION: JSON.stringify(version) },
  }),
  build({
    ...common,
    format: 'esm',
    outdir: 'dist/esm',
    entryPoints: entries,
    splitting: true,
    plugins: [replacing(/\/on-demand\.js$/, { path: '../cjs/on-demand.js', external: true })],
  }),
  build({
    ...common,
    platform: 'browser',
    target: 'es2022',
    format: 'esm',
    outfile: 'dist/esm/browser.js',
    entryPoints: [entries.index],
    plugins: [replacing(/\/platform\.js$/, { path: path.resolve('src/platform/platform.browser.ts') })],
  }),
]);
fs.writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
emitTypes();
