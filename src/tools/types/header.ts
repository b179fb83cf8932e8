import path from 'node:path';

// The first lines of every virtual file. They import the user's modules, and declare the names that the rest uses.

/** The constants of the header whose types are asked for. */
export type HeaderName = 'data' | 'dataModule' | 'schemaValue' | 'schemaType' | 'schemaInput' | 'schemaOutput';

/** The path by which one file imports a module. */
export function specifierOf(module: string, importer: string): string {
  const relative = path.relative(path.dirname(importer), module).replaceAll('\\', '/');
  return (relative.startsWith('../') ? relative : `./${relative}`).replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
}

/**
 * `absent` is the value of a key that may be left out. Under `exactOptionalPropertyTypes` an optional key does not take
 * `undefined`, so there it is `never`.
 */
const HELPERS = `declare const any: any, never: never, string: string, number: number, boolean: boolean;
declare const absent: { key: undefined } extends { key?: 0 } ? undefined : never;
declare function made<A extends unknown[], T>(type: new (...args: A) => T): (...args: A) => T;
declare function fits<T>(value: T): void;
`;

export function headerFor(data: string | undefined, schema: { specifier: string; name: string } | undefined): string {
  return `export {};\n${dataLines(data)}${schema ? schemaLines(schema.specifier, schema.name) : ''}${HELPERS}`;
}

function dataLines(specifier: string | undefined): string {
  if (specifier === undefined) return 'declare const dataModule: {};\ndeclare const data: any;\n';
  return `declare const dataModule: typeof import(${JSON.stringify(specifier)});
declare const data: typeof dataModule extends { default: infer Default } ? Default : typeof dataModule;
`;
}

/** The export is either a type or a value, so some of these lines are errors. Their constants are then `any`. */
function schemaLines(specifier: string, name: string): string {
  return `import type { ${name} as YamlFillSchema } from ${JSON.stringify(specifier)};
declare const schemaType: YamlFillSchema;
declare const schemaValue: typeof YamlFillSchema;
declare const schemaInput: NonNullable<typeof schemaValue['~standard']['types']>['input'];
declare const schemaOutput: NonNullable<typeof schemaValue['~standard']['types']>['output'];
`;
}
