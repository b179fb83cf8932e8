import path from 'node:path';
import * as v from 'valibot';
import { z } from 'zod';
import { check, explain, load, loadFile, loadSync } from '../../src';
import { codesOf, failure, mainFile, project } from '../support/project';

/** Options in which every way to the user's code is watched. */
function watched() {
  const ran = jest.fn();
  const data = Object.defineProperty({ run: ran, port: 80, holder: {} }, 'getter', { get: ran });
  Object.defineProperty(data.holder, 'getter', { get: ran, enumerable: true });
  const validate = { '~standard': { validate: ran } };
  return {
    ran,
    options: {
      data,
      validate,
      allowCode: true,
      tags: { '!mine': ran },
      sources: { mine: ran },
      loaders: { '.ini': ran },
    },
  };
}

describe('check', () => {
  test('runs no code, and takes what depends on code as unknown', async () => {
    const { ran, options } = watched();
    const main = `
a: !fill run
b: "{getter.x}"
c: !mine 1
d: \${mine:x}
e: !import/merge [a.cjs, a.ini]
f: !!int \${self:a.deep.er}
g: { <<: !fill run, own: 1 }
h: \${self:g.other}
i: !import/single \${fill:run}.yml
j: \${fileFn(a.cjs)}
l: { <<: "{holder}" }
m: ["{holder}", "\${self:m.0.getter}"]
k: !!js/function "(() => { throw 1 })()"
`;
    const file = mainFile(main, { 'a.cjs': 'throw new Error("ran");', 'a.ini': '' });
    expect((await check(file, options)).problems).toEqual([]);
    expect(ran).not.toHaveBeenCalled();
  });

  test('reports every fault that can be known, with warnings and the files read', async () => {
    const at = project({
      'main.yml':
        'a: !fill:run [!import/single gone.yml]\nb: "{prot}"\nc: {port}\nd: { <<<: !fill run, e: !import/single e.yml }',
      'e.yml': 'x: ${env:NONE}\ny: ${self:z}\nw: "{port;[1]}"',
    });
    const { problems, files } = await check(at('main.yml'), { ...watched().options, env: {} });
    expect(
      problems.map(({ severity, code, file, line }) => [severity, code, path.basename(file), line].join(' ')),
    ).toEqual([
      'error FILE_NOT_FOUND main.yml 1',
      'error PATH_NOT_FOUND main.yml 2',
      'warning UNQUOTED_SHORTHAND main.yml 3',
      'error VARIABLE_NOT_FOUND e.yml 1',
      'error VARIABLE_NOT_FOUND e.yml 2',
      'error NOT_CALLABLE e.yml 3',
    ]);
    expect(files).toEqual([at('main.yml'), at('e.yml')]);
  });

  test('without data, takes every data path as unknown', async () => {
    const file = mainFile('a: !fill x\nb: { <<: "{y}" }\nc: { $fill: z }\nd: ${self:c.size}\ne: ${fill:w}');
    expect((await check(file)).problems).toEqual([]);
  });

  test.each([
    ['a: [', 'SYNTAX'],
    ['a: ${self:a}', 'CYCLE'],
    ['a: !import/single a.cjs', 'CODE_NOT_ALLOWED'],
    ['['.repeat(300), 'LIMIT'],
  ])('gives problems rather than throwing them: %#', async (main, code) => {
    expect(codesOf(await check(mainFile(main, { 'a.cjs': '' })))).toEqual([code]);
  });
});

describe('explain', () => {
  const at = project({
    'main.yml': [
      'app: !import/merge',
      '  - base.yml',
      '  - ${opt:stage}.yml',
      'copy: ${self:app.db}',
      'anchor: &anchor { x: 1, y: 1 }',
      'merged: { <<: *anchor, x: 2 }',
    ].join('\n'),
    'base.yml': 'db:\n  host: localhost\n  port: 1\nlist: [1]\ncache: { size: 1 }\ngone: 1',
    'prod.yml':
      'db: !import/single db.yml\nlist: !append [2]\ncache: !override\n  size: 2\ngone: !reset\npool: !fill:run { max: 5 }',
    'db.yml': 'host: db.test\nuser: ${env:DB_USER, "admin"}\nurl: pg://${env:PASSWORD}@${self:app.db.host}',
  });
  const options = { opt: { stage: 'prod' }, env: { PASSWORD: 'hunter2' } };
  const story = async (key) => {
    const { value, steps } = await explain(at('main.yml'), key, options);
    return [value, ...steps.map(({ action, file, line }) => `${action} ${path.basename(file)}:${line}`)];
  };

  test.each([
    ['app.db.host', 'db.test', 'set db.yml:1', 'import prod.yml:1', 'import main.yml:3', 'replaced base.yml:2'],
    ['app.db.port', 1, 'set base.yml:3', 'import main.yml:2'],
    ['app.db.user', 'admin', 'set db.yml:2', 'import prod.yml:1', 'import main.yml:3', 'fallback db.yml:2'],
    ['app.list', [1, 2], 'set prod.yml:2', 'import main.yml:3', 'joined base.yml:4'],
    ['app.list[0]', 1, 'set base.yml:4', 'import main.yml:2'],
    ['app.cache.size', 2, 'set prod.yml:4', 'import main.yml:3', 'replaced base.yml:5'],
    ['app.gone', undefined, 'removed prod.yml:5', 'import main.yml:3', 'replaced base.yml:6'],
    ['app.pool', '!fill:run {max: 5}', 'set prod.yml:6', 'import main.yml:3'],
    ['app.pool.inside', '!fill:run {max: 5}', 'set prod.yml:6', 'import main.yml:3'],
    ['copy.port', 1, 'set base.yml:3', 'import main.yml:2', 'variable main.yml:4'],
    ['merged.x', 2, 'set main.yml:6', 'replaced main.yml:5'],
    ['merged.y', 1, 'set main.yml:5'],
  ])('%s', async (key, ...expected) => {
    expect(await story(key)).toEqual(expected);
  });

  test('runs no code', async () => {
    const { ran, options } = watched();
    const file = mainFile('a: "{run;[1]}"\nb: !mine x\nc: x-${mine:y}\nd: { $fill: getter }\ne: "{port}"');
    expect((await explain(file, '', options)).value).toEqual({
      a: '{run;[1]}',
      b: '!mine x',
      c: 'x-${mine:y}',
      d: { $fill: 'getter' },
      e: 80,
    });
    expect(ran).not.toHaveBeenCalled();
  });

  test.each([
    '${env:S}',
    'x-${env:S}',
    '${self:other}',
    '${env:NONE, "a ${self:other}"}',
    '!!int ${env:S}',
    '{ inner: ["${env:S}"] }',
    '{ "${env:S}": 1 }',
    '!Ref ${env:S}',
    '${file(part.yml), k=${env:S}}',
    '!import/payload { paths: part.yml, opt: { k: "${env:S}" } }',
    '${file(keyed.yml):k}',
  ])('masks the environment in %s, unless asked to reveal it', async (source) => {
    const file = mainFile(`a: ${source}\nother: \${env:S}`, { 'part.yml': '${opt:k}', 'keyed.yml': 'k: ${env:S}' });
    const told = async (reveal) =>
      JSON.stringify(await explain(file, 'a', { env: { S: '8675309' }, unknownTags: 'keep', reveal }));
    expect(await told(false)).not.toContain('8675309');
    expect(await told(true)).toContain('8675309');
  });

  test('masks what was worked out from the environment, but not what it only chose', async () => {
    const file = mainFile('a: ${strToBool(${env:ON})}\nb: ${self:sizes.${env:STAGE}}\nsizes: { prod: 4 }');
    expect((await explain(file, '', { env: { ON: '1', STAGE: 'prod' } })).value).toMatchObject({
      a: '***',
      b: 4,
      sizes: { prod: 4 },
    });
  });

  test('fails for a missing key or a fault in the value, but not for a fault elsewhere', async () => {
    const file = mainFile('db: { host: a }\nbad: ${opt:none}');
    expect(await failure(explain(file, 'db.hots'))).toMatchObject({
      code: 'KEY_NOT_FOUND',
      message: expect.stringContaining('"db.host"'),
    });
    expect(await failure(explain(file, 'bad'))).toMatchObject({ code: 'VARIABLE_NOT_FOUND' });
    expect((await explain(file, 'db.host')).value).toBe('a');
  });
});

describe.each([
  ['zod', z.object({ db: z.object({ host: z.string(), port: z.number(), tags: z.array(z.string()).default([]) }) })],
  [
    'valibot',
    v.object({ db: v.object({ host: v.string(), port: v.number(), tags: v.optional(v.array(v.string()), []) }) }),
  ],
])('validate with %s', (_, validate) => {
  test("gives the schema's output", async () => {
    const expected = { db: { host: 'a', port: 1, tags: [] } };
    expect([
      await load('db: { host: a, port: 1 }', { validate }),
      loadSync('db: { host: a, port: 1 }', { validate }),
    ]).toEqual([expected, expected]);
  });

  test('points at the layer that set each value, or at the nearest mapping', async () => {
    const at = project({
      'main.yml': '!import/deep [base.yml, prod.yml]',
      'base.yml': 'db:\n  port: 1\n  tags:\n    - 5',
      'prod.yml': '#\ndb:\n  port: ${env:PORT}\n  tags: [ok, 6]',
    });
    const { problems } = await failure(loadFile(at('main.yml'), { validate, env: { PORT: 'hunter2' } }));
    expect(problems.map(({ code, path, file, line, column }) => [code, path, file, line, column])).toEqual([
      ['INVALID', 'db.tags.0', at('base.yml'), 4, 7],
      ['INVALID', 'db.host', at('prod.yml'), 2, 1],
      ['INVALID', 'db.port', at('prod.yml'), 3, 9],
      ['INVALID', 'db.tags.2', at('prod.yml'), 4, 14],
    ]);
    expect(JSON.stringify(problems)).not.toContain('hunter2');
  });

  test('points at the call whose result is wrong, which ran once', async () => {
    const make = jest.fn(() => ({ host: 1, port: 1 }));
    expect(await failure(load('#\ndb: !fill make', { validate, data: { make } }))).toMatchObject({
      path: 'db.host',
      line: 2,
      column: 5,
    });
    expect(make).toHaveBeenCalledTimes(1);
  });
});

test('a key from the environment is shown as it was written', async () => {
  const options = { validate: z.record(z.string(), z.number()), env: { S: 'hunter2' } };
  expect(await failure(load('${env:S}: text', options))).toMatchObject({ code: 'INVALID', path: '${env:S}', line: 1 });
});

test('an async schema is awaited, and is ASYNC_IN_SYNC in a synchronous load', async () => {
  const validate = v.pipeAsync(
    v.number(),
    v.transformAsync(async (n) => n + 1),
  );
  expect(await load('1', { validate })).toBe(2);
  expect(() => loadSync('1', { validate })).toThrow('ASYNC_IN_SYNC');
});
