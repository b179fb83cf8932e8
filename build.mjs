// Builds dist/: CommonJS in parts, ESM in shared chunks, a browser bundle, and the public types.
// Bundling matters for start-up, as Node takes longer to find and read many small files than to compile them.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import ts from 'typescript';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

const entries = {
  index: 'src/index.ts',
  'yaml-import': 'src/compat/yaml-import.ts',
  'yaml-boost': 'src/compat/yaml-boost.ts',
  'yaml-boost-sync': 'src/compat/yaml-boost-sync.ts',
};
const { version, dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** What the editor shows for each tag and source. It is written in a `@hover` comment on the definition. */
function hoverTexts() {
  const files = fs
    .readdirSync('tags', { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .sort();
  const comments = files.flatMap((name) => [...fs.readFileSync(`tags/${name}`, 'utf8').matchAll(/@hover (\S+) (.*)/g)]);
  return Object.fromEntries(comments.map(([, name, text]) => [name, text]));
}

const common = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
  define: { VERSION: JSON.stringify(version) },
};

/** The language server carries its packages in it, so that they are not among those that every user installs. */
const withProtocol = {
  packages: 'bundle',
  define: { HOVER_TEXTS: JSON.stringify(hoverTexts()) },
  external: Object.keys(dependencies),
  banner: {
    js: `/*! Includes vscode-languageserver and its parts.\n\n${fs.readFileSync('node_modules/vscode-languageserver/License.txt')}*/`,
  },
};

/** What many loads never need. A process compiles each part at its first use. */
const RARE = {
  'on-demand': 'platform/on-demand',
  write: 'platform/write',
  live: 'platform/events',
  variables: 'variables/grammar variables/interpolate variables/slips vocabulary/template variables/plain-references',
  calls: 'fill/call fill/constructors fill/data-path fill/path-object keys/fields import/camel-key',
  'merge-keys': 'merge/merge-keys',
  patches: 'merge/reach variables/referent variables/relative',
  faults: 'parse/outline parse/syntax-fault problems/format keys/suggest files/lookalike load/issues load/origins',
  slips: 'parse/slips plain/numbers',
  sources:
    'files/memory files/glob files/packages files/dotenv files/modules platform/modules parse/json resolve/plain-keys',
  options: 'resolve/journal resolve/by-data-path load/validate tags/custom',
  peer: 'schema/build schema/js-yaml-5 schema/pairing load/get-schema load/parsed load/schema-required',
};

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

/** The part of the CommonJS build that a source file is in: the engine, a rarer part of it, or a folder built on it. */
function partOf(file) {
  const folder = /^src\/(?:tools\/|core\/(?=overrides))?(\w+)/.exec(file)?.[1] ?? 'core';
  const [rare] =
    Object.entries(RARE).find(([, names]) => names.split(' ').some((name) => file.endsWith(`/${name}.ts`))) ?? [];
  return rare ?? (folder === 'core' ? 'engine' : folder);
}

/** esbuild's helpers copy each module's exports as getters, which takes longer than a small load. */
function withPlainExports(text) {
  const [table, getters = ''] = /^__export\(stdin_exports, \{\n(.*?)\}\);\nmodule\.exports = .*?\n/ms.exec(text) ?? [
    '',
  ];
  return `${text.replace(table, '')}module.exports = {\n${getters.replaceAll('() => ', '')}};\n`;
}

/** Bundles a part or an entry. What it takes from other parts is noted in `wanted`, and required at its first use. */
async function bundleCommonJs(name, own, input, wanted) {
  const leaveOthers = (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ path: specifier, resolveDir, kind }) => {
      const file = path
        .relative('.', path.resolve(resolveDir, specifier))
        .replaceAll('\\', '/')
        .replace(/\.js$/, '.ts');
      if (kind === 'entry-point' || file.includes('node_modules/') || partOf(file) === own) return undefined;
      wanted.set(partOf(file), new Set(wanted.get(partOf(file))).add(file));
      return { path: `./parts/${partOf(file)}.js`, external: true };
    });
  const plugins = [{ name: 'parts', setup: leaveOthers }];
  const { outputFiles } = await build({ ...common, ...input, format: 'cjs', write: false, plugins });

  let text = outputFiles[0].text.replace(
    /\bimport\(("\.\/parts\/.*?")\)/g,
    'Promise.resolve().then(() => require($1))',
  );
  text = text
    .replace(/__toESM\((require\("node:\w+"\))\)/g, '{ default: $1 }')
    .replace(/__toESM\((require\("js-yaml-4"\))\)/g, '$1');
  for (const [line, variable, call] of text.matchAll(/^var (import_\w+) = (require\("\.\/parts\/.*"\));$/gm)) {
    text = text.replace(line, `var ${variable};`).replaceAll(`${variable}.`, `(${variable} ??= ${call}).`);
  }
  if (name.startsWith('parts/')) text = withPlainExports(text.replaceAll('require("./parts/', 'require("./'));
  // Every process compiles this part, and less text is less time. Names stay, for the sake of stack traces.
  if (own === 'engine')
    text = (await transform(text, { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 })).code;
  ts.sys.writeFile(`dist/cjs/${name}.js`, text);
}

/** esbuild shares code only between ES modules, so this does it for CommonJS: one engine, whichever entry is used. */
async function buildCommonJs() {
  const wanted = new Map();
  for (const [name, file] of Object.entries(entries))
    await bundleCommonJs(name, partOf(file), { entryPoints: [file] }, wanted);
  const command = { entryPoints: ['src/tools/cli/main.ts'], banner: { js: '#!/usr/bin/env node' } };
  await bundleCommonJs('cli', 'cli', command, wanted);

  // Building one part may show that another has to export more.
  const built = new Map();
  for (let next; (next = [...wanted].find(([part, files]) => built.get(part) !== files.size));) {
    const [part, files] = next;
    built.set(part, files.size);
    const contents = [...files]
      .sort()
      .map((file) => `export * from './${file}';`)
      .join('\n');
    const input = { stdin: { contents, resolveDir: '.' }, ...(part === 'lsp' && withProtocol) };
    await bundleCommonJs(`parts/${part}`, part, input, wanted);
  }
}

fs.rmSync('dist', { recursive: true, force: true });
await Promise.all([
  buildCommonJs(),
  build({
    ...common,
    format: 'esm',
    outdir: 'dist/esm',
    entryPoints: entries,
    splitting: true,
    plugins: [replacing(/\/on-demand\.js$/, { path: '../cjs/parts/on-demand.js', external: true })],
  }),
  build({
    ...common,
    platform: 'browser',
    target: 'es2022',
    format: 'esm',
    outfile: 'dist/esm/browser.js',
    entryPoints: [entries.index],
    plugins: ['platform', 'on-demand', 'events'].map((name) =>
      replacing(new RegExp(`/${name}\\.js$`), { path: path.resolve(`src/core/platform/${name}.browser.ts`) }),
    ),
  }),
]);
fs.writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
emitTypes();
