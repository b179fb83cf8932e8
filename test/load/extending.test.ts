import { load, loadFile } from '../../src';
import { delay, failure, mainFile } from '../support/project';
import { yaml4, yaml5 } from '../support/versions';

test('a tag gets its resolved content and its place, and may be async', async () => {
  const file = mainFile('a:\n  b: !seen { n: "{n}", l: ["${opt:x}"] }\n  c: !seen');
  const seen = (value, context) => delay(1, { value, ...context });
  const { a } = await loadFile(file, { data: { n: 1 }, opt: { x: 2 }, tags: { '!seen': seen } });
  expect(a.b).toEqual({ value: { n: 1, l: [2] }, file, path: 'a.b', opt: { x: 2 }, signal: undefined });
  expect(a.c.value).toBe('');
});

test('a tag runs once for its aliases, and not at all when it is replaced', async () => {
  const run = jest.fn(() => ({}));
  const { a, b, c } = await load('a: &a !make\nb: *a\nc: { <<: { k: !make x }, k: 1 }', { tags: { '!make': run } });
  expect([a === b, c, run.mock.calls.length]).toEqual([true, { k: 1 }, 1]);
});

test('a source gets its address and typed parameters', async () => {
  const source = '${ssm(eu, 2, true, "a, b", 007, ${opt:list}):/app/${opt:stage}}';
  const result = await load(source, { opt: { stage: 'dev', list: [1] }, sources: { ssm: (request) => request } });
  expect(result).toEqual({ address: '/app/dev', parameters: ['eu', 2, true, 'a, b', '007', [1]] });
});

test('a source that gives undefined falls through, and one that throws does not', async () => {
  const sources = { none: () => delay(1), bad: () => Promise.reject(new Error('refused')) };
  expect(await load('${none:a, none:b, 3}', { sources })).toBe(3);
  expect(await failure(load('${none:a}', { sources }))).toMatchObject({ code: 'VARIABLE_NOT_FOUND' });
  expect(await failure(load('${bad:a, 3}', { sources }))).toMatchObject({
    code: 'CALL_FAILED',
    message: expect.stringContaining('refused'),
  });
});

test('what a tag or source gives is a value', async () => {
  const give = () => ({ a: '{n}', b: '${opt:x}', c: { $fill: 'n' } });
  const options = { data: { n: 1 }, tags: { '!give': give }, sources: { give } };
  expect(await load('[!give "", "${give:x}"]', options)).toEqual([give(), give()]);
});

test('a tag or source takes the place of a built-in one of its name', async () => {
  expect(await load('[!fill x, "${env:A}"]', { tags: { '!fill': () => 1 }, sources: { env: () => 2 } })).toEqual([
    1, 2,
  ]);
});

test("a loader's result is configuration, and is parsed once", async () => {
  const file = mainFile('- !import/single a.INI\n- !import/merge [a.INI, b.yml]\n- ${file(a.INI):host}', {
    'a.INI': 'host=${opt:host}',
    'b.yml': 'port: 1',
  });
  const ini = jest.fn((text) => delay(1, Object.fromEntries([text.split('=')])));
  expect(await loadFile(file, { opt: { host: 'h' }, loaders: { '.ini': ini } })).toEqual([
    { host: 'h' },
    { host: 'h', port: 1 },
    'h',
  ]);
  expect(ini.mock.calls).toEqual([['host=${opt:host}', file.replace('main.yml', 'a.INI')]]);
});

test('a loader that throws is CALL_FAILED at the import', async () => {
  const file = mainFile('a: 1\nb: !import/single a.ini', { 'a.ini': '?' });
  expect(await failure(loadFile(file, { loaders: { '.ini': (text) => JSON.parse(text) } }))).toMatchObject({
    code: 'CALL_FAILED',
    file,
    line: 2,
  });
});

describe('a name that version 1.0 left free', () => {
  const join = (parts) => parts.join('');
  const list = { identify: () => false, create: () => [], addItem: (all, item) => void all.push(item), finalize: join };
  test.each([
    { tags: { '!concat': join } },
    {
      yaml: yaml4,
      baseSchema: yaml4.CORE_SCHEMA.extend(new yaml4.Type('!concat', { kind: 'sequence', construct: join })),
    },
    { yaml: yaml5, baseSchema: yaml5.CORE_SCHEMA.withTags([yaml5.defineSequenceTag('!concat', list)]) },
  ])("is still the user's own (%#)", async (options) => {
    expect(await load('!concat [a, b]', options)).toBe('ab');
  });

  test('is still kept, where its content is not ours', async () => {
    const result = await load('[!concat [a, b], !patch [1], !concat [[a], [b]]]', { unknownTags: 'keep' });
    expect(result).toEqual([{ tag: '!concat', value: ['a', 'b'] }, { tag: '!patch', value: [1] }, ['a', 'b']]);
  });
});
