import fs from 'node:fs';
import { command, node, readingOnly } from '../support/project';
import { linesOf, marked, smallProject, TYPESCRIPTS } from '../support/small-project';

const DATA = `import { LRUCache } from 'lru-cache';
import untyped from 'untyped';
export { LRUCache };
export { Client } from 'untyped';
export const { Cursor } = untyped;
export const loose: any = 1;
export const db = () => ({ host: 'a', options: { retries: 1 } });
export const maybe = (): string | undefined => undefined;
export class Pool { constructor(host: string, options: { size: number }) {} }
export class Pair { constructor(first: { retries: number }, second: { size: number }) {} }
export const use = (cache: LRUCache<string, number>) => cache.size;
export const add = (a: number, b: number) => a + b;
export const chain = (steps: { name: string; limit?: number }[]) => steps.length;
export const pick = (options: { family: 4 | 6; on?: true }) => options.family;
interface ClientOptions { maxAttempts?: number; auth?: { id: string; key: string }; rules?: { weight: number }[] }
export class Sdk { constructor(...[options]: [] | [ClientOptions]) {} }
export function open(options: { role?: 'master' | 'slave'; host?: string; port?: number }): number;
export function open(port: number): number;
export function open(_: unknown) { return 1; }
`;
const CAST = 'To make a number of it, write !!int or !!float before it.';
const NO_TYPES =
  'TypeScript finds no types for "untyped". Install @types/untyped, or declare the module in a .d.ts file.';

const BASE = `db: !fill db
pool: !fill:Pool ['\${self:db.host}', { size: 1 }]
pair: !fill:Pair ['\${self:db.options}', { size: 1 }]
sum: !fill:add [1, 2]
chain: !fill:chain [[{ name: a }, { name: b }]]
inferred: !fill:use [!fill:LRUCache { max: 5 }]
inner: !fill:use [!fill:LRUCache { max: five }] # → WRONG_TYPE "LRUCache" expects number here, not "five".
cache: !fill:LRUCache { max: 5 }
shared: !fill:use ['\${self:cache}'] # → WRONG_TYPE "use" expects LRUCache<string, number, unknown> here, not LRUCache<{}, {}, unknown>. YAML cannot give type arguments. Add \`export const Cache = LRUCache<string, number>\` to the data module, and call that.
optional: !fill:Pool [!fill maybe, { size: 1 }] # → WRONG_TYPE "Pool" expects string here, not string | undefined.
nothing: !fill:open { host: '\${env:HOST, null}' } # → WRONG_TYPE "open" expects string here, not null.
literal: !fill:open { role: primary } # → WRONG_TYPE "open" expects "master" | "slave" here, not "primary".
both: !fill:open
  hots: a # → WRONG_TYPE "open" takes no key "hots" here. Did you mean "host"?
  port: \${env:PORT, 1} # → WRONG_TYPE "open" expects number here, not text. ${CAST}
sdk: !fill:Sdk
  maxAttempts: \${env:N} # → WRONG_TYPE "Sdk" expects number here, not text. ${CAST}
  auth:
    id: a
    key: 1 # → WRONG_TYPE "Sdk" expects string here, not number.
rules: !fill:Sdk
  rules:
    - weight: 1
    - weight: heavy # → WRONG_TYPE "Sdk" expects number here, not "heavy".
cast: !fill:pick { family: !!int '\${env:FAMILY, 4}', on: !!bool '\${env:ON}' }
number: !fill:pick { family: 5 } # → WRONG_TYPE "pick" expects 4 | 6 here, not 5.
client: !fill:Client { a: 1 } # → UNCHECKED_CALL "Client" is not checked, because ${NO_TYPES}
again: !fill:Client { a: 2 }
cursor: !fill:Cursor [1] # → UNCHECKED_CALL "Cursor" is not checked, because ${NO_TYPES}
any: !fill:loose.a [1] # → UNCHECKED_CALL "loose.a" is not checked, because its type in the data module is any.
silenced: !fill:loose.b [1] # yaml-fill-ignore
`;
const PATCHES = `pool: !patch { size: oops } # → WRONG_TYPE "Pool" expects number here, not "oops".
pair: !patch { retries: 2 }
sum: !patch
  1: two # → WRONG_TYPE "add" expects number here, not "two".
chain: !patch
  0:
    name=b:
      limit: none # → WRONG_TYPE "chain" expects number here, not "none".
    +name=c:
      limt: 1 # → WRONG_TYPE "chain" takes no key "limt" here. Did you mean "limit"?
`;

test.each(TYPESCRIPTS)('with %s, each wrong call has one problem, and each right one has none', (typescript) => {
  const files = {
    'main.yml': '!import/merge [base.yml, patches.yml]',
    'base.yml': BASE,
    'patches.yml': PATCHES,
    'data.ts': DATA,
    'node_modules/untyped/index.js': '',
  };
  const at = smallProject(files, { data: 'data.ts', opt: [{ stage: 'a' }, { stage: 'b' }] }, typescript);
  expect(linesOf(at)).toEqual([...marked('base.yml', BASE), ...marked('patches.yml', PATCHES)]);
});

test.each(['typescript', 'typescript-7'])('with %s, a required package without types is named', (typescript) => {
  const files = {
    'main.yml': 'a: !fill:Client [1]\nb: !fill:absent.f [1]',
    'data.cjs':
      "const { Client } = require('untyped'); const absent = require('absent'); module.exports = { Client, absent };",
    'node_modules/untyped/index.js': '',
  };
  expect(linesOf(smallProject(files, { data: 'data.cjs' }, typescript))).toEqual([
    `main.yml:1 UNCHECKED_CALL "Client" is not checked, because ${NO_TYPES}`,
    expect.stringMatching(/^main.yml:2 UNCHECKED_CALL .* Install absent\.$/),
  ]);
});

test('a reference that leads back to its own call is a CYCLE and nothing else', () => {
  const main = 'a: !fill:add ["${self:}", 1]\nb: { c: !fill:add ["${self:b}", 1] }';
  const at = smallProject({ 'main.yml': main, 'data.ts': DATA }, { data: 'data.ts' });
  expect(linesOf(at).map((line) => line.split(' ')[1])).toEqual(['CYCLE', 'CYCLE']);
});

test('a string in braces that is not in the data is told how to stay text', () => {
  const at = smallProject({ 'main.yml': "prefix: '{mail}'", 'data.ts': DATA }, { data: 'data.ts' });
  expect(linesOf(at)).toEqual([expect.stringMatching(/PATH_NOT_FOUND .*!!str/)]);
});

test('check works in a process that may read only the project, which has no tsconfig.json', () => {
  const files = { 'main.yml': '!fill:f [x]', 'data.ts': 'export const f = (n: number) => n;' };
  const at = smallProject(files, { data: 'data.ts' }, 'typescript');
  fs.rmSync(at('tsconfig.json'));
  const { status, stdout } = node([...readingOnly(`${at()}/*`), command, 'check', '-c'], { cwd: at() });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^main.yml:1:10 WRONG_TYPE/)]);
});
