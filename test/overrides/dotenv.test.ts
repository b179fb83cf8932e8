import { parse } from 'dotenv';
import fc from 'fast-check';
import { loadSync } from '../../src';
import { project } from '../support/project';
import { seeded } from '../support/random';

function loaded(main, text, options = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const value = loadSync(main, { files: { '.env': text }, dotenv: '.env', env: {}, onWarning, ...options });
  return { value, warnings, places: warnings.map(({ code, line }) => `${code} ${line}`) };
}

test('values are what the package dotenv gives', () => {
  const names = ['A', 'B', 'export', 'a.b-c'];
  const piece = fc.constantFrom(
    ...names,
    '=',
    '=',
    ': ',
    ':',
    ' ',
    '\t',
    '\n',
    '\n',
    '\r\n',
    '\r',
    '#',
    '"',
    "'",
    '`',
    '\\',
    '\\n',
    '\\r',
    'x',
    'é',
    '\u00A0',
    '\nA=',
    '\nB="',
    '\nexport A=',
    '${B}',
  );
  const main = JSON.stringify(Object.fromEntries(names.map((name) => [name, `\${env:${name}, undefined}`])));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 25, size: 'max' }), (pieces) => {
      const text = pieces.join('');
      const expected = Object.entries(parse(text)).filter(([name]) => names.includes(name));
      expect(loaded(main, text).value).toEqual(Object.fromEntries(expected));
    }),
    seeded(2000),
  );
});

test.each([
  ['A=s3cr#et99', 's3cr'],
  ['A=#et99', ''],
  ['A=pg://${HOST}/et99', 'pg://${HOST}/et99'],
  ['A="${HOST:-et99}"', '${HOST:-et99}'],
  ['A="C:\\et99\\new"', 'C:\\et99\new'],
])('%s is a warning that shows no value, where the load uses it', (line, value) => {
  const text = `# about it\r\nB=1\r\n${line}`;
  const used = loaded('${env:A}', text);
  expect([used.value, used.places]).toEqual([value, ['ODD_DOTENV 3']]);
  expect(used.warnings[0].message).not.toContain('et99');
  expect(loaded('a: x', text.replace('A=', 'APP__A='), { envPrefix: 'APP' }).places).toEqual(['ODD_DOTENV 3']);
  expect(loaded('${env:B}', text).places).toEqual([]);
  expect(loaded('${env:A}', text, { env: { A: 'real' } }).places).toEqual([]);
});

test.each([
  'A=a # b',
  'A="a#b"',
  "A='${B}#'",
  'A="one\\ntwo"',
  'A=C:\\new',
  'A="C:\\temp"',
  'A=$B',
  'A=a#b\nA=c',
  'A="a\nb c"',
])('%j is no warning', (text) => expect(loaded('${env:A}', text).places).toEqual([]));

test('a skipped line is a warning that does not show it', () => {
  const { places, warnings } = loaded('a: 1', 'A=1\n\nPW hunter2\n  # fine\n$B=2\n');
  expect(places).toEqual(['ODD_DOTENV 3', 'ODD_DOTENV 5']);
  expect(warnings[0].message).not.toContain('hunter2');
});

test('a folder named .env is skipped', () => {
  const at = project({ '.env/bin/activate': '' });
  expect(loadSync("${env:A, 'none'}", { dotenv: at('.env'), env: {} })).toBe('none');
});

test('many blank lines are read', () => {
  expect(loaded('${env:A}', `${'\n'.repeat(200_000)}oops${'\n'.repeat(200_000)}A=1`)).toMatchObject({
    value: '1',
    places: ['ODD_DOTENV 200001'],
  });
});

test("an environment that ignores letter case, as Windows' does, goes on doing so", () => {
  const find = (name) =>
    ['SystemRoot', 'App__Port'].find((one) => one.toUpperCase() === String(name).toUpperCase()) ?? name;
  const env = new Proxy(
    { SystemRoot: 'real', App__Port: '2' },
    {
      get: (target, name) => target[find(name)],
      getOwnPropertyDescriptor: (target, name) => Object.getOwnPropertyDescriptor(target, find(name)),
    },
  );
  const main = '{ a: "${env:SYSTEMROOT}", b: "${env:OTHER}", port: 1 }';
  expect(loaded(main, 'SYSTEMROOT=file\nother=file', { env, envPrefix: 'APP' }).value).toEqual({
    a: 'real',
    b: 'file',
    port: 2,
  });
});
