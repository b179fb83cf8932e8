import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { checkout, cli, command, project } from '../support/project';

const at = project({
  'main.yml': 'stage: ${opt:stage, "dev"}\nparts: !import/merge parts',
  'parts/a.yml': 'a: 1',
  'parts/b.raml': 'b: 2',
  'calls.yml': 'n: "{n}"',
  'live.yml': 'db:\n  pool: !fill Pool',
  'broken.yml': 'a: !fill nowhere\nb: ${opt:none}',
  'secret.yml': 'url: pg://${env:PASSWORD}@db',
  'default.mjs': 'export default { n: 1 };',
  'named.mjs': 'await 0; export const n = 2; export class Pool { timer = setInterval(() => {}, 1000); }',
  'common.cjs': 'module.exports = { n: 3, never: () => new Promise(() => {}), fail(text) { throw new Error(text); } };',
  'options.mjs': 'export default { tags: { "!up": (text) => text.toUpperCase() } };',
  'script.yml': 'db: { port: 1, url: "a: ${env:A, 1}" }\nname: !up a\nserver: !fill nowhere',
  'a.env': 'A=2\nAPP__DB__PORT=3',
  show: 'a file',
  'data.yml': 'n: 4',
  'data.json': '{ "n": 5 }',
  '../outside.yml': 'far',
});
const run = (args, options = {}) => cli(args.split(' ').filter(Boolean), { cwd: at(), ...options });

test.each([
  ['main.yml', 'stage: dev\nparts:\n  a: 1\n'],
  ['-i main.yml -e yml,raml --opt stage=a=b', 'stage: a=b\nparts:\n  a: 1\n  b: 2\n'],
  ['parts/a.yml --format json', '{\n  "a": 1\n}\n'],
  ['parts/a.yml --format inspect', '{ a: 1 }\n'],
  ['main.yml --set stage=x --set parts.a=2', 'stage: x\nparts:\n  a: 2\n'],
  ['get script.yml name --options options.mjs', 'A\n'],
  ['get script.yml db.url --keep-tags --dotenv a.env', 'a: 2\n'],
  ['get script.yml db --keep-tags --dotenv a.env --env-prefix APP', "port: 3\nurl: 'a: 2'\n"],
  ['get main.yml parts --format json', '{\n  "a": 1\n}\n'],
  ['show', 'a file\n'],
  ...['default.mjs', 'named.mjs', 'common.cjs', 'data.yml', 'data.json'].map((file, n) => [
    `calls.yml --data ${file}`,
    `'n': ${n + 1}\n`,
  ]),
])('yaml-fill %s', (args, stdout) => {
  expect(run(args)).toEqual({ status: 0, stdout, stderr: '' });
});

test.each([
  ['--keep-tags', '!Ref a', '!Ref a\n', 'UNKNOWN_TAG'],
  ['--allow-code', '!import/single named.mjs#n', '2\n', 'CODE_NOT_ALLOWED'],
  ['--root . --root ..', '!import/single ../outside.yml', 'far\n', 'OUTSIDE_ROOT'],
])('%s permits %s', (flags, input, stdout, code) => {
  expect(run(`- ${flags}`, { input })).toMatchObject({ status: 0, stdout });
  expect(run('-', { input })).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(code) });
});

test('the working folder is added to the root', () => {
  const loose = project({ '../loose/conf/main.yml': '!import/single ../a.yml', '../loose/a.yml': '1' });
  expect(run('conf/main.yml', { cwd: loose('../loose') }).stdout).toBe('1\n');
  expect(run('main.yml', { cwd: loose('../loose/conf') }).stderr).toContain('OUTSIDE_ROOT');
});

test('faults go to standard error, with status 1; -c gives one line each', () => {
  expect(run('broken.yml')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('  2 | b: ${opt:none}\n'),
  });
  expect(run('broken.yml -c').stderr).toMatch(
    /^broken.yml:1:4 PATH_NOT_FOUND .*\nbroken.yml:2:4 VARIABLE_NOT_FOUND .*\n$/,
  );
});

test('-t shows where a function failed, but not the secret that it named', () => {
  const { stderr } = run('- -t --data common.cjs', { input: '!fill:fail ${env:S}', env: { S: 'hunter2' } });
  expect(stderr).toMatch(/at .*common\.cjs:1/);
  expect(stderr).not.toContain('hunter2');
});

test.each([
  ['', 'Name a file'],
  ['main.yml --alow-code', '"--allow-code"'],
  ['chek main.yml', '"check"'],
  ['main.yml --format toml', '--format takes'],
  ['main.yml --opt stage', 'name=value'],
  ['main.yml -o', 'argument missing'],
  ['main.yml --data gone.js', 'no file'],
  ['explain main.yml', 'a key path'],
  ['get main.yml', 'a key path'],
  ['main.yml --set stage', 'key=text'],
  ['main.yml --strict', 'goes with check'],
  ['main.yml --options default.mjs', 'no option "n"'],
])('the wrong call %j has status 2', (args, words) => {
  expect(run(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
});

test('a value that the format cannot hold names its key, and inspect shows it and exits', () => {
  for (const format of ['yaml', 'json']) {
    const stderr = expect.stringMatching(/db\.pool.*--format inspect/);
    expect(run(`live.yml --data named.mjs --format ${format}`)).toEqual({ status: 1, stdout: '', stderr });
  }
  expect(run('- --format json', { input: 'a: .inf' }).status).toBe(1);
  expect(run('live.yml --data named.mjs --format inspect')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('pool: Pool {'),
  });
});

test('a promise that never settles is a failure', () => {
  expect(run('- --data common.cjs', { input: '!fill never' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('never settled'),
  });
});

test.each(['yaml', 'json', 'inspect'])('%s output holds no control character', (format) => {
  expect(run(`- --format ${format}`, { input: '"\\e\\x9b": "\\e[2J\\x9b\\x7f"' }).stdout).toMatch(/^(?:\n|\P{Cc})+$/u);
});

test('-v and -h', () => {
  expect(run('-v').stdout).toBe(`${JSON.parse(fs.readFileSync(`${checkout}/package.json`, 'utf8')).version}\n`);
  const lines = run('--help').stdout.trimEnd().split('\n');
  expect([lines.length <= 24, lines.every((line) => line.length <= 80), lines.at(-1)]).toEqual([
    true,
    true,
    expect.stringContaining('yaml-fill explain'),
  ]);
});

test.each(['get', 'check', 'explain'])('%s has a help of its own, which fits a screen', (name) => {
  expect(run(`${name} --help`).stdout).toMatch(new RegExp(`^(?=Usage: yaml-fill ${name} )(?:.{1,80}\\n){3,24}$`));
});

describe('-o', () => {
  test('makes missing folders, and takes JSON from the name', () => {
    expect(run('parts/a.yml -o out/deep/a.json')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(fs.readFileSync(at('out/deep/a.json'), 'utf8')).toBe('{\n  "a": 1\n}\n');
  });

  test('replaces a file in one step, through a link, and keeps its mode', () => {
    const out = project({ 'real.yml': 'old', 'link.yml': { link: 'real.yml' } });
    fs.chmodSync(out('real.yml'), 0o640);
    const reader = fs.openSync(out('real.yml'), 'r');
    run(`parts/a.yml -o ${out('link.yml')}`);
    expect([fs.readFileSync(reader, 'utf8'), fs.readFileSync(out('real.yml'), 'utf8')]).toEqual(['old', 'a: 1\n']);
    expect(fs.statSync(out('real.yml')).mode & 0o777).toBe(0o640);
    expect(fs.readdirSync(out())).toEqual(['link.yml', 'package.json', 'real.yml']);
    fs.closeSync(reader);
  });

  test('leaves the old file whole when the run fails', () => {
    const out = project({ 'a.yml': 'old' })('a.yml');
    expect([run(`broken.yml -o ${out}`).status, run(`live.yml --data named.mjs -o ${out}`).status]).toEqual([1, 1]);
    expect(fs.readFileSync(out, 'utf8')).toBe('old');
  });
});

test('a closed pipe is no crash', async () => {
  const child = spawn(process.execPath, [command, '-']);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.destroy();
  child.stdin.end('- a line of text\n'.repeat(20_000));
  expect([(await once(child, 'close'))[0], stderr]).toEqual([0, '']);
});

test('check starts each problem with its place, and has JSON for CI', () => {
  expect(run('check main.yml calls.yml')).toEqual({
    status: 0,
    stdout: '',
    stderr: '0 errors and 0 warnings in 3 files.\n',
  });
  expect(run('check broken.yml')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^broken\.yml:2:4 VARIABLE_NOT_FOUND/),
  });
  expect(JSON.parse(run('check broken.yml --data data.yml --format json').stdout)).toMatchObject({
    problems: [{ code: 'PATH_NOT_FOUND', file: at('broken.yml'), line: 1, column: 4 }, { code: 'VARIABLE_NOT_FOUND' }],
    files: [at('broken.yml')],
  });
});

test('explain masks the environment, unless --reveal is given', () => {
  const env = { PASSWORD: 'hunter2' };
  expect(run('explain secret.yml url', { env }).stdout).toMatch(/^url = '\*\*\*'\n {2}secret\.yml:1:6 {2}sets pg:/);
  expect(JSON.parse(run('explain secret.yml url --reveal --format json', { env }).stdout).value).toBe(
    'pg://hunter2@db',
  );
});

// `script` gives the command a terminal.
const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;
(hasScript ? test : test.skip)('colour is used on a terminal, unless NO_COLOR is set', () => {
  const onTerminal = (env) =>
    spawnSync('script', ['-qc', `"${process.execPath}" "${command}" broken.yml`, '/dev/null'], {
      cwd: at(),
      env: { PATH: process.env.PATH, TERM: 'xterm', ...env },
      encoding: 'utf8',
    }).stdout;
  expect(onTerminal({})).toContain('\x1b[31m');
  expect(onTerminal({ NO_COLOR: '1' })).toMatch(/^broken\.yml:1:4 PATH_NOT_FOUND/);
});
