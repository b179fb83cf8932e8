import fs from 'node:fs';
import path from 'node:path';
import { checkout, cli, node } from '../support/project';
import { linesOf, smallProject, TYPESCRIPTS } from '../support/small-project';

function written(at) {
  expect(cli(['types'], { cwd: at(), env: {} })).toMatchObject({ status: 0 });
  return fs.readFileSync(at('config.ts'), 'utf8');
}
const compilerErrors = (at) =>
  node([path.join(checkout, 'node_modules/typescript-7/bin/tsc'), '--noEmit'], { cwd: at() }).stdout;

test('plain values get their types without a data module and without TypeScript', () => {
  const files = {
    'main.yml': '!import/merge [base.yml, top.yml]',
    'base.yml': 'port: 1',
    'top.yml': `port: !!int \${env:PORT, undefined}
password: \${env:PW, undefined}
needed: \${env:A:?set it}
secret: \${secret(nowhere)}
shell: \${NAME:-text}
list: [a, '\${env:B, undefined}']
call: !fill:connect {}`,
  };
  const at = smallProject(files, { types: 'config.ts', shellVariables: true }, null);
  expect(linesOf(at)).toEqual([expect.stringContaining('STALE_TYPES')]);
  expect(written(at).split('\n').slice(2).join('\n')).toBe(`export interface Config {
  port: number;
  password?: string;
  needed: string;
  secret: string;
  shell: string;
  list: string[];
  call: unknown;
}
`);
  expect(linesOf(at)).toEqual([]);
});

test('a file from release 1.1 is still current, and is replaced when the YAML changes', () => {
  const old = `// Written by \`yaml-fill types\`. Change the YAML or the data module, and run that again.

export interface Config {
  db: {
    hosts: Array<{
      name: string;
    }>;
  };
  n: number;
}
`;
  const files = { 'main.yml': 'db: { hosts: [{ name: a }] }\nn: !fill f', 'data.ts': 'export const f = () => 1;' };
  const at = smallProject({ ...files, 'config.ts': old }, { data: 'data.ts', types: 'config.ts' });
  expect(linesOf(at)).toEqual([]);
  fs.appendFileSync(at('main.yml'), '\nmore: true');
  expect(written(at)).toBe(old.replace('n: number;', 'n: number;\n  more: boolean;'));
});

test('a long type that aliases repeat is written once', () => {
  const keys = [...'abcdefghi'];
  const level = (n) => `l${n}: &l${n} { ${keys.map((key) => `${key}: ${n === 0 ? 1 : `*l${n - 1}`}`).join(', ')} }`;
  const files = {
    'main.yml': [...Array.from({ length: 9 }, (_, n) => level(n)), 'boxed: !fill:box [*l8]'].join('\n'),
    'data.ts': 'export const box = (value: object) => 1;',
    'use.ts': `import type { Config } from './config.js';
      export const n = (config: Config): number => config.l8.a.b.c.d.e.f.g.h.i;`,
  };
  const at = smallProject(files, { data: 'data.ts', types: 'config.ts' });
  expect(written(at).length).toBeLessThan(10_000);
  expect(compilerErrors(at)).toBe('');
});

test.each(TYPESCRIPTS)(
  'with %s, names in type arguments are kept, and types are imported from the package',
  (typescript) => {
    const files = {
      'main.yml': `latency: !fill:Histogram { name: a, help: b, labelNames: [method, status] }
wrapped: !fill:wrap [s3cret, other]
link: !fill connect
part: !fill part`,
      'data.ts': `export { Histogram } from 'prom-client';
      export { connect, part } from 'lib';
      export const wrap = <T extends string>(...texts: T[]) => ({ texts });`,
      'node_modules/lib/package.json': '{ "name": "lib", "types": "index.d.ts" }',
      'node_modules/lib/index.d.ts': `import Link from './built/link'; import { Part } from './built/part';
      export { Link }; export * from './built/part';
      export function connect(): Link; export function part(): Part;`,
      'node_modules/lib/built/link.d.ts': 'export default class Link { private open: boolean }',
      'node_modules/lib/built/part.d.ts': 'export interface Part { size: number }',
    };
    const text = written(smallProject(files, { data: 'data.ts', types: 'config.ts' }, typescript));
    expect(text).toContain("latency: Histogram<'method' | 'status'>;");
    expect(text).toContain("import type { Link, Part } from 'lib';");
    expect(text).not.toMatch(/s3cret|string \| string|built/);
  },
);

test('a folder gets the types of all its stages and variables, but not of its local files', () => {
  const files = {
    'config/default.yml': "db: { port: 1, max: 2 }\ngreeting: '{name}'\nday: 2024-01-15\nquoted: '2024-01-15'",
    'config/production.yml': 'replicas: 2',
    'config/local.yml': 'mine: 1',
    'config/custom-environment-variables.yml':
      'db: { max: MAX, port: { __name: PORT, __format: number } }\nmail: { key: KEY }',
  };
  expect(
    written(smallProject(files, { entry: 'config', types: 'config.ts' }, null))
      .split('\n')
      .slice(2)
      .join('\n'),
  ).toBe(`export interface Config {
  db: {
    port: number;
    max: number | string;
  };
  greeting: string;
  day: string | Date;
  quoted: string;
  mail?: {
    key?: string;
  };
  replicas?: number;
}

declare global {
  interface YamlFillTypes {
    config: Config;
  }
}
`);
});
