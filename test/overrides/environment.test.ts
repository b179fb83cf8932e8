import { check, explain, load, loadFile, show } from '../../src';
import { codesOf, failure, mainFile, project } from '../support/project';

/** Loads main.yml with the prefix APP, and gives the result and the text of each warning. */
async function loaded(main, env, files = {}, options = {}) {
  const at = project({ 'main.yml': main, ...files });
  const warnings = [];
  const onWarning = ({ code, text }) => warnings.push(`${code}: ${text}`);
  const value = await loadFile('main.yml', { cwd: at(), envPrefix: 'APP', env, onWarning, ...options });
  return { value, warnings };
}

describe('check and a missing cast', () => {
  const file = mainFile(
    [
      'debug: ${env:DEBUG, false}',
      'port: ${opt:port, env:PORT, 8080}',
      'ratio: ${env:RATIO, 0.5}',
      "name: ${env:NAME, 'shop'}",
      'max: !!int ${env:MAX, 5}',
      'size: ${opt:size, 1}',
      'url: http://a:${env:PORT, 80}',
      "parts: !import/merge ['${env:V, 2}']",
    ].join('\n'),
    { '2/a.yml': 'a: 1' },
  );

  test.each([{ env: {} }, { env: { DEBUG: 'false', PORT: '1' } }, { anyEnv: true }])('with %j', async (options) => {
    const { problems } = await check(file, options);
    expect(problems.map(({ code, line, suggestion }) => [code, line, suggestion])).toEqual([
      ['NEEDS_CAST', 1, '!!bool'],
      ['NEEDS_CAST', 2, '!!int'],
      ['NEEDS_CAST', 3, '!!float'],
    ]);
  });

  test('a default after one colon is found with anyEnv too', async () => {
    const spring = mainFile('a: ${env:HOST:localhost}\nb: ${env:Logging:Level}');
    expect((await check(spring, { anyEnv: true })).problems).toMatchObject([{ code: 'VARIABLE_NOT_FOUND', line: 1 }]);
  });
});

describe('the names of variables', () => {
  const main =
    'db: !fill:Pool { host: a, poolSize: 1, password: b }\nhosts: [a]\nname: ${env:X, env:APP_NAME}\nport: 1';
  const warningsOf = async (env) => (await loaded(main, { X: 'x', ...env }, {}, { data: { Pool: Object } })).warnings;

  test.each([
    ['APP_DB_HOST', 'APP__DB__HOST'],
    ['APP_DB__HOST', 'APP__DB__HOST'],
    ['APP__DB_HOST', 'APP__DB__HOST'],
    ['APP_DB_POOL_SIZE', 'APP__DB__POOL_SIZE'],
    ['APP__DB__POOL__SIZE', 'APP__DB__POOL_SIZE'],
    ['APP_DB_PASSWORD_FILE', 'APP__DB__PASSWORD_FILE'],
    ['APP_HOSTS_0', 'APP__HOSTS__0'],
    ['APP_PORT', 'APP__PORT'],
    ['app__PORT', 'APP__PORT'],
    ['APP__DB__HOTS', 'APP__DB__HOST'],
  ])('%s is told that it means %s', async (name, meant) => {
    expect(await warningsOf({ [name]: '2' })).toEqual([
      expect.stringMatching(new RegExp(`^UNUSED_OVERRIDE: .*${name}.*Did you mean "${meant}"`)),
    ]);
  });

  test.each([
    { APP_PORT: 'tcp://10.0.0.1:80', APP_SERVICE_HOST: '10.0.0.1', APP_PORT_80_TCP_ADDR: '10.0.0.1' },
    { APP_NAME: 'read by a fallback that is not reached' },
    { APP_OTHER: 'fits no key' },
    { APP_DB_HOST: 'a', APP__DB__HOST: 'b' },
    { APP_DB_HOST: '' },
  ])('%j gets no warning', async (env) => expect(await warningsOf(env)).toEqual([]));

  test('a variable with the prefix that a file reads is in use', async () => {
    expect(await loaded('a: ${env:APP__${env:N}}', { N: 'B', APP__B: 'b' })).toEqual({
      value: { a: 'b' },
      warnings: [],
    });
  });

  test('thousands of variables that fit nothing give a hundred warnings, and a last one', async () => {
    const numbers = [...Array(2000).keys()];
    const env = Object.fromEntries(
      numbers.flatMap((n) => [
        [`APP__OTHER_${n}`, 'x'],
        [`APP_MORE_${n}`, 'x'],
      ]),
    );
    expect((await loaded(numbers.map((n) => `key${n}: 1`).join('\n'), env)).warnings).toHaveLength(101);
  });
});

describe('_FILE', () => {
  test('reads a secret file outside the root, as the kind that it replaces', async () => {
    const main =
      '<<: !import/single more.yml\ndb: { password: !required it, port: 1 }\nkeys: [a]\nkey: a\nseen: ${self:key}';
    const env = {
      APP__DB__PASSWORD_FILE: '../pw',
      APP__DB__PORT_FILE: '../port',
      APP__KEYS__0_FILE: '../pw',
      APP__KEY_FILE: 'tls.pem',
    };
    expect(await loaded(main, env, { '../pw': 'swordfish\r\n', '../port': '2\n', 'more.yml': 'keyFile: b' })).toEqual({
      value: { db: { password: 'swordfish', port: 2 }, keys: ['swordfish'], key: 'a', keyFile: 'tls.pem', seen: 'a' },
      warnings: [],
    });
  });

  test('a missing file names the variable and not its value', async () => {
    const error = await failure(loaded('password: a', { APP__PASSWORD_FILE: 'hunter2' }));
    expect(error).toMatchObject({
      code: 'FILE_NOT_FOUND',
      path: 'password',
      message: expect.stringContaining('APP__PASSWORD_FILE'),
    });
    expect(error.message).not.toContain('hunter2');
  });

  test.each([
    ['a section, when the file is missing', 'log: { level: info }', 'app.log', 'no file that holds a mapping'],
    ['a section, when the file holds something else', 'log: { level: info }', 'old.log', 'no file that holds'],
    ['a section, when it is a folder', 'log: { level: info }', '.', 'no file that holds'],
    ['an imported section', 'log: !import/single log.yml', 'app.log', 'no file that holds a mapping'],
    ['a list', 'log: [console]', 'old.log', 'no file that holds a list'],
    ['a switch', 'log: true', 'old.log', 'no file that holds true or false'],
    ['a section with the key "file"', 'log: { file: a }', 'app.log', 'Did you mean "APP__LOG__FILE"?'],
  ])('is unused, as in 1.1, beside %s', async (_, main, path, says) => {
    const files = { 'old.log': 'started\n', 'log.yml': 'level: info' };
    expect(await loaded(main, { APP__LOG_FILE: path }, files)).toEqual({
      value: (await loaded(main, {}, files)).value,
      warnings: [expect.stringContaining(says)],
    });
  });

  test('gives no warning beside a section if the files read the variable', async () => {
    expect(await loaded('log:\n  to: ${env:APP__LOG_FILE}', { APP__LOG_FILE: 'app.log' })).toEqual({
      value: { log: { to: 'app.log' } },
      warnings: [],
    });
  });

  test('sets a section or a switch from a file that holds one', async () => {
    const env = { APP__DB_FILE: 'db', APP__TLS_FILE: 'tls' };
    expect(await loaded('db: { host: a }\ntls: false', env, { db: '{host: b}\n', tls: 'true\n' })).toEqual({
      value: { db: { host: 'b' }, tls: true },
      warnings: [],
    });
  });

  test('a later override still takes the kind that the files give', async () => {
    const { value } = await loaded('port: 1', { APP__PORT_FILE: 'port' }, { port: '2' }, { overrides: ['port=3'] });
    expect(value).toEqual({ port: 3 });
  });

  test('an empty file does not satisfy a required value', async () => {
    const loading = loaded('password: !required it', { APP__PASSWORD_FILE: 'pw' }, { pw: '\n' });
    expect(await failure(loading)).toMatchObject({ code: 'VALUE_REQUIRED', path: 'password' });
  });

  test('wins over the variable without it, with a warning', async () => {
    expect(await loaded('password: a', { APP__PASSWORD: 'b', APP__PASSWORD_FILE: 'pw' }, { pw: 'c' })).toEqual({
      value: { password: 'c' },
      warnings: [expect.stringContaining('APP__PASSWORD is not used')],
    });
  });

  test('explain masks what the file holds', async () => {
    const at = project({ 'main.yml': 'password: a', pw: 'swordfish' });
    const options = { cwd: at(), envPrefix: 'APP', env: { APP__PASSWORD_FILE: 'pw' } };
    expect(JSON.stringify(await explain('main.yml', 'password', options))).not.toContain('swordfish');
    expect((await explain('main.yml', 'password', { ...options, reveal: true })).value).toBe('swordfish');
  });
});

describe('two overrides of one key', () => {
  const twice = (main, first, second) => loaded(main, { APP__A: first }, {}, { overrides: [`a=${second}`] });

  test('the second takes the kind that the files give, whatever the first is', async () => {
    expect(await twice('a: 1', 'ten', '2')).toEqual({ value: { a: 2 }, warnings: [] });
    expect(await failure(twice('a: 1', '2', 'ten'))).toMatchObject({ code: 'BAD_CAST', path: 'a' });
  });

  test.each([
    ['a: 1', 'ten'],
    ['a: 1', ''],
    ['a: [x]', 'x,y'],
    ['a: { b: 1 }', '5'],
    ['a: false', '1'],
  ])('over %j and then %j, text loads as it did in 1.1, with a warning', async (main, first) => {
    expect(await twice(main, first, 'auto')).toEqual({
      value: { a: 'auto' },
      warnings: [expect.stringMatching(/^NEEDS_CAST: The value of the override "a" stays text/)],
    });
  });
});

describe('precedence', () => {
  const main = 'db: { poolSize: 1, host: a }\ncache: { ttl: 1 }\nkey: !required it';
  const files = {
    '.env': 'APP__DB__POOL_SIZE=2\nAPP__CACHE__TTL=2\nAPP__DB__host=one\nAPP__KEY=one',
    '.env.local': '# mine\nAPP__DB__HOST=two',
  };
  const env = { APP__DB__POOLSIZE: '50', APP__CACHE: '{ttl: 50}', APP__KEY: '' };
  const dotenv = ['.env', '.env.local'];

  test('a later source wins however it spells the key, unless it is empty', async () => {
    expect((await loaded(main, env, files, { dotenv })).value).toEqual({
      db: { poolSize: 50, host: 'two' },
      cache: { ttl: 50 },
      key: 'one',
    });
  });

  test('explain gives the file and line of each variable', async () => {
    const at = project({ 'main.yml': main, ...files });
    const { steps } = await explain('main.yml', 'db.host', { cwd: at(), envPrefix: 'APP', env, dotenv });
    expect(steps.map(({ file, line }) => [file, line])).toEqual([
      [at('.env.local'), 2],
      [at('.env'), 3],
      [at('main.yml'), 1],
    ]);
  });
});

test("a source of the user's named secret wins", async () => {
  const sources = { secret: ({ address, parameters }) => address + parameters.join() };
  expect(await load('${secret:a} ${secret(b)}', { sources })).toBe('a b');
});

test("a variable that is left out is no content for the user's tags and sources", async () => {
  const options = { env: {}, tags: { '!tag': (value) => [value] }, sources: { all: ({ parameters }) => parameters } };
  expect(await load('a: !tag ${env:A, undefined}\nb: ${all(${env:A, undefined})}', options)).toEqual({
    a: [''],
    b: [undefined],
  });
});

test('with anyEnv, a layer that may be left out hides no error of the layers around it', async () => {
  const file = mainFile('!import/merge [a.yml, b.yml]', {
    'a.yml': 'a: 1\nb: ${self:c}',
    'b.yml': 'a: !!int ${env:A, undefined}',
  });
  expect(codesOf(await check(file, { anyEnv: true }))).toEqual(['VARIABLE_NOT_FOUND']);
});

test('show masks a secret that names an added item', async () => {
  const file = mainFile(
    '<<: { users: [] }\nusers: !patch\n  +token=${env:T}: { role: admin }\nurl: a/${self:users.0.token}',
  );
  const options = { env: { T: 'hunter2' } };
  expect(await loadFile(file, options)).toEqual({ users: [{ token: 'hunter2', role: 'admin' }], url: 'a/hunter2' });
  expect(await show(file, options)).toBe("users:\n  - token: '***'\n    role: admin\nurl: '***'\n");
});
