// The build that Node runs: CommonJS in parts, and an ES module in front of each entry.
// Only `require` can read a part in the middle of a synchronous load, so `import` is served by the same parts.
import fs from 'node:fs';
import { transform } from 'esbuild';
import { build } from 'rolldown';
import { lazyParts } from './lazy-parts.mjs';
import { splitIntoParts } from './parts.mjs';
import { exportAsDefault, isPackage } from './shared.mjs';

/** What the editor shows for each tag and source. It is written in a `@hover` comment on the definition. */
function hoverTexts() {
  const files = fs
    .readdirSync('tags', { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .sort();
  const comments = files.flatMap((name) => [...fs.readFileSync(`tags/${name}`, 'utf8').matchAll(/@hover (\S+) (.*)/g)]);
  return Object.fromEntries(comments.map(([, name, text]) => [name, text]));
}

/** One CommonJS file serves `import` too. Node looks for this form to learn which names can be imported. */
const NAMES_FOR_IMPORT = '0 && (module.exports = { get, has, util });';

function bannerOf({ name }) {
  if (name === 'cli') return '#!/usr/bin/env node';
  if (name !== 'lsp') return '';
  const licence = fs.readFileSync('node_modules/vscode-languageserver/License.txt', 'utf8');
  return `/*! Includes vscode-languageserver and its parts.\n\n${licence}*/`;
}

/**
 * Most processes compile these parts, and less text is less time. Names and short lines stay, for the sake of stack
 * traces. esbuild also writes only ASCII, which Node reads faster.
 */
const compactParts = {
  name: 'compact-parts',
  async generateBundle(_, files) {
    for (const part of ['engine', 'folder', 'drop-in', 'variables'].map((name) => files[`parts/${name}.js`]))
      part.code = (await transform(part.code, { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 })).code;
  },
};

/** Functions are forwarded, because taking one from the CommonJS entry would read its part at once. */
function esModuleFor({ name, exports }) {
  const lines = exports.map((key) => {
    if (key === 'default') return `export default { ${exports.filter((other) => other !== key).join(', ')} };`;
    if (/^[A-Z]/.test(key)) return `export const ${key} = parts.${key};`;
    return `export function ${key}(...args) {\n  return parts.${key}(...args);\n}`;
  });
  return [`import parts from '../cjs/${name}.js';`, '', ...lines, ''].join('\n');
}

export async function buildForNode(entries) {
  const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const input = { ...entries, cli: 'src/tools/cli/main.ts' };
  const parts = splitIntoParts(Object.values(input));
  const { output } = await build({
    input,
    platform: 'node',
    // The language server carries its packages in it, so that they are not among those that every user installs.
    external: (specifier) => isPackage(specifier) && !specifier.startsWith('vscode-'),
    plugins: [parts.plugin, exportAsDefault, lazyParts(), compactParts],
    preserveEntrySignatures: 'allow-extension',
    checks: { mixedExports: false, pluginTimings: false, commonJsVariableInEsm: false },
    transform: {
      target: 'node20',
      define: { VERSION: JSON.stringify(version), HOVER_TEXTS: JSON.stringify(hoverTexts()) },
    },
    output: {
      dir: 'dist/cjs',
      format: 'cjs',
      strict: true,
      esModule: true,
      generatedCode: { symbols: false },
      chunkFileNames: 'parts/[name].js',
      comments: { jsdoc: false },
      postBanner: bannerOf,
      postFooter: ({ name }) => (name === 'config' ? NAMES_FOR_IMPORT : ''),
      codeSplitting: { includeDependenciesRecursively: false, groups: [{ debugName: 'parts', name: parts.partOf }] },
    },
  });

  fs.mkdirSync('dist/esm', { recursive: true });
  for (const chunk of output) {
    if (chunk.isEntry && chunk.exports.some((key) => key !== 'default'))
      fs.writeFileSync(`dist/esm/${chunk.name}.js`, esModuleFor(chunk));
  }
}
