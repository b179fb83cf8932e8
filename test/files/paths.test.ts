// Folders as people name them, and processes as operators confine them.
import fs from 'node:fs';
import { load, loadFile } from '../../src';
import { cli, command, failure, node, project, readingOnly } from '../support/project';

const onPosix = process.platform === 'win32' ? test.skip : test;

describe.each(['NFC', 'NFD'])('in a folder named José, stored as %s', (stored) => {
  describe.each(['NFC', 'NFD'])('and written as %s', (written) => {
    const home = '../José'.normalize(stored);
    const at = project({ [`${home}/conf/a.yml`]: 'a: 1', [`${home}/conf/${'é'.normalize('NFD')}.txt`]: 'accent' });
    const options = { cwd: at(home), opt: { dir: at('../José/conf').normalize(written) } };

    test.each([
      ['!import/merge ${opt:dir}/*.yml', { a: 1 }],
      ['!import/single ${opt:dir}/a.yml#a', 1],
      ['!import/single optional:${opt:dir}/none.yml', null],
      ['${file(${opt:dir}/none.yml), 2}', 2],
      ['!import/text ${opt:dir}/é.txt', 'accent'],
    ])('%s is inside the root', async (source, value) => {
      expect(await load(source, options)).toEqual(value);
    });

    test.each([
      ['!import/single ${opt:dir}/none.yml', 'FILE_NOT_FOUND'],
      ['!import/single optional:${opt:dir}/../../é.yml', 'OUTSIDE_ROOT'],
    ])('%s is %s', async (source, code) => {
      expect(await failure(load(source, options))).toMatchObject({ code });
    });
  });
});

describe.each(['app [1]', '{a,b}', '[x]/[y]', '{1}{2}{3}{4}{5}{6}{7}'])('the folder %s', (dir) => {
  const lookalikes = { 'app 1/a.yml': 'wrong', 'app 1/b.yml': 'wrong', 'a/b.yml': 'wrong', 'x/y/b.yml': 'wrong' };
  const at = project({
    [`${dir}/a.yml`]: 'right',
    [`${dir}/inner/package.json`]: '{}',
    [`${dir}/inner/c.yml`]: 'c',
    ...lookalikes,
  });
  const options = { cwd: at(), opt: { dir } };

  test.each([
    ['${opt:dir}/*.yml', ['right']],
    ['optional:${opt:dir}/*.yml', ['right']],
    ['${opt:dir}\\*.yml', ['right']],
    ['${opt:dir}/*/c.yml', ['c']],
    ['optional:${opt:dir}/b.yml', []],
  ])('is no glob in %s', async (path, value) => {
    expect(await load(`!import/sequence ${path}`, options)).toEqual(value);
  });

  test('is no glob above the root either', async () => {
    const root = at(`${dir}/inner`);
    expect(await load('!import/sequence ${opt:root}/*.yml', { cwd: root, root, opt: { root } })).toEqual(['c']);
  });
});

test('brackets are a glob where no such folder exists, and after a wildcard match both ways', async () => {
  const cwd = project({ 'v1/a.yml': '1', 'v2/a.yml': '2', 'pages/[id]/a.yml': '3' })();
  expect(await load("!import/sequence ['v[12]/*.yml', '*/[id]/a.yml']", { cwd })).toEqual([1, 2, 3]);
});

describe('OUTSIDE_ROOT says how the root was chosen', () => {
  const main = '!import/single ../../far.yml';
  const at = project({ 'conf/main.yml': main, '../deployed/conf/main.yml': main });
  const messageOf = async (file, options?) => (await failure(loadFile(at(file), options))).message;

  test('by a package.json, by the lack of one, or by the option', async () => {
    expect(await messageOf('conf/main.yml')).toContain('the outermost folder with a package.json or .git');
    expect(await messageOf('../deployed/conf/main.yml')).toContain(
      "the entry file's folder, as no package.json or .git",
    );
    expect(await messageOf('conf/main.yml', { root: at() })).toContain('The option root, or --root, chose it');
  });

  test('for a folder as the entry', () => {
    const cwd = project({ '../deployed/conf/default.yml': main })('../deployed');
    expect(cli(['conf'], { cwd }).stderr).toContain('the entry folder, as no package.json or .git');
  });

  test('in the command', () => {
    const run = (...args) => cli(['conf/main.yml', ...args], { cwd: at('../deployed') }).stderr;
    expect(run()).toMatch(/as no package.json .* The command adds the working folder/);
    expect(run('--root', '.')).toContain('The option root, or --root, chose it');
  });
});

describe('a path in the home folder, outside the root', () => {
  const run = (main) => {
    const at = project({ 'main.yml': main, '../home/there.yml': 'hunter2' });
    const env = { HOME: at('../home'), USERPROFILE: at('../home') };
    const { stdout } = cli(['check', 'main.yml', '--format', 'json'], { cwd: at(), env });
    const problems = JSON.parse(stdout).problems.map(({ severity, code, line }) => `${severity} ${code} ${line}`);
    return { problems, result: () => JSON.parse(cli(['main.yml', '--format', 'json'], { cwd: at(), env }).stdout) };
  };

  test('counts as missing where it may be, with a warning, whether it exists or not', () => {
    const lines = [
      '- !import/single optional:~/there.yml',
      '- !import/single optional:~/gone.yml',
      '- !import/sequence optional:~/*.yml',
      '- !import/text optional:~\\there.yml#a',
      '- ${file(~/there.yml), 1}',
      '- ${file(~/gone.yml):a, 2}',
    ];
    const { problems, result } = run(lines.join('\n'));
    expect(problems).toEqual(lines.map((_, n) => `warning OUTSIDE_ROOT ${n + 1}`));
    expect(result()).toEqual([null, null, [], null, 1, 2]);
  });

  test('is one error where it is needed', () => {
    const lines = ['- !import/single ~/there.yml', '- !import/merge ~/*.yml', '- ${file(~/there.yml)}'];
    expect(run(lines.join('\n')).problems).toEqual(lines.map((_, n) => `error OUTSIDE_ROOT ${n + 1}`));
  });
});

describe("under Node's permissions", () => {
  onPosix.each([
    ['the folder', 'out/*'],
    ['only the file', 'out/a.yml'],
  ])('-o replaces a file and keeps its mode, when %s may be written', (_, allowed) => {
    const at = project({ 'main.yml': 'a: 1', 'out/a.yml': 'old' });
    fs.chmodSync(at('out/a.yml'), 0o640);
    const flags = [...readingOnly(at('*')), `--allow-fs-write=${at(allowed)}`];
    const { status } = node([...flags, command, 'main.yml', '-o', 'out/a.yml'], { cwd: at() });
    expect([status, fs.readFileSync(at('out/a.yml'), 'utf8'), fs.readdirSync(at('out'))]).toEqual([
      0,
      'a: 1\n',
      ['a.yml'],
    ]);
    expect(fs.statSync(at('out/a.yml')).mode & 0o777).toBe(0o640);
  });

  test('-o makes a new file, and fails where it may not write', () => {
    const at = project({ 'main.yml': 'a: 1', 'out/.keep': '' });
    const flags = [...readingOnly(at('*')), `--allow-fs-write=${at('out/*')}`];
    const write = (file) => node([...flags, command, 'main.yml', '-o', file], { cwd: at() }).status;
    expect([write('out/new/a.yml'), fs.readFileSync(at('out/new/a.yml'), 'utf8')]).toEqual([0, 'a: 1\n']);
    expect([write('a.yml') === 0, fs.existsSync(at('a.yml'))]).toEqual([false, false]);
  });
});

test.each([
  ['[[:digit:]].yml', ['1']],
  ['[!a-c].yml', ['1', ']', 'z']],
  ['[]a].yml', [']', 'a']],
  ['optional:[z-a].yml', []],
  ['[a*.yml', ['[a']],
])('the glob %s gives %j', async (glob, names) => {
  const cwd = project(Object.fromEntries(['1', 'a', 'z', ']', '[a'].map((name) => [`${name}.yml`, `"${name}"`])))();
  expect(await load(`!import/sequence '${glob}'`, { cwd })).toEqual(names);
});

test('a path that is left out by undefined counts as a missing optional file', async () => {
  const source = `
    - !import/sequence [a.yml, '\${env:EXTRA, undefined}']
    - !import/sequence \${env:EXTRA, undefined}
    - !import/single \${env:EXTRA, undefined}`;
  expect(await load(source, { cwd: project({ 'a.yml': '1' })(), env: {} })).toEqual([[1], [], null]);
});

test.each([
  ['{08..10}', ['08', '09', '10']],
  ['{10..8..2}', ['10', '8']],
  ['{a..b}', ['a', 'b']],
  ['{a,{0,1}0}', ['10', 'a']],
  ['{,0}8', ['08', '8']],
])('the braces %s give %j', async (braces, names) => {
  const files = ['08', '09', '10', '8', '9', 'a', 'b', 'c'].map((name) => [`${name}.yml`, `"${name}"`]);
  expect(await load(`!import/sequence '${braces}.yml'`, { cwd: project(Object.fromEntries(files))() })).toEqual(names);
});
