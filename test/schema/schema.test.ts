import { getSchema, load, loadFile, resolve, resolveSync } from '../../src';
import { codesOf, failure, mainFile, project } from '../support/project';
import { versions, yaml3, yaml4, yaml5 } from '../support/versions';

describe.each(versions)('getSchema for js-yaml %i', (_, yaml) => {
  const parse = (source, data?, options?) => {
    const schema = getSchema(data, { ...options, yaml });
    return { schema, document: yaml.load(source, { schema }) };
  };

  test('parsing reads and calls nothing', () => {
    const tick = jest.fn();
    const { document } = parse('a: !fill tick\nb: !import/single gone.yml\nc: "{tick}"', { tick });
    expect(JSON.parse(JSON.stringify(document))).toMatchObject({
      a: { tag: '!fill', content: 'tick' },
      b: { tag: '!import/single', content: 'gone.yml' },
    });
    expect(tick).not.toHaveBeenCalled();
  });

  test('thunks remember their schema', async () => {
    const { document } = parse('a: !fill n\nb: "{n}"\nc: ${opt:x}', { n: 1 }, { opt: { x: 2 } });
    expect(await resolve(document)).toEqual({ a: 1, b: 1, c: 2 });
    expect(await resolve(document, { opt: { x: 3 } })).toEqual({ a: 1, b: 1, c: 3 });
    expect(resolveSync(document, getSchema({ n: 4 }, { yaml, opt: { x: 5 } }))).toEqual({ a: 4, b: 4, c: 5 });
  });

  test('thunks of two schemas in one value each use their own', async () => {
    const [a, b] = [1, 2].map((n) => parse('n: !fill n', { n }).document);
    expect(await resolve({ a, b })).toEqual({ a: { n: 1 }, b: { n: 2 } });
  });

  test('a document is not changed, so it can be resolved again', async () => {
    let count = 0;
    const { schema, document } = parse('base: &b { l: [1] }\nx: { <<<: [*b, { l: [!fill next ] }] }', {
      next: () => ++count,
    });
    const before = JSON.stringify(document);
    const [first, second] = [await resolve(document, schema), await resolve(document, schema)];
    expect([first.x.l, second.x.l]).toEqual([
      [1, 1],
      [1, 2],
    ]);
    expect(first.base).not.toBe(second.base);
    expect(JSON.stringify(document)).toBe(before);
  });

  test('imports start at cwd', async () => {
    const { document } = parse('!import/single a.yml', undefined, { cwd: project({ 'a.yml': 'found' })() });
    expect(await resolve(document)).toBe('found');
  });

  test('without a filename, problems still have key paths and come in document order', async () => {
    const late = () => new Promise((_, reject) => setTimeout(reject, 5, new Error('late')));
    const { problems } = await failure(resolve(parse('a: !fill late\nb: [!fill gone ]', { late }).document));
    expect(problems).toMatchObject([{ path: 'a', line: undefined }, { path: 'b.0' }]);
  });

  test("the user's own tags work", async () => {
    const { document } = parse('!upper ${opt:x}', undefined, {
      opt: { x: 'a' },
      tags: { '!upper': (text) => text.toUpperCase() },
    });
    expect(await resolve(document)).toBe('A');
  });
});

describe('a document with no tag in it', () => {
  const data = { n: 1 };
  const options = { opt: { x: 'k' } };
  const sources = [
    ['a: "{n}"', { a: 1 }],
    ['a: "${opt:x}"', { a: 'k' }],
    ['a: { $fill: n }', { a: 1 }],
    ['"${opt:x}": 1', { k: 1 }],
  ];

  test.each(sources)('on js-yaml 5, %s needs no second argument', async (source, result) => {
    expect(await resolve(yaml5.load(source, { schema: getSchema(data, options) }))).toEqual(result);
  });

  test.each(sources)('on js-yaml 4, %s is SCHEMA_REQUIRED without one', async (source, result) => {
    const schema = getSchema(data, { ...options, yaml: yaml4 });
    expect(codesOf(await failure(resolve(yaml4.load(source, { schema }))))).toEqual(['SCHEMA_REQUIRED']);
    expect(await resolve(yaml4.load(source, { schema }), schema)).toEqual(result);
  });

  test('with nothing to resolve, it needs no schema', async () => {
    const value = { a: ['${AWS::Region}', '${PORT:-80}', '{"a": 1}'] };
    expect(await resolve(value)).toEqual(value);
  });
});

test('resolve takes any JavaScript value, and leaves instances alone', async () => {
  const [date, map, symbol] = [new Date(), new Map([['a', '{n}']]), Symbol()];
  const result = await resolve({ date, map, [symbol]: 1, list: ['{n}', undefined] }, { data: { n: 1 } });
  expect(result).toEqual({ date, map, [symbol]: 1, list: [1, undefined] });
  expect(result.map).toBe(map);
});

describe('baseSchema', () => {
  const classic = (yaml) =>
    new yaml.Type('!point', { kind: 'scalar', construct: (text) => text.split(',').map(Number) });
  const point5 = yaml5.defineScalarTag('!point', {
    resolve: (text) => text.split(',').map(Number),
    identify: () => false,
  });
  const bases = [
    [5, yaml5, yaml5.YAML11_SCHEMA.withTags(point5)],
    [4, yaml4, yaml4.DEFAULT_SCHEMA.extend([classic(yaml4)])],
    [3, yaml3, yaml3.Schema.create(yaml3.DEFAULT_SAFE_SCHEMA, [classic(yaml3)])],
  ];
  const source = 'at: !point 1,2\n<<: !import/single part.yml\nport: !!int ${opt:port}\nsize: "{n}"';
  const expected = { at: [1, 2], port: 80, size: 1, to: [3, 4], day: new Date('2020-01-02'), count: 7 };

  test.each(bases)("of js-yaml %i keeps the user's types, in imported files too", async (_, yaml, baseSchema) => {
    const filename = mainFile(source, { 'part.yml': 'to: !point 3,4\nday: 2020-01-02\ncount: 7' });
    const options = { yaml, baseSchema, opt: { port: '80' } };
    const schema = getSchema({ n: 1 }, { ...options, filename });
    expect(await resolve(yaml.load(source, { schema }), schema)).toEqual(expected);
    expect(await loadFile(filename, { ...options, data: { n: 1 } })).toEqual(expected);
  });

  test.each(bases)('of js-yaml %i gives syntax errors a line', async (_, yaml, baseSchema) => {
    expect(await failure(load('a: 1\na: 2', { yaml, baseSchema }))).toMatchObject({ code: 'SYNTAX', line: 2 });
  });

  test('of another js-yaml than the one given is a TypeError', () => {
    expect(() => getSchema({}, { baseSchema: yaml4.DEFAULT_SCHEMA })).toThrow(/"baseSchema" is for js-yaml 4/);
  });
});

test('a schema that the user extends still serves resolve', async () => {
  const schema = getSchema({ n: 1 }, { yaml: yaml4 }).extend([
    new yaml4.Type('!two', { kind: 'scalar', construct: () => 2 }),
  ]);
  expect(await resolve(yaml4.load('["{n}", !two x]', { schema }), schema)).toEqual([1, 2]);
  await expect(resolve({}, yaml4.DEFAULT_SCHEMA)).rejects.toThrow(/one from getSchema/);
});
