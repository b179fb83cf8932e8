import { pathToFileURL } from 'node:url';
import { ConfigError, getSchema, load, loadAll, loadFile, loadFileSync, loadSync } from '../../src';
import { codesOf, delay, failure, mainFile, project } from '../support/project';

test('a file may be a URL, or relative to cwd', async () => {
  const at = project({ 'conf/main.yml': '!import/single a.yml', 'conf/a.yml': '1' });
  expect(await loadFile(pathToFileURL(at('conf/main.yml')))).toBe(1);
  expect(loadFileSync('conf/main.yml', { cwd: at() })).toBe(1);
});

test('a source may be text or bytes, and imports start at its filename', async () => {
  const filename = mainFile('', { 'a.yml': '1' });
  const bytes = new TextEncoder().encode('!import/single a.yml');
  expect([await load(bytes, { filename }), loadSync(bytes.buffer, { filename })]).toEqual([1, 1]);
});

test('an entry file may be JSON', async () => {
  expect(await loadFile(project({ 'a.json': '{"a": "${opt:x}"}' })('a.json'), { opt: { x: 1 } })).toEqual({ a: 1 });
});

test('a missing entry file is a ConfigError', async () => {
  const file = project({ 'config.yml': '' })('confg.yml');
  expect(await failure(loadFile(file))).toMatchObject({
    code: 'FILE_NOT_FOUND',
    file,
    message: expect.stringContaining('"config.yml"'),
  });
});

test('loadAll gives each document its own self, and reports the faults of all', async () => {
  expect(await loadAll('a: 1\nb: ${self:a}\n---\n---\na: 2\nb: ${self:a}\n---\n')).toEqual([
    { a: 1, b: 1 },
    null,
    { a: 2, b: 2 },
  ]);
  expect(await loadAll('# nothing')).toEqual([]);
  const { problems } = await failure(loadAll('a: ${opt:x}\n---\nb: 1\na: ${opt:y}'));
  expect(problems.map(({ line }) => line)).toEqual([1, 4]);
});

test('a promise in a synchronous load is ASYNC_IN_SYNC, and its rejection is handled', async () => {
  const data = { slow: () => Promise.reject(new Error('late')) };
  expect(() => loadSync('a: 1\nb: !fill slow', { data })).toThrow(
    expect.objectContaining({ code: 'ASYNC_IN_SYNC', line: 2 }),
  );
  await delay(5);
});

test('json lets a repeated key override', async () => {
  expect(await load('a: 1\na: 2', { json: true })).toEqual({ a: 2 });
});

test('merged keys keep the order that js-yaml gives them', async () => {
  expect(Object.keys(await load('z: 0\n<<: [{ b: 1, a: 1 }, { c: 1 }]\na: 2\ny: 3'))).toEqual([
    'z',
    'b',
    'a',
    'c',
    'y',
  ]);
});

describe('an error', () => {
  test('shows the place, the line, a suggestion and the imports', async () => {
    const at = project({
      'config.yml': 'a: 1\nb: 2\nservices: !import/single db.yml',
      'db.yml': '#\n#\ndb:\n  pool: !fill:pg.Pol',
    });
    const error = await failure(loadFile(at('config.yml'), { data: { pg: { Pool: class {} } } }));
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message.split('\n')).toEqual([
      `${at('db.yml')}:4:9 PATH_NOT_FOUND at services.db.pool: "pg.Pol" is not in the data. Did you mean "pg.Pool"?`,
      '  4 |   pool: !fill:pg.Pol',
      '    |         ^',
      `  imported from ${at('config.yml')}:3:11`,
    ]);
    expect(error).toMatchObject({
      name: 'ConfigError',
      importChain: [{ file: at('config.yml'), line: 3, column: 11 }],
    });
  });

  test('keeps what a function threw as its cause', async () => {
    for (const cause of [new Error('boom'), 'text', undefined, Object.create(null)]) {
      const error = await failure(load('!fill fail', { data: { fail: () => Promise.reject(cause) } }));
      expect([error.code, error.cause]).toEqual(['CALL_FAILED', cause]);
    }
  });

  test('lists faults in the order of the text, with each import at its place', async () => {
    const file = mainFile('9: !fill a\n5: !import/single b.yml\n1: !fill c', { 'b.yml': '\n\n\n\nx: !fill b' });
    expect((await failure(loadFile(file, { data: {} }))).problems.map(({ path }) => path)).toEqual(['9', '5.x', '1']);
  });

  test.each([
    ['after items that are only a dash', '-\n-\n- # - -\n- !fill x', 4, 3],
    ['in a pair inside a list', '[1, a: !fill x, 2]', 1, 8],
    ['after a key without a value', '{ a, b: !fill x }', 1, 9],
    ['after an explicit key', '? a\n? b\n: !fill x', 3, 3],
    ['after an anchor and comments', 'a: # one\n  # two\n  &x !fill x', 3, 6],
    ['under an anchored key', '&k a:\n  - b: !fill x', 2, 8],
    ['in the second merge key', '<<: { a: 1 }\n<<: { b: !fill x }', 2, 10],
    ['in a flow mapping inside a block list', '- 1\n- { a: [0, "{x}"] }', 2, 12],
    ['inside a tag on its own line', 'a: !override\n  [1, !fill x]', 2, 7],
    ['in a block scalar', 'a: |\n  text\n  ${opt:x}', 1, 4],
    ['with CR line ends', 'a: 1\rb: 2\rc: !fill x', 3, 4],
    ['after a byte-order mark', '\uFEFFa: !fill x', 1, 4],
  ])('has its line and column %s', async (_, source, line, column) => {
    expect(await failure(load(source, { data: {} }))).toMatchObject({ line, column });
  });

  test('for an unknown tag suggests the nearest, with its path', async () => {
    expect((await failure(load('!fil:db.open'))).message).toContain('Did you mean "!fill:db.open"?');
    expect((await failure(load('!Ref x'))).message).toContain("unknownTags: 'keep'");
  });

  test('for an unquoted variable in brackets says to quote it', async () => {
    const error = await failure(load('a: [${opt:x}]'));
    expect([codesOf(error), error.message]).toEqual([['SYNTAX'], expect.stringContaining('in quotes')]);
  });
});

describe('a warning', () => {
  const warningsOf = async (source) => {
    const warnings = [];
    await load(source, { data: { db: { host: 1 } }, onWarning: (warning) => warnings.push(warning) });
    return warnings;
  };

  test('says to quote a short-hand', async () => {
    expect(await warningsOf('a: {db.host}\nb: {db.none}\nc:\n  db:\nd: { db: null }')).toMatchObject([
      { code: 'UNQUOTED_SHORTHAND', line: 1, column: 4, path: 'a', message: expect.stringContaining('"{db.host}"') },
    ]);
  });

  test("of js-yaml's is passed on only to onWarning", async () => {
    const emit = jest.spyOn(process, 'emitWarning').mockImplementation();
    expect(await warningsOf('%ODD\n---\na: 1')).toMatchObject([{ code: 'YAML_WARNING' }]);
    await load('%ODD\n---\na: {n}', { data: { n: 1 } });
    expect(emit.mock.calls).toEqual([[expect.stringContaining('UNQUOTED_SHORTHAND'), 'ConfigWarning']]);
    emit.mockRestore();
  });
});

test.each([
  [{ alowCode: true }, 'There is no option "alowCode". Did you mean "allowCode"?'],
  [{ limits: { dept: 1 } }, 'Did you mean "limits.depth"?'],
  [{ limits: { depth: 0 } }, '"limits.depth" must be'],
  [{ allowCode: 'no' }, '"allowCode" must be true or false'],
  [{ root: true }, '"root" must be'],
  [{ ext: '.yml' }, '"ext" must be'],
  [{ tags: { secret: String } }, '"tags" must be'],
  [{ validate: {} }, '"validate" must be'],
  ['text', 'The options must be an object'],
])('the options %j are a TypeError', async (options, message) => {
  expect(await failure(load('1', options))).toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(message),
  });
  expect(() => getSchema({}, options)).toThrow(message);
});

test('a source or file of the wrong type is a TypeError', async () => {
  await expect(load(undefined)).rejects.toThrow('The source must be a string or bytes');
  await expect(loadFile({})).rejects.toThrow('The file must be a path');
});
