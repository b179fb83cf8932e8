// Files as people really save and name them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { load, loadFile } from '../../src';
import { cli, failure, mainFile, project } from '../support/project';

const TEXT = 'name: café 😀\nlines: |\n  one\n  two\nstage: ${opt:stage, "dev"}\n';
const VALUE = { name: 'café 😀', lines: 'one\ntwo\n', stage: 'dev' };

function utf32(text, order) {
  const points = [...text].map((char) => char.codePointAt(0));
  const bytes = Buffer.alloc(points.length * 4);
  points.forEach((point, index) => bytes[`writeUInt32${order}`](point, index * 4));
  return bytes;
}

const encoders = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-32LE': (text) => utf32(text, 'LE'),
  'UTF-32BE': (text) => utf32(text, 'BE'),
};

const ordinary = [
  ...Object.entries(encoders).flatMap(([name, encode]) => [
    [name, encode(TEXT)],
    [`${name} with a byte-order mark`, encode(`\uFEFF${TEXT}`)],
  ]),
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['no last newline', TEXT.trimEnd()],
  ['a leading ---', `# note\n---\n${TEXT}`],
  ['a %YAML line', `%YAML 1.2\n---\n${TEXT}`],
  ['a trailing ---', `${TEXT}---\n# the end\n`],
  ['a trailing ...', `${TEXT}...`],
];

test.each(ordinary)('%s gives the result of a clean file, by every way in', async (_, content) => {
  const at = project({ 'a.yml': content, 'main.yml': '[!import/single a.yml, "${file(a.yml)}"]' });
  expect(await loadFile(at('a.yml'))).toEqual(VALUE);
  expect(await loadFile(at('main.yml'))).toEqual([VALUE, VALUE]);
  expect(await load(Buffer.from(content))).toEqual(VALUE);
  expect(JSON.parse(cli(['-', '--format', 'json'], { input: Buffer.from(content) }).stdout)).toEqual(VALUE);
});

test.each(Object.entries(encoders))('JSON and text in %s are decoded too', async (_, encode) => {
  const file = mainFile('[!import/single a.json, !import/text a.txt]', {
    'a.json': encode('\uFEFF{"é": 1}'),
    'a.txt': encode('\uFEFFé\r\n'),
  });
  expect(await loadFile(file)).toEqual([{ é: 1 }, 'é\r\n']);
});

test.each(['', '\n', '# only\n# comments', '---\n', '---\n...\n', '\uFEFF'])('the file %j is null', async (content) => {
  expect(await loadFile(mainFile(content))).toBeNull();
});

test('names may have spaces, accents and @, be absolute, or have backslashes', async () => {
  const at = project({ 'my parts/données @2.yml': '1', [`my parts/${'é'.normalize('NFD')}.yml`]: '2' });
  const source = [
    '!import/single my parts/données @2.yml',
    `!import/single ${at('my parts/données @2.yml')}`,
    '!import/single .\\my parts\\données @2.yml',
    '${file(my parts\\données @2.yml)}',
    '!import/merge my parts\\d*.yml',
    '!import/single my parts/é.yml',
  ];
  expect(await load(source.map((line) => `- ${line}\n`).join(''), { cwd: at() })).toEqual([1, 1, 1, 1, 1, 2]);
});

test('a project may be reached through a link, to it or into it', async () => {
  const at = project({
    'conf/main.yml': '[!import/single ../shared.yml, !import/sequence parts]',
    'conf/parts/a.yml': '2',
    'shared.yml': '1',
    '../to': { link: 'project' },
    '../into': { link: 'project/conf' },
  });
  expect(await loadFile(at('../to/conf/main.yml'))).toEqual([1, [2]]);
  expect(await loadFile(at('../into/main.yml'))).toEqual([1, [2]]);
});

describe('an ambiguous file names the cause and the line', () => {
  test.each([
    ['Windows-1252', Buffer.from('a: 1\nb: caf\xe9\nc: 3', 'latin1'), 'ENCODING', 2, 'not UTF-8'],
    ['UTF-8 that is cut short', Buffer.from('a: 1\nb: é').subarray(0, -1), 'ENCODING', 2, 'not UTF-8'],
    ['broken UTF-16', Buffer.from('\uFEFFa: 1\nb: \uD800x', 'utf16le'), 'ENCODING', 2, 'not UTF-16LE'],
    ['broken UTF-32', utf32('a: 1\nb: \uD800', 'BE'), 'ENCODING', 2, 'not UTF-32BE'],
    ['a tab before a key', 'a:\n\tb: 1\n\tc: 2', 'SYNTAX', 2, 'tab'],
    ['a tab before a later key', 'a:\n  b: 1\n\tc: 2', 'SYNTAX', 3, 'tab'],
    ['a tab before an item', 'a:\n\t- 1\n\t- 2', 'SYNTAX', 2, 'tab'],
    ['a no-break space', 'a: 1\nb:\u00A02', 'SYNTAX', 2, 'no-break space'],
    ['a no-break space after the first key', '# c\na:\u00A01\n\nb: 2', 'SYNTAX', 2, 'no-break space'],
    ['a no-break space after a nested key', 'a:\n  b:\u00A01\n  c: 2', 'SYNTAX', 2, 'no-break space'],
    ['a no-break space after a key, between others', 'a: 1\nb:\u00A02\nc: 3', 'SYNTAX', 2, 'no-break space'],
    ['a no-break space after a dash', 'a:\n  - 1\n  -\u00A02\n  - 3', 'SYNTAX', 3, 'no-break space'],
    ['a code fence', '```yaml\na: 1\n```', 'SYNTAX', 1, 'Markdown'],
    ['a second document', 'a: 1\n---\nb: 2', 'SYNTAX', 3, 'second document'],
  ])('%s', async (_, content, code, line, words) => {
    const at = project({ 'a.yml': content, 'main.yml': '\n\n\nx: !import/single a.yml' });
    const expected = { code, line, message: expect.stringContaining(words) };
    expect(await failure(loadFile(at('a.yml')))).toMatchObject({ ...expected, file: at('a.yml') });
    expect(await failure(loadFile(at('main.yml')))).toMatchObject({
      ...expected,
      file: at('a.yml'),
      path: 'x',
      importChain: [{ line: 4 }],
    });
    expect(await failure(load(Buffer.from(content)))).toMatchObject(expected);
  });

  test.each([
    ['{\n  "a": 1,\n}', 3, 'a comma stands after the last item'],
    ['{\n  // note\n}', 2, 'no comments'],
  ])('the JSON %j', async (content, line, words) => {
    const error = await failure(loadFile(project({ 'a.json': content })('a.json')));
    expect(error).toMatchObject({ code: 'SYNTAX', line, message: expect.stringContaining(words) });
  });

  test('a folder given to single', async () => {
    const error = await failure(loadFile(mainFile('a: 1\nb: !import/single parts', { 'parts/a.yml': '' })));
    expect(error).toMatchObject({ code: 'FILE_UNREADABLE', line: 2, message: expect.stringContaining('is a folder') });
  });
});

// Elsewhere file names ignore letter case, or there are no named pipes.
(process.platform === 'linux' ? describe : describe.skip)('on Linux', () => {
  test('a name that differs only in letter case is named, even when it is optional', async () => {
    const cwd = project({ 'Parts/DB.yml': '1' })();
    const message = expect.stringContaining('"Parts/DB.yml" differs from it only in letter case');
    expect(await failure(load('!import/single parts/db.yml', { cwd }))).toMatchObject({
      code: 'FILE_NOT_FOUND',
      message,
    });
    const onWarning = jest.fn();
    expect(await load('!import/single optional:parts/db.yml', { cwd, onWarning })).toBeNull();
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'LETTER_CASE', message }]]);
  });

  test('a named pipe, a device or a loop of links is FILE_UNREADABLE', async () => {
    const at = project({ 'parts/a.yml': '1', 'loop.yml': { link: 'loop.yml' } });
    execFileSync('mkfifo', [at('parts/pipe.yml')]);
    for (const source of [
      '!import/single parts/pipe.yml',
      '!import/merge parts',
      '!import/text /dev/zero',
      '${file(loop.yml), 1}',
    ]) {
      expect(await failure(load(source, { cwd: at(), root: false }))).toMatchObject({ code: 'FILE_UNREADABLE' });
    }
    expect(await failure(loadFile(at('parts/pipe.yml')))).toMatchObject({ code: 'FILE_UNREADABLE' });
  });
});

test('a file is read whole from a mount that gives it a line at a time', async () => {
  const file = mainFile('a: 1\nb: 2\nc: 3\n');
  const { readSync } = fs;
  const spy = jest.spyOn(fs, 'readSync');
  spy.mockImplementation((descriptor, buffer, offset, length, position) =>
    readSync(descriptor, buffer, offset, Math.min(length, 5), position),
  );
  expect(await loadFile(file).finally(() => spy.mockRestore())).toEqual({ a: 1, b: 2, c: 3 });
});

test('a loop of folder links ends, and gives each file once', async () => {
  const cwd = project({ 't/a.yml': '1', 't/sub/b.yml': '2', 't/sub/up': { link: '..' }, 't/self': { link: '.' } })();
  const source = '[!import/payload { paths: t, recursive: true, strategy: sequence }, !import/sequence "t/**/*.yml"]';
  expect(await load(source, { cwd })).toEqual([
    [1, 2],
    [1, 2],
  ]);
});
