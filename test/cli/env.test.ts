import fs from 'node:fs';
import { loadFile } from '../../src';
import { cli, project } from '../support/project';

const run = (files, args = [], env = {}) => cli(['env', ...args], { cwd: project(files)(), env });
const listed = (files, args = ['main.yml'], env = {}) => {
  const { status, stdout, stderr } = run(files, [...args, '--format', 'json'], env);
  expect([status, status && stderr]).toEqual([0, 0]);
  return JSON.parse(stdout).variables;
};
/** The names, with a `!` after each that is required. */
const namesIn = (...args: Parameters<typeof listed>) =>
  listed(...args)
    .map(({ name, required }) => name + (required ? '!' : ''))
    .join(' ');
const settings = (values) => ({ 'package.json': JSON.stringify({ 'yaml-fill': values }) });

test.each([
  ['with and without a fallback', 'a: ${env:A}\nb: ${env:B, 1}\nc: x${env:C:-y}\nd: ${env:D, undefined}', 'A! B C D'],
  ['with a message', 'a: ${env:A:?ask}', 'A!'],
  ['under a cast, even one that its fallback fails', "a: !!int ${env:A}\nb: !!int ${env:B, ''}", 'A! B'],
  ['beside one that is missing', 'a: ${env:A}/${env:B}/${opt:none}/${env:C}', 'A! B! C!'],
  [
    'as the fallback of another',
    "a: ${env:A, env:B}\nb: ${env:C:-${env:D:-x}}\nc: ${env:E, 'x${env:F}'}",
    'A B! C D E F!',
  ],
  ['in a fallback that is not reached', 'k: 1\na: ${self:k, env:A}\nb: ${self:none, env:B}', 'A B!'],
  ['in the file of a fallback that is not reached', 'k: 1\na: ${self:k, file(part.yml)}', 'PART'],
  ['in the file of a fallback that is reached', 'a: ${env:A, file(part.yml)}', 'A PART!'],
  ['nested in an address', 'm: { x: 1 }\na: ${self:m.${env:A}}\nb: ${strToBool(${env:B, 0})}', 'A! B'],
  ['whose name is built from a value', 'k: DB\na: ${env:${self:k}_URL}', 'DB_URL!'],
  ['whose name is built from a variable', 'a: ${env:URL_${env:A}}', 'A! URL_${env:A}!'],
  ['for the path of a secret', 'a: ${env:A, secret(${env:A_FILE})}\nb: !import/secret ${env:B}', 'A A_FILE! B!'],
  ['for the path of a secret that has a fallback', "a: ${secret(${env:A}), 'x'}\nb: ${secret(none), env:B}", 'A B'],
  ['in a key, and under it', '${env:A}: { b: "${env:B}" }\nc: ${env:C}', 'A! B! C!'],
  [
    'in the arguments of calls',
    `a: !fill:f ["\${env:A}"]\nb: '{f;["\${env:B, \\"x\\"}"]}'\nc: { $fill: f, parameters: ["\${env:C}"] }`,
    'A! B C!',
  ],
  ['in an import path, and in the file', '!import/merge [part.yml, "${env:A}.yml"]', 'A! PART!'],
  ['in a sequence of imports', '!import/sequence ["${env:A}.yml", part.yml]', 'A! PART!'],
  ['in an import whose fallback is no file', "a: !import/single ${env:A, '/etc/none.yml'}", 'A'],
  [
    'beside a merge source that is unknown',
    '<<: [!fill f , !import/single part.yml , "${file(${env:A})}"]',
    'A! PART!',
  ],
  ['in each document', 'a: ${env:A}\n---\nb: ${env:B}', 'A! B!'],
  ['that a later layer may leave in place', 'a: ${env:A}\n<<<: { a: "${env:B, undefined}" }', 'A! B'],
  ['in a list that a later layer adds to', 'a: ["${env:A}"]\n<<<: { a: !append ["${env:B}"] }', 'A! B!'],
  [
    'in a call that a patch changes',
    'a: !fill:f { x: "${env:A}", y: "${env:OLD}" }\n<<<: { a: !patch { y: "${env:B}" } }',
    'A! B!',
  ],
])('lists a variable %s', (_, main, names) => {
  expect(namesIn({ 'main.yml': main, 'part.yml': 'part: ${env:PART}' })).toBe(names);
});

test.each([
  ['a later layer replaces', '!import/merge [part.yml, over.yml]', ''],
  ['a later layer replaces, beside an unknown layer', '!import/merge [part.yml, "${env:A}.yml", over.yml]', 'A!'],
  [
    'an own key replaces, beside an unknown source',
    '<<: ["${file(${env:A})}", !import/single part.yml ]\npart: 1',
    'A!',
  ],
  ['!reset removes', 'a: ${env:A}\n<<<: { a: !reset }', ''],
  ['is only text', 'a: !!str ${env:A}\nb: \\${env:B}\n!!str ${env:C}: 1\nd: ${HOME}\n# ${env:E}', ''],
  ['is in a part of a file that is not taken', 'a: ${file(two.yml):used}', 'USED!'],
])('leaves out a variable that %s', (_, main, names) => {
  const two = 'used: ${env:USED}\nunused: ${env:UNUSED}';
  expect(namesIn({ 'main.yml': main, 'part.yml': 'part: ${env:PART}', 'over.yml': 'part: 1', 'two.yml': two })).toBe(
    names,
  );
});

test('with --shell-variables, it lists the bare forms', () => {
  expect(namesIn({ 'main.yml': 'a: ${A}:${B:-1}:${C:?ask}' }, ['main.yml', '--shell-variables'])).toBe('A! B C!');
});

test('with a prefix, each key that is still !required is a required variable', () => {
  const main = [
    'base: &base { apiKey: !required ask ops }',
    'copy: { <<: *base }',
    'same: ${self:base}',
    'pool: !fill:Pool [a, { password: !required , size: 1 }]',
    'hosts: [a, !required ]',
    'given: !required',
    '<<<: { given: 1 }',
  ].join('\n');
  expect(namesIn({ 'main.yml': main }, ['main.yml', '--env-prefix', 'APP'], { APP__HOSTS__1: 'b' })).toBe(
    'APP__BASE__API_KEY! APP__COPY__API_KEY! APP__HOSTS__1! APP__POOL__PASSWORD!',
  );
  expect(namesIn({ 'main.yml': main })).toBe('');
});

test('a patch over an unknown value lists its variables, and makes up no name for a key', () => {
  const main = 'a: ${opt:none}\n<<<: { a: !patch { b: "${env:B}", c: !required } }';
  expect(namesIn({ 'main.yml': main }, ['main.yml', '--env-prefix', 'APP'])).toBe('B!');
});

describe('a project with stages', () => {
  const files = {
    ...settings({ entry: 'main.yml', opt: [{ stage: 'dev' }, { stage: 'prod' }], envPrefix: 'APP' }),
    'main.yml': '!import/merge [base.yml, "${opt:stage}.yml"]',
    'base.yml':
      'port: !!int ${env:PORT, 8080}\ndebug: ${env:DEBUG, false}\nname: "${env:NAME, \'my #1\'}"\ntoken: !required ask ops',
    'dev.yml': 'token: dev',
    'prod.yml': 'debug: false\nurl: |\n  first line\n  ${env:URL, env:OLD_URL}',
  };

  test('has a row for each use, with its stages', () => {
    expect(run(files)).toEqual({
      status: 0,
      stderr: '',
      stdout: [
        'VARIABLE    NEED                  FALLBACK     KEY    PLACE',
        'APP__TOKEN  required                           token  base.yml:4:8 [stage=prod]',
        'DEBUG       optional              false        debug  base.yml:2:8 [stage=dev]',
        "NAME        optional              'my #1'      name   base.yml:3:8",
        'OLD_URL     required without URL               url    prod.yml:4:3 [stage=prod]',
        'PORT        optional              8080         port   base.yml:1:13',
        'URL         optional              env:OLD_URL  url    prod.yml:4:3 [stage=prod]',
        '',
      ].join('\n'),
    });
  });

  test('gives the same in JSON', () => {
    const [token, debug] = listed(files, []);
    const file = expect.stringMatching(/base\.yml$/);
    expect([token, debug.uses[0].fallback]).toEqual([
      {
        name: 'APP__TOKEN',
        required: true,
        uses: [
          { path: 'token', file, line: 4, column: 8, required: true, hint: 'ask ops', stages: [{ stage: 'prod' }] },
        ],
      },
      'false',
    ]);
  });

  test('lists one stage with --opt', () => {
    expect(namesIn(files, ['--opt', 'stage=dev'])).toBe('DEBUG NAME PORT');
  });

  test('writes a .env.example that changes no fallback, and whose samples read back', async () => {
    const at = project(files);
    expect(cli(['env', '-o', '.env.example'], { cwd: at() }).status).toBe(0);
    const example = fs.readFileSync(at('.env.example'), 'utf8');
    expect(example).toMatch(/^# token \[stage=prod\]: required \(ask ops\)\nAPP__TOKEN=\n\n/);

    const loaded = (text) => {
      fs.writeFileSync(at('.env'), text);
      return loadFile(at('main.yml'), { opt: { stage: 'dev' }, env: {}, dotenv: at('.env'), onWarning: () => {} });
    };
    expect(await loaded(example)).toEqual({ port: 8080, debug: false, name: 'my #1', token: 'dev' });
    expect(await loaded(example.replace(/^# (\w+=)/gm, '$1'))).toMatchObject({ debug: 'false', name: 'my #1' });
  });
});

test('a folder lists the variables that it maps, and those of each stage', () => {
  const files = {
    'config/default.yml': 'db: { host: a, password: b }',
    'config/production.yml': 'db: { password: !required , ssl: "${env:SSL, 1}" }',
    'config/test.yml': 'db: { host: t }',
    'config/custom-environment-variables.yml':
      'db:\n  host: DB_HOST\n  password: DB_PW\ntags: { __name: TAGS, __format: json }',
  };
  expect(namesIn(files, ['config'], { DB_PW: 'x', TAGS: '{' })).toBe('DB_HOST DB_PW! SSL TAGS');
  expect(listed(files, ['config'])[0].uses).toEqual([expect.objectContaining({ path: 'db.host', line: 2 })]);
});

test('an import that the environment chooses is followed as far as it is known, with a notice', () => {
  const files = {
    'main.yml': '!import/merge [base.yml, "${env:STAGE:-dev}.yml"]',
    'base.yml': 'a: ${env:BASE}',
    'dev.yml': 'a: ${env:DEV}',
    'prod.yml': 'b: ${env:PROD}',
  };
  expect(run(files, ['main.yml'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^main.yml:1:1 .* may lack.*\n$/),
  });
  expect(namesIn(files)).toBe('BASE! DEV! STAGE');
  expect(namesIn(files, ['main.yml'], { STAGE: 'prod' })).toBe('BASE! DEV! PROD! STAGE');
});

test.each(['text', 'dotenv', 'json'])('%s is the same whatever the environment holds, and runs no code', (format) => {
  const main = [
    'a: ${env:S, 1}',
    'b: ${env:X_${env:S}, 2}',
    '${env:S}: { c: !required , d: "${env:D}" }',
    'e: !import/single optional:${env:S}.yml',
    'f: !fill:exit ["${env:${secret(pw)}}"]',
    'g: !required',
  ].join('\n');
  const files = {
    'main.yml': main,
    pw: 'swordfish',
    '.env': 'D=swordfish',
    'data.cjs': 'exports.exit = () => process.exit(9)',
  };
  const cwd = project(files)();
  const args = ['env', 'main.yml', '--format', format, '--env-prefix', 'APP', '--data', 'data.cjs'];
  const full = cli([...args, '--dotenv', '.env'], { cwd, env: { S: 'swordfish', APP__G: 'swordfish', APP__A: '1' } });
  expect(full).toEqual({ ...cli(args, { cwd, env: {} }), status: 0 });
  expect(full.stdout).toContain('APP__G');
  expect(full.stdout).not.toMatch(/swordfish/i);
});

test.each([
  ['a: !import/single gone.yml', 'FILE_NOT_FOUND'],
  ['a: ${env:A, text}', 'BAD_VARIABLE'],
  ['a: !import/single ${env:A:-bad}.yml', 'SYNTAX'],
  ['a: ${self:b}\nb: ${self:a}', 'CYCLE'],
])('%j fails with %s, as the list would be wrong', (main, code) => {
  const result = run({ 'main.yml': main, 'bad.yml': 'a: [' }, ['main.yml']);
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(code) });
});

test('a long chain of references and nested aliases are no trouble', () => {
  const chain = Array.from({ length: 5000 }, (_, n) => `k${n}: \${self:k${n + 1}}`);
  const aliases = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  const main = [...chain, 'k5000: ${env:A, 1}', 'a0: &a0 ["${env:B}"]', ...aliases].join('\n');
  expect(namesIn({ 'main.yml': main })).toBe('A B!');
});

test('a file named env is resolved, and a folder of that name is not', () => {
  expect(run({ env: 'a: 1' }).stdout).toBe('a: 1\n');
  const files = { ...settings({ entry: 'main.yml' }), 'env/pyvenv.cfg': '', 'main.yml': 'a: 1' };
  expect(run(files)).toEqual({ status: 0, stdout: '', stderr: 'No variable is read.\n' });
});

test('a file named graph is resolved too', () => {
  expect(cli(['graph'], { cwd: project({ graph: 'a: 1' })() }).stdout).toBe('a: 1\n');
});
