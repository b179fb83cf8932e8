import { alternativesOf, isResult, type Result, type Shape } from './shape.js';
import { isIdentifier, literalOf } from './virtual-file.js';

const NOTICE = '// Written by `yaml-fill types`. Change the YAML or the data module, and run that again.';

/** Past this many, values that aliases repeat are `unknown`. */
const MAX_VALUES = 500_000;

/** The text of the file that exports `Config`. `dataImport` is the line that gives it the name `data`. */
export function declarationOf(
  stages: readonly Shape[],
  types: ReadonlyMap<Result, string>,
  dataImport: string,
): string {
  let count = 0;
  const typeOf = (shapes: readonly Shape[], indent: string): string => {
    const all = [...new Set(shapes.flatMap(alternativesOf))];
    if ((count += all.length) > MAX_VALUES) return 'unknown';
    const mappings = all.filter((shape) => shape.kind === 'mapping');
    const lists = all.filter((shape) => shape.kind === 'list');
    const names = new Set(
      all.filter(({ kind }) => kind !== 'mapping' && kind !== 'list').map((shape) => leafType(shape, types)),
    );
    if (names.has('unknown')) return 'unknown';
    if (lists.length > 0) {
      const item = typeOf(
        lists.flatMap(({ items }) => items.map(({ shape }) => shape)),
        indent,
      );
      names.add(/^[\w.]+(?:\[\])*$/.test(item) ? `${item}[]` : `Array<${item}>`);
    }
    if (mappings.length > 0) {
      const keys = new Set(mappings.flatMap(({ entries }) => [...entries.keys()]));
      const lines = [...keys].map((key) => {
        const values = mappings.flatMap(({ entries }) => entries.get(key)?.shape ?? []);
        const mayBeOther = mappings.some(({ entries, isOpen }) => isOpen && !entries.has(key));
        return `${isIdentifier(key) ? key : literalOf(key)}${values.length < mappings.length ? '?' : ''}: ${mayBeOther ? 'unknown' : typeOf(values, `${indent}  `)};`;
      });
      if (keys.size === 0 || mappings.some(({ isOpen }) => isOpen)) lines.push('[key: string]: unknown;');
      names.add(`{\n${lines.map((line) => `${indent}  ${line}\n`).join('')}${indent}}`);
    }
    const sorted = [...names].sort((a, b) => Number(a === 'null') - Number(b === 'null'));
    return (
      sorted.map((name) => (names.size > 1 && /^(?:new )?[(<]/.test(name) ? `(${name})` : name)).join(' | ') ||
      'unknown'
    );
  };

  const { imports, body } = withImports(typeOf(stages, ''));
  if (/\btypeof data\b/.test(body)) imports.push(dataImport);
  const isInterface = stages.every(({ kind }) => kind === 'mapping');
  const config = isInterface ? `export interface Config ${body}` : `export type Config = ${body};`;
  return `${[NOTICE, ...imports].join('\n')}\n\n${config}\n`.replace(/"(?:[^"\\\n]|\\.)*"/g, (text) =>
    /['\\]/.test(text) ? text : `'${text.slice(1, -1)}'`,
  );
}

export function leafType(shape: Shape, types: ReadonlyMap<Result, string>): string {
  if (shape.kind === 'literal') return shape.value === null ? 'null' : typeof shape.value;
  return shape.kind === 'typed' ? shape.type : ((isResult(shape) ? types.get(shape) : undefined) ?? 'unknown');
}

/** Moves each `import("pg").Pool` to a line at the top, unless its name is taken. */
function withImports(type: string): { imports: string[]; body: string } {
  const owners = new Map<string, string>();
  const bare = new Set(['Config', 'data', 'default', ...(type.match(/(?<![\w$."])[\w$]+(?![\w$]|\??:)/g) ?? [])]);
  const body = type.replace(/import\(("[^"]*")\)\.([\w$]+)/g, (written, module: string, name: string) => {
    if (bare.has(name) || (owners.get(name) ?? module) !== module) return written;
    owners.set(name, module);
    return name;
  });
  const namesFrom = (module: string): string =>
    [...owners]
      .flatMap(([name, owner]) => (owner === module ? [name] : []))
      .sort()
      .join(', ');
  const modules = [...new Set(owners.values())].sort(
    (a, b) => Number(a[1] === '.') - Number(b[1] === '.') || (a < b ? -1 : 1),
  );
  return { imports: modules.map((module) => `import type { ${namesFrom(module)} } from ${module};`), body };
}

/** Whether two such files differ only as a formatter or git would make them. */
export function isSameDeclaration(a: string, b: string): boolean {
  const withoutFormatting = (text: string): string => text.replace(/^\/\/.*|[\s;,'"|()]/gm, '');
  return withoutFormatting(a) === withoutFormatting(b);
}

/** Whether a file may be replaced: one that exports anything but `Config` is the user's own. */
export const isOurDeclaration = (text: string): boolean =>
  !/^export (?!(?:interface|type) Config\b|\{\s*\})/m.test(text);
