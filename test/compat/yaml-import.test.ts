// Our imports, and the drop-in, against the real yaml-import.
import fc from 'fast-check';
import fs from 'node:fs';
import * as real from 'yaml-import';
import { fill, getSchema, loadFile } from '../../src';
import * as dropIn from '../../src/compat/yaml-import';
import { mainFile, project } from '../support/project';
import { seeded } from '../support/random';
import { yaml3, yaml4, yaml5 } from '../support/versions';

// yaml-import takes only schemas that were built with its own copy of js-yaml.
const itsYaml = jest.requireActual(require.resolve('js-yaml', { paths: [require.resolve('yaml-import')] }));

describe('on random folder trees', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, 'text', '', true, false, null, '<import>'),
      fc.array(tie('value'), { maxLength: 2 }),
      {
        weight: 4,
        arbitrary: fc.dictionary(fc.constantFrom('a', 'b', 'c', '1'), tie('value'), { noNullPrototype: true }),
      },
    ),
  }));
  const content = value.map((inner) => JSON.stringify(inner));
  // No two of these names give one tree key, which is a fault here and a silent loss there.
  const folders = fc.array(fc.constantFrom('sub', 'Sub dir', 'new', '.git', 'x.y'), { maxLength: 2 });
  const names = fc.constantFrom(
    'a',
    'B',
    'rate-limits',
    'my_file',
    '10',
    '9',
    'name',
    'default',
    'v1.2',
    'sub-a',
    '.hidden',
  );
  const file = fc.record({
    top: fc.constantFrom('one', 'two'),
    folders,
    name: names,
    ext: fc.constantFrom('.yml', '.yaml', '.txt'),
    content,
  });
  const stem = ({ top, folders, name }) => [top, ...folders, name].join('/');
  const paths = fc.array(fc.constantFrom('one', 'two/', './one/z.yml', 'shared.yml'), { minLength: 1, maxLength: 3 });

  test.each(['sequence', 'shallow', 'merge', 'deep'])(
    'loadFile and read give what yaml-import gives for %s',
    async (strategy) => {
      const agrees = async (files, paths, recursive, data, shared) => {
        const extra = data === undefined ? '' : `, data: ${data}`;
        const payload = `{ paths: ${JSON.stringify(paths)}, strategy: ${strategy}, recursive: ${recursive}${extra} }`;
        const main = `plain: !!import/${strategy} ${JSON.stringify(paths)}\npayload: !!import/payload ${payload}\ntree: !!import/tree ${payload}`;
        const linked = (text, depth) =>
          text.replaceAll('"<import>"', `!!import/single "${'../'.repeat(depth)}shared.yml"`);
        const entry = mainFile(linked(main, 0), {
          ...Object.fromEntries(
            files.map((item) => [stem(item) + item.ext, linked(item.content, item.folders.length + 1)]),
          ),
          'one/z.yml': '{ a: { z: [1] } }',
          'two/z.yml': '{ a: { z: [2] } }',
          'shared.yml': shared,
        });
        const expected = JSON.stringify(real.read(entry));
        expect(JSON.stringify(await loadFile(entry, { onWarning: () => undefined }))).toBe(expected);
        expect(JSON.stringify(dropIn.read(entry))).toBe(expected);
      };
      const inputs = [
        fc.uniqueArray(file, { selector: stem, maxLength: 10, size: 'max' }),
        paths,
        fc.boolean(),
        fc.option(content, { nil: undefined }),
        content,
      ];
      await fc.assert(fc.asyncProperty(...inputs, agrees), seeded(80));
    },
  );
});

test('plain scalars are read as yaml-import reads them', () => {
  const scalar = fc
    .array(fc.constantFrom(...'001789_.:-+exbo', 'inf', '30', '2001-02-03', 'null', 'true'), {
      minLength: 1,
      maxLength: 6,
    })
    .map((parts) => parts.join(''));
  const agrees = (scalars) => {
    const entry = mainFile(scalars.map((text) => `- ${text}\n`).join(''));
    expect(dropIn.read(entry)).toEqual(real.read(entry));
  };
  fc.assert(
    fc.property(
      fc.array(
        scalar.filter((text) => !/^-$|:$|^---/.test(text)),
        { minLength: 200, maxLength: 200 },
      ),
      agrees,
    ),
    seeded(30),
  );
});

describe('the drop-in', () => {
  const at = project({
    'main.yml': [
      'scalars: [017, 1_000, 1:30, 0o17, 09, 2020-01-02, "1_000", !!binary AQI=, !!int 017, !!str 1]',
      'syntax: ["${env:HOME}", "{a.b}", { $fill: a }, { <<<: [1] }, !!str "${x}"]',
      'merged: { <<: !!import/single ../outside.json, own: 1 }',
      'folder: !!import/deep [parts]',
    ].join('\n'),
    '../outside.json': '{ own: 0, yaml: in a .json file }',
    'parts/a.yml': 'l: [1]',
    'parts/b.raml': 'l: [2]',
    'empty.yml': '',
    'twice.yml': 'a: 1\na: 2',
    'custom.yml': 'a: !twice ab\nb: !!import/single custom-part.yml',
    'custom-part.yml': '[!twice c, 017]',
    'code.yml': '[!!js/regexp /a/g, !!js/function "function () { return 1 }"]',
  });
  const twice = (yaml) => new yaml.Type('!twice', { kind: 'scalar', construct: (text) => text + text });
  const schemas = [itsYaml.Schema.create(itsYaml.DEFAULT_SAFE_SCHEMA, [twice(itsYaml)])];

  test.each([
    ['main.yml', undefined, undefined],
    ['main.yml', { ext: ['.yml', '.raml'] }, undefined],
    ['empty.yml', null, undefined],
    ['twice.yml', { json: true }, undefined],
    ['custom.yml', {}, schemas],
  ])('reads %s with %j as the original does', (name, options, schemas) => {
    expect(dropIn.read(at(name), options, schemas)).toEqual(real.read(at(name), options, schemas));
  });

  test("passes on js-yaml's listener and onWarning", () => {
    const [listener, onWarning] = [jest.fn(), jest.fn()];
    dropIn.read(mainFile('%ODD\n---\n1'), { listener, onWarning });
    expect(listener).toHaveBeenCalledWith('close', expect.objectContaining({ result: 1 }));
    expect(onWarning.mock.calls).toMatchObject([[{ name: 'YAMLException' }]]);
  });

  test('runs code only with safe: false', () => {
    expect(() => dropIn.read(at('code.yml'))).toThrow('UNKNOWN_TAG');
    const [pattern, run] = dropIn.read(at('code.yml'), { safe: false });
    expect([pattern, run()]).toEqual([/a/g, 1]);
  });

  test('writes what the original reads back, with dump options', () => {
    dropIn.write(at('main.yml'), at('out/new.yml'), { indent: 4 });
    expect(real.read(at('out/new.yml'))).toEqual(real.read(at('main.yml')));
    expect(fs.readFileSync(at('out/new.yml'), 'utf8')).toContain('merged:\n    own: 1');
  });

  test('leaves the old output whole when reading fails', () => {
    const output = mainFile('old');
    expect(() => dropIn.write(at('twice.yml'), output)).toThrow('SYNTAX');
    expect(fs.readFileSync(output, 'utf8')).toBe('old');
  });

  test("gives a schema for the user's js-yaml that imports while loading", () => {
    const source =
      'a: { <<: !!import/merge [parts], n: 017 }\nb: !!import/payload { paths: parts, data: !!import/single parts/b.raml }';
    const expected = itsYaml.load(source, { schema: real.getSchema(at()) });
    expect(yaml5.load(source, { schema: dropIn.getSchema(at()) })).toEqual(expected);
    expect(yaml3.load(source, { schema: dropIn.getSchema(at(), {}, [yaml3.DEFAULT_SAFE_SCHEMA]) })).toEqual(expected);
    const schema4 = dropIn.getSchema(at(), {}, [yaml4.DEFAULT_SCHEMA.extend([twice(yaml4)])]);
    expect(yaml4.load('!!import/single custom.yml', { schema: schema4 })).toEqual({ a: 'abab', b: ['cc', 17] });
  });
});

describe.each([
  ['the real yaml-import', real.read, itsYaml],
  ['the drop-in', dropIn.read, itsYaml],
  ["the drop-in, with js-yaml 5's schema", dropIn.read, yaml5],
])('%s, paired with fill', (_, read, yaml) => {
  const pair = (files, strategy = 'merge') => {
    const data = {
      n: 1,
      double: (n) => n * 2,
      fail: () => JSON.parse('?'),
      get copied() {
        throw new Error('The data map was copied.');
      },
    };
    return fill({
      input: read(mainFile(`!!import/${strategy} [parts]`, files), {}, [getSchema(data, { yaml })]),
      data,
    });
  };

  test.each(['shallow', 'merge', 'deep'])(
    'keeps thunks through %s, and runs none that is replaced',
    async (strategy) => {
      const files = {
        'parts/a.yml':
          'a: !fill n\nb: !fill fail\nc: !fill fail\nd: { x: 1 }\ne: { f: !fill { path: double, parameters: ["{n}"] } }',
        'parts/b.yml': 'b: !fill "double;[2]"\nc: { tag: x }\nd: !fill n\ng: "{n}"\nh: !!str "{n}"',
        'parts/c.yml': 'i: 0',
      };
      expect(await pair(files, strategy)).toEqual({
        a: 1,
        b: 4,
        c: { tag: 'x' },
        d: 1,
        e: { f: 2 },
        g: 1,
        h: '{n}',
        i: 0,
      });
    },
  );

  test("applies a mapping's << before merging it", async () => {
    expect(await pair({ 'parts/a.yml': 'db: { host: a }', 'parts/b.yml': 'db: { <<: { host: b } }' })).toEqual({
      db: { host: 'b' },
    });
  });
});

test('with the real yaml-import, a call under << is refused, not lost', () => {
  const schemas = [getSchema({ defaults: () => ({}) }, { yaml: itsYaml })];
  expect(() => real.read(mainFile('<<: !fill defaults'), {}, schemas)).toThrow('cannot merge mappings');
});
