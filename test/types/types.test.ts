import fs from 'node:fs';
import path from 'node:path';
import { checkout, cli, node } from '../support/project';
import { fixture, typedProject } from '../support/typed';

const stages = { opt: [{ stage: 'dev' }, { stage: 'prod' }], types: 'src/config.ts' };
const problemsIn = (at, ...flags) =>
  JSON.parse(cli(['check', '--any-env', '--format', 'json', ...flags], { cwd: at() }).stdout).problems;

const USE = `import type { FastifyInstance } from 'fastify';
import type { Knex } from 'knex';
import type { Pool } from 'pg';
import type { Logger } from 'pino';
import type { Config } from './config.js';
type Is<A, B> = 0 extends 1 & A ? false : [A] extends [B] ? ([B] extends [A] ? true : false) : false;
export const all: true[] = [] as (
  | Is<Config['db'], { host: string; port: number; note: string }>
  | Is<Config['pool'] | Config['users']['pool'], Pool>
  | Is<Config['knex'], Knex<any, unknown[]>>
  | Is<Config['log'], Logger>
  | Is<Config['web']['listen'], FastifyInstance['listen']>
  | Is<Config['box']['content'], { cache: { size: number }; n: number }>
  | Is<Config['square'], { side: number }>
  | Is<Config['label'], { text: string }>
  | Is<Config['sum'] | Config['count'] | Config['total'], number>
  | Is<Config['plus'], (b: number) => number>
  | Is<InstanceType<Config['maker']>['size'], number>
  | Is<Config['level'], string>
  | Is<Config['day'], Date>
  | Is<Config['hosts'], { name: string; weight?: number }[]>
  | Is<Config['replicas'], number | undefined>
)[];`;

describe.each(['typescript-5', 'typescript', 'typescript-7'])('with %s', (typescript) => {
  test('a sound configuration has no problem, and Config has the real types and no values', () => {
    const at = typedProject(typescript, { 'src/use.ts': USE }, stages);
    expect(problemsIn(at)).toMatchObject([{ code: 'STALE_TYPES', severity: 'warning', file: at('src/config.ts') }]);
    expect(cli(['types'], { cwd: at(), env: { PORT: 'x', MODE: 'y' } })).toMatchObject({
      status: 0,
      stderr: 'Wrote src/config.ts\n',
    });
    expect(problemsIn(at)).toEqual([]);

    expect(fs.readFileSync(at('src/config.ts'), 'utf8')).not.toMatch(
      new RegExp(`s3cret|86400|node_modules|${at()}|${checkout}`),
    );
    const { stdout } = node([path.join(checkout, 'node_modules', typescript, 'bin/tsc')], { cwd: at() });
    expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^src.data\.ts.*TS2322/)]);
  });

  test('each slip gives one problem, at its line', () => {
    const at = typedProject(typescript, { 'config/main.yml': '!import/single slips.yml' });
    const expected = fixture('config/slips.yml')
      .split('\n')
      .flatMap((text, index) =>
        text.includes('→') ? [[index + 1, expect.stringContaining(text.split('→ ')[1])]] : [],
      );
    expect(problemsIn(at).map(({ line, message }) => [line, message.split('\n')[0]])).toEqual(expected);
  });

  test('a JavaScript module with named exports works, with no tsconfig.json', () => {
    const files = {
      'data.mjs': '/** @param {number} size */\nexport function make(size) { return { size }; }',
      'config/main.yml': 'a: !fill:make [x]\nb: !fill:make [1]',
    };
    const at = typedProject(typescript, files, { data: 'data.mjs', types: 'types/config.d.ts' });
    fs.rmSync(at('tsconfig.json'));
    cli(['types'], { cwd: at() });
    expect(problemsIn(at)).toMatchObject([{ code: 'WRONG_TYPE', line: 1, column: 16, path: 'a.0' }]);
    expect(fs.readFileSync(at('types/config.d.ts'), 'utf8')).toContain("import type * as data from '../data.mjs';");
  });
});

test('the problem is at the layer that wrote the wrong part, in the stages that have it', () => {
  const at = typedProject(
    'typescript-7',
    { 'config/prod.yml': 'db:\n  host: true\nlink: !patch\n  tls: yes' },
    { opt: stages.opt },
  );
  const found = problemsIn(at).map(({ file, line, code, stages }) => [path.basename(file), line, code, stages]);
  expect(new Set(found.map((one) => JSON.stringify(one)))).toEqual(
    new Set([2, 4].map((line) => JSON.stringify(['prod.yml', line, 'WRONG_TYPE', [{ stage: 'prod' }]]))),
  );
});

test('the file of types goes out of date with the YAML, and a file of the user is not replaced', () => {
  const at = typedProject('typescript-7', {}, stages);
  cli(['types'], { cwd: at() });
  fs.appendFileSync(at('config/prod.yml'), 'more: 1');
  expect(cli(['check', '--any-env', '--strict'], { cwd: at() })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('STALE_TYPES'),
  });
  fs.writeFileSync(at('src/config.ts'), 'export const mine = 1;');
  expect([cli(['types'], { cwd: at() }).status, fs.readFileSync(at('src/config.ts'), 'utf8')]).toEqual([
    2,
    'export const mine = 1;',
  ]);
});

test('without TypeScript, check says so in one line and does the rest', () => {
  const at = typedProject(undefined, { 'config/main.yml': 'a: ${self:b}' });
  expect(cli(['check', '-c'], { cwd: at(), env: {} })).toEqual({
    status: 1,
    stdout: expect.stringContaining('VARIABLE_NOT_FOUND'),
    stderr: expect.stringMatching(/^Types were not checked.*\n1 error.*\n$/),
  });
});

test('the example service passes', () => {
  expect(cli(['check', '--any-env', '--strict'], { cwd: path.join(checkout, 'examples/service') })).toEqual({
    status: 0,
    stdout: '',
    stderr: '0 errors and 0 warnings in 7 files.\n',
  });
});

test('a layer that the environment chooses is checked as it is here, with no value of the environment shown', () => {
  const files = {
    'config/main.yml': '!import/single ${env:STAGE}.yml',
    'config/prod.yml': '!fill:add [1, "x${env:PASSWORD}"]',
  };
  const options = { cwd: typedProject('typescript-7', files)(), env: { STAGE: 'prod', PASSWORD: 'hunter2' } };
  expect(cli(['check', '-c'], options).stdout).toMatch(
    /^config.prod.yml:1:15 WRONG_TYPE at 1: "add" expects number here, not text\. To/,
  );
  expect(cli(['check', '--any-env'], options).status).toBe(0);
});
