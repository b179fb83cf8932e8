import fs from 'node:fs';
import path from 'node:path';

/** A module's path from the root of the checkout, without its extension. */
export const nameOf = (id) => path.relative('.', id).replaceAll('\\', '/').replace(/\.ts$/, '');

export const isPackage = (specifier) => !/^(?:\.|\0|src\/)/.test(specifier) && !path.isAbsolute(specifier);

/** A plugin that takes `name.VARIANT.ts` in place of `name.ts`, for the first of the variants that has such a file. */
export const withVariants = (...variants) => ({
  name: 'variants',
  resolveId: {
    filter: { id: /^\..*\.js$/ },
    handler(specifier, importer) {
      const stem = path.resolve(path.dirname(importer), specifier.slice(0, -'.js'.length));
      return variants.map((variant) => `${stem}.${variant}.ts`).find((file) => fs.existsSync(file));
    },
  },
});

/** Calls `visit` with each node of a syntax tree. If that returns `false`, the node's children are skipped. */
export function walk(node, visit) {
  if (node === null || typeof node !== 'object' || (node.type && visit(node) === false)) return;
  for (const key in node) walk(node[key], visit);
}
