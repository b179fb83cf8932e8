import fc from 'fast-check';
import { ConfigError, dump, getSchema, load, loadSync, parsePathObject, resolve } from '../../src';
import { seeded } from '../support/random';
import { yaml4, yaml5 } from '../support/versions';

const outcome = (loading) =>
  loading.then(
    (value) => ({ value }),
    (error) => {
      if (!(error instanceof ConfigError)) throw error;
      return { problems: error.problems.map(({ message }) => message) };
    },
  );

const textOf = (...pieces) =>
  fc
    .array(
      fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength: 12 },
    )
    .map((parts) => parts.join(''));
const shorthands = textOf(
  'a',
  'f',
  '.',
  'b',
  '[0]',
  '[',
  ']',
  ';',
  '"',
  ',',
  '1',
  'true',
  '{',
  '}',
  '__proto__',
  '${opt:x}',
);
const variables = textOf(
  '${',
  '${opt:',
  '${self:',
  '${env:',
  '${fill:',
  '${strToBool(',
  '${file(',
  'x',
  'a',
  '}',
  ')',
  ',',
  ' ',
  "'",
  '"',
  '\\',
  ':',
  '.',
  '1',
  'k=',
  '&',
  'null',
);
const options = { data: { a: { b: [1] }, f: (...args) => args }, opt: { x: 'v' }, env: {}, root: [] };

test.each([
  ['short-hand', shorthands.map((text) => `{${text}}`)],
  ['path', shorthands.map(($fill) => ({ $fill }))],
  ['variable', variables],
  ['key', variables.map((key) => ({ [key]: 1 }))],
])('any text as a %s gives a value or a ConfigError', async (_, inputs) => {
  const settles = async (input) => {
    expect(parsePathObject(input)).toBeInstanceOf(Object);
    expect(JSON.stringify(await outcome(resolve({ a: 1, x: input }, options)))).not.toContain('undefined');
  };
  await fc.assert(fc.asyncProperty(inputs, settles), seeded(1500));
});

test('any mix of YAML and our syntax gives a value or a ConfigError, the same when traced', async () => {
  const sources = textOf(
    '\n',
    '\n  ',
    '- ',
    'a: ',
    'b: ',
    '<<: ',
    '<<<: ',
    '&x ',
    '*x',
    '[',
    ']',
    '{',
    '}',
    ', ',
    '? ',
    '!fill ',
    '!fill:f ',
    '!override ',
    '!append ',
    '!reset ',
    '!!int ',
    '!!str ',
    '!import/tree ',
    '$fill: ',
    'f',
    '1',
    '"${self:a}"',
    '---\n',
  );
  const validate = { '~standard': { validate: (value) => ({ value }) } };
  const agrees = async (source) => {
    const quiet = { ...options, onWarning: () => undefined };
    expect(await outcome(load(source, { ...quiet, validate }))).toEqual(await outcome(load(source, quiet)));
  };
  await fc.assert(fc.asyncProperty(sources, agrees), seeded(3000));
});

test('plain YAML loads as js-yaml 4 loads it', () => {
  const schema = yaml4.CORE_SCHEMA.extend({ implicit: [yaml4.types.merge] });
  const styles = fc.record({
    flowLevel: fc.integer({ min: -1, max: 2 }),
    indent: fc.integer({ min: 2, max: 4 }),
    noCompatMode: fc.boolean(),
  });
  const agrees = (value, style) => {
    const source = `${yaml4.dump({ base: value, again: value }, style)}`;
    fc.pre(!source.includes('${') && !source.includes('<<<'));
    expect(JSON.stringify(loadSync(source, { onWarning: () => undefined }))).toBe(
      JSON.stringify(yaml4.load(source, { schema })),
    );
  };
  fc.assert(fc.property(fc.jsonValue({ stringUnit: 'grapheme' }), styles, agrees), seeded(500));
});

describe('a configuration of calls, references and merges', () => {
  const key = fc.constantFrom('a', 'b', 'c');
  const reference = fc.array(key, { minLength: 1, maxLength: 2 }).map((keys) => `"\${self:${keys.join('.')}, 0}"`);
  const mapping = (value, keys) =>
    fc
      .uniqueArray(fc.tuple(keys, value), { selector: ([name]) => name, maxLength: 4 })
      .map((pairs) => `{ ${pairs.map((pair) => pair.join(': ')).join(', ')} }`);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { depthSize: 'small', maxDepth: 3 },
      fc.nat(9).map(String),
      reference,
      tie('call'),
      tie('list'),
      tie('merged'),
    ),
    call: tie('value').map((inner) => `!fill:wrap [${inner}]`),
    list: fc.tuple(fc.constantFrom('', '!override '), tie('value')).map(([tag, item]) => `${tag}[${item}]`),
    merged: fc
      .tuple(fc.constantFrom('<<', '<<<'), mapping(tie('value'), key), tie('value'))
      .map(([merge, source, own]) => `{ a: ${own}, ${merge}: [${source}, !fill:wrap 0] }`),
  }));
  const documents = mapping(value, key);
  const wrap = (inner) => ({ b: inner });
  const expectedOf = (source) =>
    outcome((async () => loadSync(source, { data: { wrap }, onWarning: () => undefined }))());

  test('gives the same with sync and async calls, in whatever order promises settle', async () => {
    const agrees = async (source, scheduler) => {
      const data = { wrap: (inner) => scheduler.schedule(Promise.resolve(wrap(inner))) };
      const [expected, actual] = [
        await expectedOf(source),
        await scheduler.waitFor(outcome(load(source, { data, onWarning: () => undefined }))),
      ];
      // After a fault no more calls start, so which further faults are found may differ.
      expect('value' in actual ? actual : 'fails').toEqual('value' in expected ? expected : 'fails');
    };
    await fc.assert(fc.asyncProperty(documents, fc.scheduler(), agrees), seeded(600));
  });

  test.each([
    [5, yaml5],
    [4, yaml4],
  ])('gives the same after js-yaml %i has parsed it and dump has written it', async (_, yaml) => {
    const agrees = async (document, flowLevel) => {
      const source = `{ t: !fill wrap, ${document.slice(1)}`;
      const expected = await expectedOf(source);
      fc.pre('value' in expected);
      const written = dump(yaml.load(source, { schema: getSchema({ wrap }, { yaml }) }), { flowLevel });
      expect(await expectedOf(written)).toEqual(expected);
    };
    await fc.assert(fc.asyncProperty(documents, fc.integer({ min: -1, max: 2 }), agrees), seeded(200));
  });
});

test('whatever dump writes of a result loads as that result, and runs nothing', () => {
  const text = fc.oneof(
    variables,
    shorthands.map((inner) => `{${inner}}`),
    fc.constantFrom('$fill', '<<', '<<<', '{f}'),
  );
  const values = fc.dictionary(text, fc.oneof(text, fc.array(text), fc.dictionary(text, text)), {
    noNullPrototype: true,
  });
  const styles = fc.record({ flowLevel: fc.integer({ min: -1, max: 1 }), forceQuotes: fc.boolean() });
  fc.assert(
    fc.property(values, styles, (value, style) => void expect(loadSync(dump(value, style), options)).toEqual(value)),
    seeded(500),
  );
});
