// The drop-ins against the real yaml-boost.
import fc from 'fast-check';
import * as real from 'yaml-boost';
import * as asynchronous from '../../src/compat/yaml-boost';
import * as synchronous from '../../src/compat/yaml-boost-sync';
import { failure, mainFile, project } from '../support/project';
import { seeded } from '../support/random';

const vars = { stage: 'dev', count: 3, on: true };

async function expectSame(file) {
  // Ours go first, as the original changes what modules export.
  const results = [synchronous.load(file, vars), await asynchronous.load(file, vars)];
  const expected = real.load(file, vars);
  expect(results).toEqual([expected, expected]);
  expect(synchronous.dump(results[0], { noRefs: true })).toBe(real.dump(expected, { noRefs: true }));
}

const LEFT_FOR_SERVERLESS = [
  '${self:a}',
  '${env:HOME}',
  '${opt:none}',
  '${opt:stage, self:provider.stage}',
  '${opt:aws-profile, "x"}',
  '${opt:none, 5}',
  '${opt:stage',
  '${cf:${opt:stage}-${self:a}.Out}',
  '${self:a, ${opt:stage}}',
  '${file(./${self:stage}.yml)}',
  '${file(./${opt:none}.yml)}',
  '${file(./leaf.yml):${self:stage}}',
  '${file(./leaf.yml):some-key}',
  '${file(./leaf.yml):a, "x"}',
  'in ${file(./leaf.yml):a} text',
  '\\${opt:stage}',
  '{app.name}',
];

test.each([
  ['options', '["${opt:stage}", "${opt:count}", "x${opt:on}", "${opt:none, \'a-1.b\'}", "${opt:stage, \'x\'}"]'],
  ['what Serverless resolves later', JSON.stringify(LEFT_FOR_SERVERLESS)],
  ['keys, which stay as written', '"${opt:stage}": 1'],
  ['scalars', '[2020-01-02, 1_000, 0x1_f, 1_0.5, 017, 1_, !!str "${opt:stage}", !!int 1_0]'],
  [
    'files',
    '["${file(leaf.yml)}", "${file(/leaf.yml):a}", "${file(leaf.yml):none}", "${file(sub/${opt:stage}.yml)}", "${file(../out.json)}"]',
  ],
  ['baked values', 'a: ${file(sub/dev.yml), stage=qa&list=[a,b]}'],
  [
    'modules',
    '["${file(mod.js)}", "${file(make):make}", "${fileFn(fn.js), size=2}", "${fileFn(fn):id}", "${require(path):posix.sep}"]',
  ],
  [
    'merges',
    'l: [1]\nm: { x: 1 }\n"<<<": [{ l: [2], m: { y: 2 } }, "${file(leaf.yml)}", "${file(empty.yml)}", "${fileFn(fn.js)}"]',
  ],
  ['anchors', 'a: &a { x: "${opt:stage}" }\nb: { <<: *a, y: 1 }'],
  ['an empty file', ''],
])('%s are as in yaml-boost', async (_, main) => {
  const files = {
    'leaf.yml': 'a: 1\nsome-key: 2',
    'empty.yml': '',
    'sub/dev.yml': '["${opt:stage}", "${opt:list}", "${file(^/near.yml)}", "${file(leaf.yml):a}"]',
    'sub/near.yml': '${opt:stage}',
    '../out.json': '{ "<<<": [{ "a": "${opt:stage}" }] }',
    'mod.js': 'module.exports = { a: "${opt:stage}", file: "${file(leaf.yml)}" };',
    'make.js': 'exports.make = () => "${file(leaf.yml)}";',
    'fn.js': 'module.exports = (vars) => ({ id: vars.stage + vars.size, m: { z: "${opt:count}" } });',
  };
  await expectSame(mainFile(main, files));
});

test('random layered files are as in yaml-boost', async () => {
  // Each key holds one kind of value, as the original merges a mapping into a list as if that were a mapping.
  const text = fc.constantFrom(1, null, 'a', '${opt:stage}-${opt:size, "1"}', '${opt:size}', ...LEFT_FOR_SERVERLESS);
  const documentOf = (files) => {
    const reference = fc
      .tuple(fc.constantFrom(...files), fc.constantFrom('', ', size=2', ', stage=qa&size=3'))
      .map(([name, baked]) => `\${file(${name})${baked}}`);
    const { mapping } = fc.letrec((tie) => ({
      inner: fc.oneof({ maxDepth: 2 }, fc.constant({}), reference, tie('mapping')),
      mapping: fc.record(
        {
          s: text,
          l: fc.array(text, { maxLength: 2 }),
          m: tie('inner'),
          '<<<': fc.array(tie('inner'), { maxLength: 2 }),
        },
        { requiredKeys: [], noNullPrototype: true },
      ),
    }));
    return mapping.map((value) => JSON.stringify(value));
  };
  const agrees = (main, middle) =>
    expectSame(
      mainFile(main, { 'sub/middle.yml': middle, 'leaf.yml': 'l: ["${opt:size}"]', 'sub/near.yml': 's: near' }),
    );
  await fc.assert(
    fc.asyncProperty(documentOf(['./sub/middle.yml', 'leaf.yml']), documentOf(['^/near.yml', 'leaf.yml']), agrees),
    seeded(150),
  );
});

test('resolve takes text as if it stood at a path', async () => {
  const args = [project({ 'a.yml': '${opt:stage}' })('virtual.yml'), 'a: ${file(a.yml)}', vars];
  expect([synchronous.resolve(...args), await asynchronous.resolve(...args)]).toEqual([
    real.resolve(...args),
    { a: 'dev' },
  ]);
});

test('a function that a file ends on is called; only the asynchronous drop-in awaits it', async () => {
  const file = mainFile('a: ${file(a.js):make}', { 'a.js': 'exports.make = async () => "${opt:stage}";' });
  expect(await asynchronous.load(file, vars)).toEqual({ a: 'dev' });
  expect(() => synchronous.load(file, vars)).toThrow('ASYNC_IN_SYNC');
});

test('a missing file has a line', async () => {
  expect(await failure(asynchronous.load(mainFile('a: 1\nb: ${file(gone.yml)}')))).toMatchObject({
    code: 'FILE_NOT_FOUND',
    line: 2,
  });
});
