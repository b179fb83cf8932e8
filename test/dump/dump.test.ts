import { dump, getSchema, load, loadFile } from '../../src';
import { caseData } from '../support/data';
import { mainFile } from '../support/project';
import { yaml3, yaml4, yaml5 } from '../support/versions';

const shared = { k: 1 };
const PLAIN = {
  z: [1, 255, null, 'yes', 'a: b', '2020-01-02', '${AWS::Region}'],
  long: 'word '.repeat(30),
  a: shared,
  b: [[shared]],
};

test.each([
  {},
  { indent: 4, noArrayIndent: true },
  { flowLevel: 1, condenseFlow: true },
  { styles: { '!!int': 'hex', '!!null': 'canonical' } },
  { sortKeys: true, lineWidth: 40, noRefs: true },
  { noCompatMode: true, quotingType: '"', forceQuotes: true },
  { schema: yaml4.CORE_SCHEMA, replacer: (key, value) => (key === 'k' ? 2 : value) },
])("with %j, plain values are written as js-yaml 4's dump writes them", (options) => {
  const value = options.schema ? { ...PLAIN, z: 1 } : PLAIN;
  expect(dump(value, options)).toBe(yaml4.dump(value, options));
});

test('a function is refused, unless skipInvalid is set', () => {
  expect(() => dump({ a: String })).toThrow('unacceptable');
  expect(dump({ a: String, b: 1 }, { skipInvalid: true })).toBe('b: 1\n');
});

describe.each([
  [5, yaml5],
  [4, yaml4],
])('a document that js-yaml %i parsed', (_, yaml) => {
  const SOURCE = `
pool: &pool !fill:Pool
again: *pool
ticket: &ticket !fill tick
tickets: [*ticket, "{tick}", !!str "{tick}", !fill:echo word]
options: &options { max: !!int "\${opt:max}" }
other: !fill:echo [*options]
merged:
  <<: *options
  <<: !!import/single part.yml
  <<<: [{ l: !append [2], gone: !reset }]
  "<<": quoted
  !!str \${opt:max}: verbatim
  key-\${opt:max}: { $fill: add, parameters: [1, 2] }
kept: !Sub \${opt:max}
standard: [!!timestamp 2020-01-02, !!js/regexp /a/g, !!binary AQI=]
`;

  test.each([{}, { flowLevel: 0, condenseFlow: true }, { sortKeys: true, indent: 4 }])(
    'is written with %j to load the same',
    async (style) => {
      const files = { 'part.yml': 'max: 0\nl: [1]\ngone: 1' };
      const options = { opt: { max: '5' }, unknownTags: 'keep' };
      const written = dump(yaml.load(SOURCE, { schema: getSchema(caseData().data, { ...options, yaml }) }), style);
      const [result, expected] = await Promise.all(
        [written, SOURCE].map((text) => loadFile(mainFile(text, files), { ...options, data: caseData().data })),
      );
      expect(JSON.parse(JSON.stringify(result))).toEqual(JSON.parse(JSON.stringify(expected)));
      expect([result.again === result.pool, result.other[0] === result.options]).toEqual([true, true]);
      expect(result.standard.slice(0, 2)).toEqual([new Date('2020-01-02'), /a/g]);
    },
  );
});

test('a document that js-yaml 3 parsed is written with its tags', () => {
  const source = "a: !fill x\nb: '{n}'\n<<: !!import/single a.yml\n";
  expect(dump(yaml3.load(source, { schema: getSchema({}, { yaml: yaml3 }) }))).toBe(source);
});

test('a resolved string that looks like syntax is written with !!str', () => {
  expect(dump({ a: '{tick}', b: 'x-${env:A}', c: '${ssm:/x}', d: '${HOME}' })).toBe(
    "a: !!str '{tick}'\nb: !!str x-${env:A}\nc: !!str ${ssm:/x}\nd: ${HOME}\n",
  );
});

test('no key from outside can make a result pass for a parsed document', async () => {
  const value = { '\uFFFFv': '{tick}', '\uFFFFm0000000000000001<<': { a: '${env:A}' } };
  expect(await load(dump(value), { data: {} })).toEqual(value);
});

test('kept tags are written back, and what they hold stays text', async () => {
  const options = { unknownTags: 'keep', env: { A: '${env:B} \\${x}', B: 'leaked' } };
  const result = await load(
    'a: !Ref X\nb: !Sub ${env:A} ${AWS::Region} ${ssm:/x}\nc: !If [!GetAZs "", "${env:A}"]',
    options,
  );
  expect(dump(result)).toContain('a: !Ref X\n');
  expect(dump(result)).toContain(' ${AWS::Region} ${ssm:/x}\n');
  expect(await load(dump(result), options)).toEqual(result);
});

test('a kept tag around text that would be a short-hand is refused', async () => {
  const result = await load('!Ref ${env:A}', { unknownTags: 'keep', env: { A: '{tick}' } });
  expect(() => dump(result)).toThrow('second tag');
});

test("the user's own types are written with their schema", () => {
  const schema = yaml4.DEFAULT_SCHEMA.extend([
    new yaml4.Type('!url', { kind: 'scalar', instanceOf: URL, represent: String }),
  ]);
  expect(dump([new URL('https://a.test')], { schema })).toBe('- !url https://a.test/\n');
});
