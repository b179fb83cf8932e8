import { dump, explain, load, show } from '../../src';
import { failure, mainFile, project } from '../support/project';

describe('show', () => {
  test('gives the merged YAML with secrets masked, and runs no code', async () => {
    const Pool = jest.fn();
    const file = mainFile('<<: !import/single base.yml\npool: !fill:Pool { url: "pg://${env:PW}@db" }', {
      'base.yml': 'port: ${env:PORT, 80}\nkey: !import/secret key\nlater: ${env:LATER:?ask}',
      key: 'k3y\n',
    });
    const options = { env: { PW: 'pw' }, data: { Pool } };
    expect((await show(file, options)).replace(/ $/gm, '')).toBe(
      "port: 80\nkey: '***'\nlater: ${env:LATER:?ask}\npool: !fill:Pool\n  url: '***'\n",
    );
    expect(await show(file, { ...options, key: 'key', reveal: true })).toBe('k3y\n');
    expect(Pool).not.toHaveBeenCalled();
  });

  test('leaves out what falls back to undefined', async () => {
    const file = mainFile(
      'a: 1\nl: [x, "${env:A, undefined}"]\n<<<: { a: "${env:A, undefined}", b: "${env:A, undefined}" }',
    );
    expect(await show(file, { env: {} })).toBe('a: 1\nl:\n  - x\n');
    expect(await show(file, { anyEnv: true, key: 'a' })).toBe('${env:A, undefined}\n');
  });

  test('escapes text under a kept tag', async () => {
    expect(await show(mainFile('!Sub \\${env:A}'), { unknownTags: 'keep' })).toBe('!Sub \\${env:A}\n');
  });

  test('rejects for an error, a wrong option, and a result that is too large', async () => {
    expect(await failure(show(mainFile('a: !import/single gone.yml')))).toMatchObject({
      code: 'FILE_NOT_FOUND',
      line: 1,
    });
    await expect(show(mainFile('1'), { revael: true } as never)).rejects.toThrow('"reveal"');
    const aliases = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
    expect(await failure(show(mainFile(['a0: &a0 [1]', ...aliases].join('\n'))))).toMatchObject({ code: 'LIMIT' });
  });
});

test("dump escapes our secret source under a kept tag, and not another tool's", async () => {
  const text = '!Sub \\${secret(a)} ${secret:x} ${secret(a):b}\n';
  expect(dump(await load(text, { unknownTags: 'keep' }))).toBe(text);
});

describe('explain', () => {
  const base = 'a: 1\ndb: { host: h }\nl: [{ name: LOG, value: debug }]\ncall: !fill:f [1, 2]';

  test.each([
    ['a: ${env:REAL}', 'a', {}, 'top.yml:1 ${env:REAL} is supplied by env:REAL, from the real environment'],
    ['a: ${env:FILED}', 'a', {}, '.env:2 sets FILED'],
    ['a: ${FILED:-x}', 'a', { shellVariables: true }, '.env:2 sets FILED'],
    ['k: LED\na: ${env:FI${self:k}}', 'a', {}, '.env:2 sets FI${self:k}'],
    ['', 'db.host', { envPrefix: 'APP' }, '.env:3 the variable APP__DB sets ***'],
    ['', 'a', { envPrefix: 'APP', env: { APP__A_FILE: 'pw' } }, 'the environment variable APP__A_FILE sets ***'],
    ['', 'db.host', { overrides: ['~db.host'] }, 'the override "~db.host" removes it'],
    [
      'a: ${env:NONE, undefined}',
      'a',
      {},
      'top.yml:1 had ${env:NONE, undefined}, which is left out, as it falls back to undefined',
    ],
    [
      'a: ${env:NONE, undefined}',
      'a',
      { anyEnv: true },
      'base.yml:1 had 1, which is replaced, unless the variable falls back to undefined',
    ],
    ['a: ${env:NONE, secret(pw)}', 'a', {}, 'top.yml:1 ${env:NONE, secret(pw)} falls back to secret(pw)'],
    ['l: !patch { name=LOG: { value: info } }', 'l[name=LOG].value', {}, 'base.yml:3 had "debug", which is replaced'],
    ['call: !patch { 1: 3 }', 'call.1', {}, 'base.yml:4 had 2, which is replaced'],
  ])('tells of %j at %s with %j', async (top, key, options, step) => {
    const dotenv = 'REAL=shadowed\nFILED=1\nAPP__DB={host: x}';
    const at = project({
      'main.yml': '!import/merge [base.yml, top.yml]',
      'base.yml': base,
      'top.yml': top,
      '.env': dotenv,
      pw: '2',
    });
    const { steps } = await explain('main.yml', key, { cwd: at(), env: { REAL: '1' }, dotenv: '.env', ...options });
    const told = steps.map(({ file, line, message }) =>
      file ? `${file.slice(at().length + 1)}:${line} ${message}` : message,
    );
    expect(told.filter((one) => one === step)).toHaveLength(1);
  });

  test('names the variable that a folder maps', async () => {
    const at = project({ 'c/default.yml': 'a: 1', 'c/custom-environment-variables.yml': 'a: A' });
    expect(await explain(at('c'), 'a', { env: { A: 'x' } })).toMatchObject({
      value: '***',
      steps: [{ line: 1, message: 'the environment variable A sets ***' }, { action: 'replaced' }],
    });
  });
});
