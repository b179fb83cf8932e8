import { problemWithoutFile, type Problem } from '../../core/problems/config-error.js';
import { formatPosition } from '../../core/problems/format.js';
import { configTypeOf } from './config-type.js';
import type { Result, Shape } from './shape.js';

const NOTICE = '// Written by `yaml-fill types`. Change the YAML or the data module, and run that again.';

/** Lets `yaml-fill/config` know the type of the folder that it loads. A global reaches both its builds. */
const FOR_THE_DROP_IN = 'declare global {\n  interface YamlFillTypes {\n    config: Config;\n  }\n}\n';

/** The type of each call, and the line that gives the data map the name `data`, which some of those types use. */
export interface ResultTypes {
  readonly types: ReadonlyMap<Result, string>;
  readonly dataImport: string;
}

/** The text of the file that exports `Config`. Without `results`, each call is `unknown`. */
export function declarationOf(stages: readonly Shape[], results: ResultTypes | undefined, isFolder: boolean): string {
  const { type, shared } = configTypeOf(stages, results?.types ?? new Map());
  const isInterface = stages.every(({ kind }) => kind === 'mapping');
  const config = isInterface ? `export interface Config ${type}\n` : `export type Config = ${type};\n`;
  const aliases = [...shared].map(([name, text]) => `type ${name} = ${text};\n`);
  const { imports, body } = withImports([config, ...aliases].join('\n'));
  if (results && /\btypeof data\b/.test(body)) imports.push(results.dataImport);
  const text = `${[NOTICE, ...imports].join('\n')}\n\n${body}${isFolder ? `\n${FOR_THE_DROP_IN}` : ''}`;
  return text.replace(/"(?:[^"\\\n]|\\.)*"/g, (quoted) => (/['\\]/.test(quoted) ? quoted : `'${quoted.slice(1, -1)}'`));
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

/** The warning that a project's file of types is not what `yaml-fill types` would write, if it is not. */
export function staleTypes(file: string, written: string | undefined, wanted: string): Problem[] {
  if (written !== undefined && isSameDeclaration(written, wanted)) return [];
  const { message, ...problem } = problemWithoutFile(
    'warning',
    'STALE_TYPES',
    `This file is ${written === undefined ? 'missing' : 'out of date'}. Run yaml-fill types.`,
  );
  const position = { file, line: 1, column: 1 };
  return [{ ...problem, ...position, message: `${formatPosition(position)} ${message}` }];
}
