import type ts from 'typescript';
import type { Program } from './program.js';
import { packageOf } from './untyped-import.js';

/** A type from another module as TypeScript prints it, with its import attributes if it has any. */
const IMPORTED_NAME = /import\("([^"]*)"(, \{[^()]*\})?\)\.([\w$]+)/g;

/**
 * TypeScript may name a type by the file that declares it, as in `import("ioredis/built/Redis").default`. A package can
 * move such a file in any release. This gives a function that names a type by its package, where that exports it too.
 */
export function importsFromPackageRoots(types: readonly string[], program: Program): (type: string) => string {
  const specifiers = types.flatMap((type) => [...type.matchAll(IMPORTED_NAME)].map(([, specifier]) => specifier));
  const inner = [...new Set(specifiers)].filter((specifier) => rootOf(specifier) !== specifier);
  if (inner.length === 0) return (type) => type;

  let text = program.header;
  const offsets = [...new Set([...inner, ...inner.map(rootOf)])].map((specifier) => {
    text += `import type {} from "${specifier}";\n`;
    return { specifier, offset: text.length - '";\n'.length };
  });
  const { checker, flags } = program.compile(text);
  const targetOf = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & flags.symbol.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = new Map(
    offsets.map(({ specifier, offset }) => {
      const module = checker.getSymbolAtLocation(program.nodeAt(offset));
      return [specifier, module ? checker.getExportsOfModule(module) : []];
    }),
  );

  function fromRoot(written: string, specifier: string, attributes: string | undefined, name: string): string {
    const root = rootOf(specifier);
    const declared = root === specifier ? undefined : exported.get(specifier)?.find((one) => one.name === name);
    if (!declared) return written;
    const target = targetOf(declared);
    const rank = (one: ts.Symbol): number => (one.name === 'default' ? 2 : one.name === name ? 0 : 1);
    const found = exported
      .get(root)
      ?.toSorted((a, b) => rank(a) - rank(b))
      .find((one) => targetOf(one) === target);
    return found ? `import("${root}"${attributes ?? ''}).${found.name}` : written;
  }
  const renamed = new Map(types.map((type) => [type, type.replace(IMPORTED_NAME, fromRoot)]));
  return (type) => renamed.get(type) ?? type;
}

/** The package that a module is in. A module of the project is its own root. */
function rootOf(specifier: string): string {
  const inPackage = specifier.split('node_modules/').at(-1) as string;
  if (/^[./\\#]|^\w+:|^@\//.test(inPackage)) return specifier;
  return packageOf(inPackage).replace(/^@types\/(?:(.*)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ''));
}
