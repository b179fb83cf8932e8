import { isBuiltin } from 'node:module';
import path from 'node:path';
import type ts from 'typescript';
import { quote } from '../../../tags/vocabulary/fault.js';
import { foldersFrom } from '../../core/platform/paths.js';
import type { Compiled } from './compiler-api.js';
import { isReadable } from './compiler.js';

/** How many imports, exports and variables are followed from a key of the data map. */
const MAX_STEPS = 20;

/** Why a key of the data map has the type `any`, and what to do about it. It is the end of a sentence. */
export function whyAny(symbol: ts.Symbol | undefined, compiled: Compiled): string {
  const specifier = untypedModuleBehind(symbol, compiled);
  if (!specifier) return 'its type in the data module is any.';
  const { text: module } = specifier;
  const reason = `TypeScript finds no types for ${quote(module)}.`;
  if (/^[./#~]|^@\//.test(module)) return reason;
  if (isBuiltin(module)) return `${reason} Install @types/node, and list "node" under "types" in tsconfig.json.`;
  const name = packageOf(module);
  if (!isInstalled(name, specifier.getSourceFile().fileName)) return `${reason} Install ${name}.`;
  return `${reason} Install @types/${name.replace(/^@(.*)\//, '$1__')}, or declare the module in a .d.ts file.`;
}

function isInstalled(name: string, importer: string): boolean {
  return foldersFrom(path.dirname(path.resolve(importer))).some((folder) =>
    isReadable(path.join(folder, 'node_modules', name)),
  );
}

/** `pg` for `pg/lib/client`, and `@aws-sdk/types` for a file of that package. */
export const packageOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

/** The import that a value comes from, if TypeScript could not resolve that import. */
function untypedModuleBehind(start: ts.Symbol | undefined, compiled: Compiled): ts.StringLiteral | undefined {
  const { checker, flags } = compiled;
  let symbol = start;
  for (let step = 0; symbol && step < MAX_STEPS; step++) {
    const declaration = compiled.declarationsOf(symbol).at(0);
    if (!declaration) return undefined;
    if (symbol.flags & flags.symbol.Alias) {
      const specifier = moduleSpecifierOf(declaration);
      if (specifier && !checker.getSymbolAtLocation(specifier)) return specifier;
      symbol = checker.getImmediateAliasedSymbol(symbol);
    } else {
      const origin = originOf(declaration);
      symbol = origin ? checker.getSymbolAtLocation(origin) : checker.getShorthandAssignmentValueSymbol(declaration);
    }
  }
  return undefined;
}

/** The module's name in the `import`, `export` or `require` that a declaration is part of. */
function moduleSpecifierOf(declaration: ts.Node): ts.StringLiteral | undefined {
  for (let node: ts.Node | undefined = declaration; node; node = node.parent) {
    const { moduleSpecifier } = node as Partial<ts.ImportDeclaration>;
    const call = (node as Partial<ts.VariableDeclaration>).initializer as Partial<ts.CallExpression> | undefined;
    const isRequire = (call?.expression as Partial<ts.Identifier> | undefined)?.text === 'require';
    const specifier = moduleSpecifier ?? (isRequire ? call?.arguments?.[0] : undefined);
    if (specifier) return specifier as ts.StringLiteral;
  }
  return undefined;
}

/** The name that a declaration takes its value from: `pg` in `Pool: pg.Pool` and in `const { Pool } = pg`. */
function originOf(declaration: ts.Node): ts.Node | undefined {
  const initializerOf = (node: ts.Node): ts.Expression | undefined => (node as ts.VariableDeclaration).initializer;
  const isDestructured = (declaration.parent as Partial<ts.BindingPattern> | undefined)?.elements !== undefined;
  const initializer = initializerOf(isDestructured ? declaration.parent.parent : declaration);
  let origin: Partial<ts.PropertyAccessExpression> | undefined = initializer as ts.PropertyAccessExpression | undefined;
  while (origin?.expression && origin.name) origin = origin.expression as ts.PropertyAccessExpression;
  return origin as ts.Node | undefined;
}
