import fc from 'fast-check';
import { z } from 'zod';
import { check, dump, explain, load, loadAll, loadFile, loadFileSync, loadSync } from '../../src';
import { codesOf, failure, mainFile, project } from '../support/project';
import { seeded } from '../support/random';

test('an override equals editing the plain result, however that was put together', () => {
  const key = fc.constantFrom('a', 'b', 'c');
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.integer(), fc.boolean(), fc.constantFrom('x', '${env:X}')),
      fc.array(tie('tree'), { maxLength: 3 }),
      fc.dictionary(key, tie('tree'), { noNullPrototype: true }),
    ),
  }));
  const layer = fc.dictionary(key, tree, { noNullPrototype: true });
  const pathsIn = (value) =>
    typeof value !== 'object'
      ? []
      : Object.keys(value).flatMap((one) => [[one], ...pathsIn(value[one]).map((rest) => [one, ...rest])]);
  const main = `
    merged: !import/merge [one.yml, two.yml]
    deep: { <<: !import/single one.yml, <<<: '\${file(two.yml)}' }
    anchor: &anchor !import/single two.yml
    alias: *anchor
    hidden: !reset
    reference: \${file(one.yml)}
    list: !concat [[*anchor], [!import/single one.yml]]
    called: !fill:same { inner: *anchor }`;

  fc.assert(
    fc.property(layer, layer, fc.array(fc.tuple(fc.nat(), tree), { minLength: 1, maxLength: 4 }), (one, two, edits) => {
      const files = { 'main.yml': main, 'one.yml': dump(one), 'two.yml': dump(two) };
      const options = { files, root: [], data: { same: (value) => value }, onWarning: () => undefined };
      const expected = JSON.parse(JSON.stringify(loadFileSync('main.yml', options)));
      const overrides = edits.map(([choice, value]) => {
        const paths = pathsIn(expected);
        const path = paths[choice % paths.length];
        path.slice(0, -1).reduce((inner, step) => inner[step], expected)[path.at(-1)] = structuredClone(value);
        return `${path.join('.')}:=${JSON.stringify(value)}`;
      });
      expect(loadFileSync('main.yml', { ...options, overrides })).toEqual(expected);
    }),
    seeded(300),
  );
});

test('an instance stays that instance, and what the caller gave is not changed', async () => {
  const [fake, given] = [new Map(), Object.freeze({ port: 1 })];
  const overrides = { db: fake, server: given, 'server.port': 2, unset: undefined };
  const result = await load('{ db: !fill nowhere, user: "${self:db}", server: {} }', { overrides });
  expect(result).toEqual({ db: fake, user: fake, server: { port: 2 } });
  expect(result['user']).toBe(fake);
});

test('what an override replaces is not read', async () => {
  const file = mainFile('db: !import/single db.yml', { 'db.yml': '[' });
  expect(await check(file, { overrides: { db: {} } })).toEqual({ problems: [], files: [file] });
});

test('in a stream, an override has to fit one document', async () => {
  expect(await loadAll('a: 1\n---\nb: 1', { overrides: ['b=2'] })).toEqual([{ a: 1 }, { b: 2 }]);
  expect(codesOf(await failure(loadAll('a: 1\n---\nb: 1', { overrides: ['c=2'] })))).toEqual(['KEY_NOT_FOUND']);
});

test.each([{ overrides: ['port'] }, { overrides: 'port=1' }, { envPrefix: '' }, { dotenv: 1 }, { key: 1 }])(
  '%j is a TypeError that names the option',
  (options) => expect(() => loadSync('a: 1', options as never)).toThrow(`"${Object.keys(options)[0]}" must be`),
);

describe('explain and validate', () => {
  const file = mainFile('db:\n  port: 1\n  user: a\npool: !fill:Pool { max: 1 }');
  const options = {
    envPrefix: 'APP',
    env: { APP__DB__PORT: '2222', APP__DB__USER: 'hunter2' },
    overrides: ['db.port=3', 'pool.max=4'],
  };
  const told = async (path, more = {}) => {
    const { value, steps } = await explain(file, path, { ...options, ...more });
    return [value, ...steps.map(({ line, message }) => `${line} ${message}`)];
  };

  test('explain names each override, above the layers that it replaced', async () => {
    expect(await told('db.port')).toEqual([
      3,
      'undefined the override "db.port" sets 3',
      'undefined the environment variable APP__DB__PORT had ***, which is replaced',
      '2 had 1, which is replaced',
    ]);
    expect(await told('pool.max')).toEqual([
      4,
      'undefined the override "pool.max" sets 4',
      '4 had 1, which is replaced',
    ]);
    expect((await told('pool'))[0]).toBe('!fill:Pool [{max: 4}]');
  });

  test('a value from the environment is masked until it is revealed', async () => {
    expect(JSON.stringify([await told('db'), await told('user', { key: 'db' })])).not.toContain('hunter2');
    expect((await told('db.user', { reveal: true }))[0]).toBe('hunter2');
  });

  test('validate names what set a value', async () => {
    const validate = z.object({ port: z.string(), user: z.number() });
    const { problems } = await failure(loadFile(file, { ...options, key: 'db', validate }));
    expect(problems.toReversed()).toMatchObject([
      { path: 'db.port', message: expect.stringContaining('set by the override "db.port"') },
      { path: 'db.user', message: expect.stringContaining('set by the environment variable APP__DB__USER') },
    ]);
  });
});

describe('dotenv', () => {
  const at = project({
    'main.yml': 'a: ${env:A}\nb: ${env:B}\nc: ${env:C}\nport: 1',
    '.env': 'A=one\nB=one\nC=one\nAPP__PORT=2',
    '.env.local': Buffer.from('\uFEFFexport B="twö"\r\nC=two', 'utf16le'),
    'latin.env': Buffer.from('A=1\nB=sécret', 'latin1'),
  });

  test('later files win, the environment wins over all, and a missing file is skipped', async () => {
    const options = {
      cwd: at(),
      dotenv: ['.env', 'no.env', '.env.local'],
      env: { C: 'real', A: undefined },
      envPrefix: 'APP',
    };
    expect(await loadFile('main.yml', options)).toEqual({ a: 'one', b: 'twö', c: 'real', port: 2 });
    await loadFile('main.yml', { cwd: at(), dotenv: '.env' });
    expect(process.env.APP__PORT).toBeUndefined();
  });

  test('bytes that are not text are a fault with a line, which is not shown', async () => {
    const error = await failure(load('a: 1', { dotenv: at('latin.env') }));
    expect(error).toMatchObject({ code: 'ENCODING', file: at('latin.env'), line: 2 });
    expect(error.message).not.toContain('B=s');
  });
});

test('with anyEnv, the environment and secret files are unknown, and other faults are still found', async () => {
  const file = mainFile('a: !!int ${env:A}\nb: !import/secret /run/secrets/b\nc: ${self:d}\ne: !required');
  expect(codesOf(await check(file, { env: { A: 'x' }, anyEnv: true }))).toEqual([
    'VARIABLE_NOT_FOUND',
    'VALUE_REQUIRED',
  ]);
  expect(codesOf(await check(file, { anyEnv: true, envPrefix: 'APP' }))).toEqual(['VARIABLE_NOT_FOUND']);
});

test('explain masks a secret file, and text that is built from it', async () => {
  const file = mainFile('pw: !import/secret pw\nurl: pg://${self:pw}@h\n${self:pw}: 1', { pw: 'hunter2\n' });
  expect(JSON.stringify([await explain(file, ''), await explain(file, 'url')])).not.toContain('hunter2');
  expect((await explain(file, 'url', { reveal: true })).value).toBe('pg://hunter2@h');
});
