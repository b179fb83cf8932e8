// What fixtures/cases/misreads.yml cannot say: slips that need a process, a second tool or a real shell.
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { mock } from 'node:test';
import { check, dump, load, loadFile } from '../../src';
import * as boost from '../../src/compat/yaml-boost-sync';
import * as yamlImport from '../../src/compat/yaml-import';
import { checkout, cli, codesOf, command, failure, mainFile, node, project, readingOnly } from '../support/project';
import { seeded } from '../support/random';
import { yaml3 } from '../support/versions';

const onLinux = process.platform === 'linux' ? test : test.skip;

describe('warnings', () => {
  const main = 'mode: 0640\nname: ${evn:X}\nodd: {a:1}\nparts: !!import/merge [empty]';

  test('are listed by check, each with its place', async () => {
    const { problems } = await check(mainFile(main, { 'empty/.keep': '' }));
    expect(problems.map(({ severity, code, line, path }) => [severity, code, line, path].join(' '))).toEqual([
      'warning NUMBER_CHANGED 1 mode',
      'warning VARIABLE_AS_TEXT 2 name',
      'warning ODD_KEY 3 odd.a:1',
      'warning EMPTY_FOLDER 4 parts',
    ]);
  });

  test('are not given by the drop-ins', () => {
    const emit = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    yamlImport.read(mainFile(main, { 'empty/.keep': '' }));
    boost.load(mainFile('a: { b: 0640 }\n<<<: [{ a: }]\nc: ${ opt:x }\nd: {e:1}'));
    expect(emit).not.toHaveBeenCalled();
    emit.mockRestore();
  });

  test("are not given for other tools' ordinary files", async () => {
    const folder = `${checkout}/fixtures/ordinary`;
    for (const name of fs.readdirSync(folder)) {
      expect([name, (await check(`${folder}/${name}`, { unknownTags: 'keep' })).problems]).toEqual([name, []]);
    }
  });

  test('stop at a hundred, as faults do, and the last says so', async () => {
    const { problems } = await check(mainFile('- 007\n- !nope 1\n'.repeat(150)));
    expect(problems).toHaveLength(202);
    expect(
      problems.slice(-2).map(({ severity, code, message }) => [severity, code, /more were left out/.test(message)]),
    ).toEqual([
      ['warning', 'LIMIT', true],
      ['error', 'LIMIT', true],
    ]);
  });
});

onLinux('a glob gives the files that bash gives', async () => {
  const names = ['a', 'b', 'ab', '.a', '_b', 'a.b', '1', '01', '2', 'a+b', '@a', '!a', '-', 'A', '{a}', '[a]'];
  const paths = names.flatMap((name) => [name, `d/${name}`, `d/e/${name}`, `.d/${name}`]);
  const cwd = project(Object.fromEntries(paths.map((name) => [`g/${name}`, JSON.stringify(name)])))('g');
  const piece = fc.constantFrom(
    ...'* * ? a b . + @ [ab] [!a] [^_] [a-b] [[:digit:]] []a] [.] {a,b} {,.} {1..2} {01..02} {a} d/ */ **/ {d,d/e}/'.split(
      ' ',
    ),
  );
  const patterns = fc
    .sample(fc.array(piece, { minLength: 1, maxLength: 3 }), seeded(400))
    .map((pieces) => pieces.join(''))
    .filter(
      (pattern) =>
        /[*?[{]/.test(pattern) &&
        !paths.includes(pattern) &&
        !/(?:^|\/)(?:\.|\{,\.\}){1,2}(?:d\/|\{d|$)/.test(pattern) &&
        !/[^/]\*\*|\*\*\*/.test(pattern),
    );
  const script = patterns
    .map((pattern) => `for f in ${pattern}; do [ -f "$f" ] && printf '%s ' "$f"; done; echo`)
    .join('\n');
  const { stdout } = spawnSync('bash', ['-O', 'globstar', '-O', 'nullglob'], {
    cwd,
    input: script,
    encoding: 'utf8',
    env: { LC_ALL: 'C', PATH: process.env.PATH },
  });
  for (const [index, line] of stdout.split('\n').slice(0, -1).entries()) {
    const ours = await load<string[]>(`!import/sequence "optional:${patterns[index]}"`, { cwd });
    expect([patterns[index], ours.sort()]).toEqual([
      patterns[index],
      [...new Set(line.split(' ').filter(Boolean))].sort(),
    ]);
  }
  expect(stdout.split('\n')).toHaveLength(patterns.length + 1);
});

describe('reading', () => {
  test('a glob may be longer than a file name', async () => {
    const glob = `{${Array.from({ length: 80 }, (_, n) => `name${n}`)}}.yml`;
    expect(await load(`!import/sequence "${glob}"`, { cwd: project({ 'name7.yml': '7' })() })).toEqual([7]);
  });

  test('a loader takes the dotfiles of its kind', async () => {
    const files = { '.env': 'A', '.env.prod': 'B', '.env.json': '"C"' };
    const file = mainFile('[!import/single .env , "${file(.env.prod)}", !import/single .env.json ]', files);
    expect(await loadFile(file, { loaders: { '.env': (text) => ({ text }) } })).toEqual([
      { text: 'A' },
      { text: 'B' },
      'C',
    ]);
  });

  onLinux('~/ is the home folder, within the root', () => {
    const at = project({
      'main.yml': '!import/merge [optional:~/user.yml, ~/*.yaml]',
      '../home/user.yml': 'a: 1',
      '../home/b.yaml': 'b: 2',
    });
    const run = (...args) => cli(['main.yml', ...args], { cwd: at(), env: { HOME: at('../home') } });
    expect(run('--root', at('../home')).stdout).toBe('a: 1\nb: 2\n');
    expect(run().stderr).toContain('OUTSIDE_ROOT');
  });

  test('the command and check take each document, and an import says what to do', async () => {
    const at = project({
      'two.yml': 'a: 1\nb: ${self:a}\n---\n---\na: 2\nb: ${self:a}\n',
      'bad.yml': 'a: 1\n---\nb: ${self:a}',
    });
    expect(cli([at('two.yml')]).stdout).toBe('a: 1\nb: 1\n---\na: 2\nb: 2\n');
    expect(JSON.parse(cli([at('two.yml'), '--format', 'json']).stdout)).toEqual([
      { a: 1, b: 1 },
      { a: 2, b: 2 },
    ]);
    expect((await check(at('bad.yml'))).problems).toMatchObject([{ code: 'VARIABLE_NOT_FOUND', line: 3 }]);
    const { message } = await failure(load('!import/single two.yml', { cwd: at() }));
    expect([message.includes('!import/sequence'), message.includes('loadAll')]).toEqual([true, false]);
  });

  test('a package that exports only to import is found', () => {
    const at = project({
      'main.yml': '["${require(modern):n}", "${require(modern/more)}"]',
      'node_modules/modern/package.json': JSON.stringify({
        type: 'module',
        exports: { '.': { import: './a.js' }, './more': { import: './b.js' } },
      }),
      'node_modules/modern/a.js': 'export const n = 1;',
      'node_modules/modern/b.js': 'export default 2;',
    });
    expect(cli([at('main.yml'), '--allow-code']).stdout).toBe('- 1\n- 2\n');
  });

  test('a source is measured in bytes', async () => {
    expect(await load('ééé', { limits: { fileBytes: 6 } })).toBe('ééé');
    expect(await failure(load('ééé', { limits: { fileBytes: 5 } }))).toMatchObject({ code: 'LIMIT' });
  });

  const outcomes = (prelude, ...loads) => `const { load, loadFile } = require(${JSON.stringify(checkout)}); ${prelude}
    Promise.all([${loads}].map((loading) => loading.catch((error) => error.code))).then((all) => console.log(all.join()))`;

  onLinux('only a relative path needs the working folder', () => {
    const file = mainFile('!import/single a.yml', { 'a.yml': 'found', 'gone/.keep': '' });
    const remove = `require('fs').rmSync(process.env.GONE, { recursive: true }); process.chdir = null;`;
    const script = outcomes(
      remove,
      "load('a')",
      `loadFile(${JSON.stringify(file)})`,
      "loadFile('x.yml')",
      "load('!import/single x.yml')",
    );
    const gone = file.replace('main.yml', 'gone');
    expect(node([project({ 'run.cjs': script })('run.cjs')], { cwd: gone, env: { GONE: gone } }).stdout).toBe(
      'a,found,FILE_UNREADABLE,FILE_UNREADABLE\n',
    );
  });

  test('a runtime may refuse to look above the project', () => {
    const at = project({ 'main.yml': '!import/single a.yml', 'a.yml': 'found', 'far.yml': '!import/single ../x.yml' });
    const script = outcomes('', "loadFile('main.yml')", "loadFile('far.yml', { root: false })");
    const args = [...readingOnly(`${at()}/*`), '-e', script];
    expect(node(args, { cwd: at() }).stdout).toBe('found,FILE_UNREADABLE\n');
  });
});

test('a proxy or a mock gets new only if what it stands for would', async () => {
  class Pool {}
  function plain() {
    return 'called';
  }
  const data = {
    a: new Proxy(plain, {}),
    b: mock.fn(plain),
    c: jest.fn(plain),
    d: new Proxy(Pool, {}),
    e: new Proxy(Number, {}),
  };
  expect(await load('[!fill a, !fill b, !fill c, !fill d, !fill e]', { data })).toEqual([
    'called',
    'called',
    'called',
    expect.any(Pool),
    0,
  ]);
});

describe('writing', () => {
  test.each(['2024_01_15', '1_0.5', '0x_1f', '1_0:30'])('the text %s is read back as text by older readers', (text) => {
    expect(yaml3.load(dump({ [text]: text }))).toEqual({ [text]: text });
    expect(boost.resolve(checkout, boost.dump([text]))).toEqual([text]);
  });

  test.each(['!Sub r/${self:a.${sls:stage}}', "!Sub '{proxy}'", '!Sub ${ssm:/x}-${AWS::Region}'])(
    '%s is written unchanged',
    (input) => {
      expect(cli(['-', '--keep-tags'], { input })).toMatchObject({ status: 0, stdout: `${input}\n` });
    },
  );

  test('a kept tag that cannot be written has a line', () => {
    const file = mainFile('a: 1\nb: !Sub ${env:X}');
    expect(cli([file, '--keep-tags'], { env: { X: '{tick}' } }).stderr).toMatch(/main\.yml:2:4 .*second tag/);
  });

  (process.getuid?.() === 0 ? test : test.skip)('-o as root leaves a file to its owner', () => {
    const at = project({ 'a.yml': 'a: 1', 'out.yml': '' });
    fs.chownSync(at('out.yml'), 1234, 5678);
    cli([at('a.yml'), '-o', at('out.yml')]);
    expect(fs.statSync(at('out.yml'))).toMatchObject({ uid: 1234, gid: 5678, size: 5 });
  });

  onLinux.each(['/dev/stdout >>log', '/dev/stderr 2>>log', '/dev/fd/3 3>>log'])('-o %s appends', (rest) => {
    const at = project({ 'a.yml': 'a: 1', log: 'before\n' });
    spawnSync('sh', ['-c', `"$0" "$1" a.yml -o ${rest}`, process.execPath, command], { cwd: at() });
    expect(fs.readFileSync(at('log'), 'utf8')).toBe('before\na: 1\n');
  });

  test('a regular expression is printed without its control characters', async () => {
    const file = mainFile('a: !!js/regexp "\\e]0;x\\a"');
    for (const args of [
      [file, '--format', 'inspect'],
      ['explain', file, 'a'],
    ])
      expect(cli(args).stdout).toMatch(/^(?:\n|\P{Cc})+$/u);
    expect(codesOf(await check(file))).toEqual([]);
  });
});
