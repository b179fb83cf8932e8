// The build that Node runs: CommonJS in parts, and an ES module in front of each entry.
// Only `require` can read a part in the middle of a synchronous load, so `import` is served by the same parts.
import fs from 'node:fs';
import { build } from 'rolldown';
import { lazyParts } from './lazy-parts.mjs';
import { splitIntoParts } from './parts.mjs';
import { tuneForQuickStart } from './quick-start.mjs';
import { isPackage } from './shared.mjs';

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
const NAMES_FOR_IMPORT = '0 && (module.exports = { get, has, util });\n';

/** The bundler takes the drop-in's `export =` for CommonJS, and would then run every import at once. */
const exportAsDefault = {
  name: 'export-as-default',
  transform: { filter: { code: /^export = /m }, handler: (code) => code.replace(/^export = /m, 'export default ') },
};

function bannerOf({ name }) {
  if (name === 'cli') return '#!/usr/bin/env node';
  if (name !== 'lsp') return '';
  const licence = fs.readFileSync('node_modules/vscode-languageserver/License.txt', 'utf8');
  return `/*! Includes vscode-languageserver and its parts.\n\n${licence}*/`;
}

/**
 * To import CommonJS, Node starts a parser that takes as long as a small load, so the main entry requires it instead.
 * In a bundle that fails, and the plain `require` serves, which bundlers follow. The file is a copy of index.js under a
 * name that cannot be one of the user's own, beside that bundle.
 */
const REQUIRE_INDEX = `import { createRequire } from 'node:module';

let parts;
try {
  const require = createRequire(import.meta.url);
  parts = require('../cjs/yaml-fill.js');
} catch {
  parts = require('../cjs/yaml-fill.js');
}`;

/** Functions are forwarded, because taking one from the CommonJS entry would read its part at once. */
function esModuleFor({ name, exports }) {
  const lines = exports.map((key) => {
    if (key === 'default') return `export default { ${exports.filter((other) => other !== key).join(', ')} };`;
    if (/^[A-Z]/.test(key)) return `export const ${key} = parts.${key};`;
    return `export function ${key}(...args) {\n  return parts.${key}(...args);\n}`;
  });
  return [name === 'index' ? REQUIRE_INDEX : `import parts from '../cjs/${name}.js';`, '', ...lines, ''].join('\n');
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
    plugins: [parts.plugin, exportAsDefault, lazyParts()],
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
      codeSplitting: { includeDependenciesRecursively: false, groups: [{ debugName: 'parts', name: parts.partOf }] },
    },
  });

  tuneForQuickStart();
  fs.appendFileSync('dist/cjs/config.js', NAMES_FOR_IMPORT);

  fs.copyFileSync('dist/cjs/index.js', 'dist/cjs/yaml-fill.js');
  fs.mkdirSync('dist/node');
  for (const chunk of output) {
    if (chunk.isEntry && chunk.exports.some((key) => key !== 'default'))
      fs.writeFileSync(`dist/node/${chunk.name}.mjs`, esModuleFor(chunk));
  }
}
