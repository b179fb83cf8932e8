// The builds that bundlers choose, by the conditions "module" and "browser". They are plain ES modules with no
// `require`, so that a bundler can drop what a program does not use.
import fs from 'node:fs';
import { build } from 'rolldown';
import { shortNames } from './short-names.mjs';
import { isPackage, withVariants } from './shared.mjs';

const groups = [
  // Bundlers drop whole files best. js-yaml 4 has side effects, so only this keeps an unused peer out of a bundle.
  { name: 'peer', test: /on-demand-peer/, priority: 2 },
  { name: 'load', test: /core[\\/]load[\\/]load\.ts$/, priority: 1 },
  { name: 'get-schema', test: /core[\\/]load[\\/]get-schema\.ts$/ },
];

const bundle = (input, folder, plugins) =>
  build({
    input,
    platform: 'neutral',
    external: isPackage,
    plugins,
    preserveEntrySignatures: 'allow-extension',
    treeshake: { moduleSideEffects: false },
    transform: { target: 'es2022' },
    output: {
      dir: 'dist/esm',
      entryFileNames: '[name].js',
      chunkFileNames: `${folder}/[name].js`,
      comments: { jsdoc: false },
      // Names and lines stay. This rewrites statements more tightly than the minifiers of most bundlers do.
      minify: {
        compress: { keepNames: { function: true, class: true } },
        mangle: false,
        codegen: { removeWhitespace: false },
      },
      minifyInternalExports: false,
      codeSplitting: { groups },
    },
  });

export async function buildForBundlers(entries) {
  await Promise.all([
    bundle(entries, 'parts', [withVariants('bundler')]),
    bundle({ browser: entries.index }, 'browser-parts', [withVariants('browser', 'bundler'), shortNames]),
  ]);
  fs.writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
}
