import fs from 'node:fs';
import { cli } from '../support/project';
import { linesOf, marked, smallProject, TYPESCRIPTS } from '../support/small-project';

const TYPE = `export interface Settings {
  db: { host: string; port: number; pool?: { max: number } };
  level: 'debug' | 'info';
  tls: boolean;
  timeout: number | string;
  store: { type: 'file'; path: string } | { type: 'memory'; size: number };
  hosts?: string[];
  host?: string;
  labels?: Record<string, string>;
}`;
const ZOD = `import { z } from 'zod';
export const Settings = z.object({
  db: z.object({ host: z.string(), port: z.number(), pool: z.object({ max: z.number() }).optional() }),
  level: z.enum(['debug', 'info']),
  tls: z.boolean(),
  timeout: z.union([z.number(), z.string()]),
  store: z.discriminatedUnion('type', [
    z.object({ type: z.literal('file'), path: z.string() }),
    z.object({ type: z.literal('memory'), size: z.number() }),
  ]),
  hosts: z.array(z.string()).optional(),
  host: z.string().optional(),
  labels: z.record(z.string(), z.string()).optional(),
  withDefault: z.number().default(1),
});
export type Settings = z.output<typeof Settings>;`;
const VALIBOT = `import * as v from 'valibot';
export const Settings = v.object({
  db: v.object({ host: v.string(), port: v.number(), pool: v.optional(v.object({ max: v.number() })) }),
  level: v.picklist(['debug', 'info']),
  tls: v.boolean(),
  timeout: v.union([v.number(), v.string()]),
  store: v.variant('type', [
    v.object({ type: v.literal('file'), path: v.string() }),
    v.object({ type: v.literal('memory'), size: v.number() }),
  ]),
  hosts: v.optional(v.array(v.string())),
  host: v.optional(v.string()),
  labels: v.optional(v.record(v.string(), v.string())),
});`;

const BASE = `db: { host: a, port: 5432 }
level: \${env:LEVEL, "info"}
tls: false
timeout: 30
store: { type: memory, size: 1 }
host: a
`;
const LAYERS = { 'main.yml': '!import/merge [base.yml, "${opt:stage}.yml"]', 'base.yml': BASE };
const stages = (...names) => ({ schema: 'settings.ts#Settings', opt: names.map((stage) => ({ stage })) });

const RIGHT = `timeout: 30s
hosts: [b]
db: { port: !!int '\${env:PORT, undefined}', pool: { max: !fill limit } }
labels: { team: '\${env:TEAM, undefined}' }
tls: maybe # yaml-fill-ignore
`;
const WRONG = `db:
  hots: b # → WRONG_TYPE The schema takes no key "hots" here. Did you mean "host"?
  port: ten # → WRONG_TYPE The schema expects number here, not "ten".
  pool: {} # → WRONG_TYPE The schema needs the key "max" here.
level: inof # → WRONG_TYPE The schema expects "debug" | "info" here, not "inof". Did you mean "info"?
tls: no # → WRONG_TYPE The schema expects boolean here, not "no".
store:
  size: big # → WRONG_TYPE The schema expects number here, not "big".
hosts:
  - a
  - 2 # → WRONG_TYPE The schema expects string here, not number.
labels:
  team: null # → WRONG_TYPE The schema expects string here, not null.
`;

test.each([
  ...TYPESCRIPTS.map((typescript) => ['zod', typescript, ZOD]),
  ['a type', 'typescript-7', TYPE],
  ['valibot', 'typescript-7', VALIBOT],
])('with %s and %s, each mistake is one error at the layer that wrote it', (_, typescript, module) => {
  const files = {
    ...LAYERS,
    'settings.ts': `${module}\nthrow new Error('It ran.');`,
    'right.yml': RIGHT,
    'wrong.yml': WRONG,
  };
  expect(linesOf(smallProject(files, stages('right', 'wrong'), typescript))).toEqual(marked('wrong.yml', WRONG));
});

describe('text from outside', () => {
  const files = { ...LAYERS, 'env.yml': 'db:\n  port: ${env:PORT, 5432}\ntls: ${env:TLS, false}' };

  test('is accepted, with no warning, where a load would convert it', () => {
    const at = smallProject({ ...files, 'settings.ts': ZOD }, { ...stages('env'), types: 'config.ts' });
    cli(['types'], { cwd: at() });
    expect(linesOf(at)).toEqual([]);
    expect(linesOf(at, ['--set', '+db.pool.max=5'], { PORT: '80', TLS: 'true' })).toEqual([]);
    expect(fs.readFileSync(at('config.ts'), 'utf8')).toMatch(/port: number;.*tls: boolean;/s);
  });

  test("is accepted with a shell's default, which a load converts too", () => {
    const env = 'db:\n  port: ${env:PORT:-80}\ntls: ${env:TLS:-false}';
    expect(linesOf(smallProject({ ...files, 'env.yml': env, 'settings.ts': ZOD }, stages('env')))).toEqual([]);
  });

  test.each([
    ['a type', TYPE],
    ['valibot', VALIBOT],
  ])('is one error with %s, which converts nothing', (_, module) => {
    expect(linesOf(smallProject({ ...files, 'settings.ts': module }, stages('env')))).toEqual([
      expect.stringMatching(/^env.yml:2 WRONG_TYPE .*not text.*!!int/),
      expect.stringMatching(/^env.yml:3 WRONG_TYPE .*not text.*!!bool/),
    ]);
  });

  test('is converted only where it is the whole string, and a reference shares the converted value', () => {
    const main = `port: \${env:PORT}
coerced: \${env:COERCED, 1}
one: \${env:ONE}
inText: \${env:A}0 # → WRONG_TYPE The schema expects number here, not text. To make a number of it, write !!int or !!float before it.
shared: !fill:twice ['\${self:port}']
direct: !fill:twice ['\${env:PORT}'] # → WRONG_TYPE "twice" expects number here, not text. To make a number of it, write !!int or !!float before it.
`;
    const settings = `import { z } from 'zod';
      const n = z.number();
      export default z.object({ port: n, coerced: z.coerce.number(), one: z.literal([1, 2]), inText: n, shared: n, direct: n });`;
    const modules = { 'settings.ts': settings, 'data.ts': 'export const twice = (n: number) => n * 2;' };
    const at = smallProject({ 'main.yml': main, ...modules }, { schema: 'settings.ts', data: 'data.ts' });
    expect(linesOf(at)).toEqual(marked('main.yml', main));
  });

  test('may set a key that only the schema declares', () => {
    const settings = `import { z } from 'zod'; export default z.object({ a: z.number(), token: z.string() });`;
    const at = smallProject(
      { 'main.yml': 'a: 1', 'settings.ts': settings },
      { schema: 'settings.ts', envPrefix: 'APP' },
    );
    expect(linesOf(at)).toEqual([]);
    expect(linesOf(at, [], { APP__TOKEN: 'x' })).toEqual([]);
    expect(linesOf(at, [], {})).toEqual(['main.yml:1 WRONG_TYPE The schema needs the key "token" here.']);
  });
});

test('a variable that may be left out needs an optional key, or an earlier layer that fits', () => {
  const base = 'shown: 1\nwrong: ten # → WRONG_TYPE The schema expects number here, not "ten".\n';
  const top = `shown: !!int \${env:A, undefined}
wrong: !!int \${env:B, undefined}
optional: \${env:C, undefined}
needed: \${env:D, undefined} # → WRONG_TYPE The schema expects string here, not undefined. The value is left out when its variable is not set.
list: [a, '\${env:E, undefined}', '\${env:F:?set it}', '\${secret(nowhere)}', '\${G}']
`;
  const files = {
    'main.yml': '!import/merge [base.yml, top.yml]',
    'base.yml': base,
    'top.yml': top,
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "exactOptionalPropertyTypes": false } }',
    'settings.ts':
      'export interface S { shown: number; wrong: number; optional?: string; needed: string; list: string[] }',
  };
  const at = smallProject(files, { schema: 'settings.ts#S', shellVariables: true });
  const errors = () => linesOf(at).filter((line) => line.includes('WRONG_TYPE'));
  expect(errors()).toEqual([...marked('base.yml', base), ...marked('top.yml', top)]);
  fs.writeFileSync(at('tsconfig.json'), files['tsconfig.json'].replace('false', 'true'));
  expect(errors().filter((line) => line.startsWith('top.yml:3'))).toEqual([]);
});

test('a mapping that comes by an alias may have more keys, and one with an unknown merge may lack some', () => {
  const main = `all: &all { host: a, note: b }
db: *all
merged: { <<: *all }
open:
  <<: !import/single \${env:FILE}
  port: ten # → WRONG_TYPE The schema expects number here, not "ten".
own:
  host: a
  note: b # → WRONG_TYPE The schema takes no key "note" here.
`;
  const type = `type Db = { host: string; port?: number };
    export type S = { all: unknown; db: Db; merged: Db; open: Db; own: Db };`;
  expect(linesOf(smallProject({ 'main.yml': main, 's.ts': type }, { schema: 's.ts#S' }))).toEqual(
    marked('main.yml', main),
  );
});

test('a value that is known only at run time hides no error of the items beside it', () => {
  const main = `names:
  - \${env:A}
  - !fill name
  - 2 # → WRONG_TYPE The schema expects string here, not number.
rules:
  - weight: !fill weight
  - weight: heavy # → WRONG_TYPE The schema expects number here, not "heavy".
  - { weight: !fill weight, wieght: 1 } # → WRONG_TYPE The schema takes no key "wieght" here. Did you mean "weight"?
stores:
  - { type: '\${env:TYPE}', size: 1 }
  - { type: file, path: '\${env:DIR}' }
`;
  const type = `type Store = { type: 'file'; path: string } | { type: 'memory'; size: number };
    export type S = { names: string[]; rules: { weight: number }[]; stores: Store[] };`;
  expect(linesOf(smallProject({ 'main.yml': main, 's.ts': type }, { schema: 's.ts#S' }))).toEqual(
    marked('main.yml', main),
  );
});

test('types that say more than a kind are checked in full', () => {
  const main = `id: order-1
badId: nope # → WRONG_TYPE The schema expects \`order-\${number}\` here, not "nope".
pair: [a, 1]
short: [a] # → WRONG_TYPE The schema expects [string, number] here, not this list.
level: low
date: 2024-01-15 # → WRONG_TYPE The schema expects Date here, not "2024-01-15".
instance: {} # → WRONG_TYPE The schema expects Client here, not this mapping.
on: false # → WRONG_TYPE The schema expects true here, not false.
byNumber: { 1: a }
tree:
  children:
    - children: [{ children: [] }]
    - children: 1 # → WRONG_TYPE The schema expects Tree[] here, not number.
both: { a: 1 } # → WRONG_TYPE The schema needs the key "b" here.
`;
  const type = `enum Level { Low = 'low' }
    class Client { connect() {} }
    interface Tree { children: Tree[] }
    export interface S {
      id: \`order-\${number}\`; badId: S['id']; pair: [string, number]; short: S['pair']; level: Level; date: Date;
      instance: Client; on: true; byNumber: Record<number, string>; tree: Tree; both: { a: number } & { b: number };
    }`;
  expect(linesOf(smallProject({ 'main.yml': main, 's.ts': type }, { schema: 's.ts#S' }))).toEqual(
    marked('main.yml', main),
  );
});

test('a key at the wrong depth is one error, which names the right key path', () => {
  const top = 'poolSize: 2 # → WRONG_TYPE The schema takes no key "poolSize" here. Did you mean "db.poolSize"?';
  const files = { 'main.yml': '!import/merge [base.yml, top.yml]', 'base.yml': 'db: { poolSize: 1 }', 'top.yml': top };
  const at = smallProject({ ...files, 's.ts': 'export type S = { db: { poolSize: number } };' }, { schema: 's.ts#S' });
  expect(linesOf(at)).toEqual(marked('top.yml', top));
});

test('an unknown key is found in whichever way its mapping is imported or merged', () => {
  const item = 'name: a\nextra: 1 # → WRONG_TYPE The schema takes no key "extra" here.';
  const top = `appended: !append
  - { name: b, extra: 1 } # → WRONG_TYPE The schema takes no key "extra" here.
patched: !patch
  name=a: { extra: 1 } # → WRONG_TYPE The schema takes no key "extra" here.
`;
  const ways = {
    single: '!import/single single.yml',
    variable: '${file(variable.yml)}',
    merged: '{ <<: !import/single merged.yml }',
    joined: '!concat [[{ name: a }], [!import/single joined.yml]]',
    tree: '!import/tree { paths: tree }',
    part: '!import/single part.yml#inner',
  };
  const base = Object.entries(ways).map(([key, yaml]) => `${key}: ${yaml}`);
  const files = {
    'main.yml': '!import/merge [base.yml, top.yml]',
    'base.yml': [...base, 'appended: [{ name: a }]', 'patched: [{ name: a }]'].join('\n'),
    'top.yml': top,
    ...Object.fromEntries(['single', 'variable', 'merged', 'joined', 'tree/leaf'].map((name) => [`${name}.yml`, item])),
    'part.yml': `inner:\n${item.replace(/^/gm, '  ')}`,
    's.ts': `type Item = { name: string };
      export type S = Record<'single' | 'variable' | 'merged' | 'part', Item> &
        Record<'joined' | 'appended' | 'patched', Item[]> & { tree: Record<string, Item> };`,
  };
  const expected = Object.entries(files).flatMap(([name, yaml]) => marked(name.replace('tree/', ''), yaml));
  expect(linesOf(smallProject(files, { schema: 's.ts#S' })).sort()).toEqual(expected.sort());
});

test('text where a number or a boolean is wanted suggests the cast', () => {
  const files = {
    'main.yml': 'a: ${env:A}\nb: ${env:B, 0.5}\nc: ${env:C}',
    's.ts': 'export type S = { a: number; b: number; c: boolean };',
  };
  const { stdout } = cli(['check', '--any-env', '--format', 'json'], {
    cwd: smallProject(files, { schema: 's.ts#S' })(),
  });
  expect(JSON.parse(stdout).problems.map(({ suggestion }) => suggestion)).toEqual(['!!int', '!!float', '!!bool']);
});

test('an override of the wrong type is named', () => {
  const at = smallProject(
    { 'main.yml': 'port: null', 's.ts': 'export type S = { port: number };' },
    { schema: 's.ts#S' },
  );
  expect(linesOf(at, ['--set', 'port=hunter2'])).toEqual([
    expect.stringMatching(/WRONG_TYPE The schema expects number here, not text\. It is set by the override "port"\.$/),
  ]);
});

test('every unknown key of a mapping is listed', () => {
  const main = ['a: 1', ...Array.from({ length: 40 }, (_, n) => `extra${n}: 1`)].join('\n');
  const at = smallProject({ 'main.yml': main, 's.ts': 'export type S = { a: number };' }, { schema: 's.ts#S' });
  expect(linesOf(at)).toHaveLength(40);
});

test('a wrong value that a later layer replaces keeps its warning', () => {
  const files = {
    'main.yml': '!import/merge [a.yml, b.yml, c.yml]',
    'a.yml': 'port: 1',
    'b.yml': 'port: ten',
    'c.yml': 'port: 2',
  };
  const at = smallProject({ ...files, 's.ts': 'export type S = { port: number };' }, { schema: 's.ts#S' });
  expect(linesOf(at)).toEqual([expect.stringMatching(/^b.yml:1 KIND_CHANGED/)]);
});

test('a folder is checked with its map of variables', () => {
  const map = `db:
  password: DB_PASSWORD
  port: DB_PORT # → WRONG_TYPE The schema expects number here, not text. To convert the variable, write { __name: …, __format: number }.
  max: { __name: DB_MAX, __format: number }
`;
  const production = 'db:\n  max: many # → WRONG_TYPE The schema expects number here, not "many".\n';
  const files = {
    'config/default.yml': 'db: { port: 1, max: 2 }\ngreeting: "{name}"',
    'config/production.yml': production,
    'config/custom-environment-variables.yml': map,
    's.ts': 'export type S = { db: { password: string; port: number; max: number }; greeting: string };',
  };
  expect(linesOf(smallProject(files, { entry: 'config', schema: 's.ts#S' })).sort()).toEqual([
    ...marked('custom-environment-variables.yml', map),
    ...marked('production.yml', production),
  ]);
});

test.each([
  ['nowhere.ts', 'there is none at "nowhere.ts"'],
  ['s.ts', 'the default export of "s.ts", which has none. Add # and the name of an export'],
  ['s.ts#Setings', 'which has no such export. Did you mean "Settings"?'],
  ['s.ts#plain', 'which is neither a type nor a Standard Schema'],
  ['s.ts#untyped', 'whose type is any'],
])('the setting %s is refused with its reason', (schema, reason) => {
  const module = `import { make } from 'not-installed';
    export interface Settings { a: 1 } export const plain = { a: 1 }; export const untyped = make();`;
  const at = smallProject({ 'main.yml': 'a: 1', 's.ts': module }, { schema });
  expect(cli(['check'], { cwd: at() })).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
});
