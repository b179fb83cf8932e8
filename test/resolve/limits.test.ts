import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { load, loadFile, resolve } from '../../src';
import { cli, command, failure, mainFile, project } from '../support/project';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const numbered = (count, content) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.yml`, content(n)]));
const ten = (item) => `[${Array(10).fill(item).join(', ')}]`;

describe('under a 1 GB heap, the command says LIMIT for', () => {
  const growing = (first, next) => `a0: &a0 ${first}\n${lines(40, (n) => `a${n + 1}: &a${n + 1} ${next(n)}`)}`;
  const longText = `t0: ${'x'.repeat(1000)}\n${lines(14, (n) => `t${n + 1}: \${self:t${n}}\${self:t${n}}`)}\n`;

  test.each([
    ['nested YAML', 'depth', '['.repeat(100_000), {}],
    ['nested JSON', 'depth', '!import/single a.json', { 'a.json': '['.repeat(100_000) + ']'.repeat(100_000) }],
    ['nested short-hand arguments', 'depth', `!fill 'a;${'['.repeat(50_000)}"\${opt:x}"${']'.repeat(50_000)}'`, {}],
    ['nested imports', 'depth', '!import/single 0.yml', numbered(300, (n) => `!import/single ${n + 1}.yml`)],
    ['nested variables', 'depth', '${opt:'.repeat(100_000), {}],
    ['a result nested through self', 'depth', `a0: 1\n${lines(500, (n) => `a${n + 1}: ["\${self:a${n}}"]`)}`, {}],
    [
      'repeated imports',
      'nodes',
      '!import/single 0.yml',
      numbered(12, (n) => (n === 11 ? '1' : ten(`!import/single ${n + 1}.yml`))),
    ],
    [
      'repeated imports of variables',
      'nodes',
      '!import/single 0.yml',
      numbered(6, (n) => (n === 5 ? lines(1000, () => '- ${opt:x, 1}') : ten(`!import/single ${n + 1}.yml`))),
    ],
    ['a file full of variables', 'nodes', '- ${opt:a}\n'.repeat(1_000_000), {}],
    ['a text full of variables', 'nodes', '${opt:a}'.repeat(3_000_000), {}],
    ['lists that merges double', 'nodes', growing('{ l: [1] }', (n) => `{ <<<: [*a${n}, *a${n}] }`), {}],
    [
      'mappings that merges double',
      'nodes',
      growing('{ x: 1 }', (n) => `{ <<<: [{ l: *a${n}, r: *a${n} }, { l: *a${n}, r: *a${n} }] }`),
      {},
    ],
    ['text that doubles', 'textLength', growing('xx', (n) => `\${self:a${n}}\${self:a${n}}`), {}],
    ['many long keys', 'textLength', longText + lines(500, (n) => `k${n}: { "${n}\${self:t14}": 1 }`), {}],
    ['aliases written out in full', 'nodes', growing('[1]', (n) => ten(`*a${n}`)), {}],
    ['a long text written out many times', 'textLength', longText + lines(500, (n) => `k${n}: \${self:t14}`), {}],
  ])('%s', (_, limit, main, files) => {
    const { status, stderr } = cli([mainFile(main, files), '-c'], {
      env: { NODE_OPTIONS: '--max-old-space-size=1024' },
    });
    expect([status, stderr]).toEqual([1, expect.stringMatching(new RegExp(`LIMIT.*limits\\.${limit} `))]);
  });
});

test('a huge file is refused by its size', async () => {
  const at = project({ 'huge.yml': '', 'main.yml': 'a: 1\nb: !import/text huge.yml' });
  fs.truncateSync(at('huge.yml'), 2 ** 33);
  const message = expect.stringContaining('limits.fileBytes');
  expect(await failure(loadFile(at('huge.yml')))).toMatchObject({ code: 'LIMIT', message });
  expect(await failure(loadFile(at('main.yml')))).toMatchObject({ code: 'LIMIT', line: 2, message });
});

test.each([
  ['fileBytes', 'a: 12', 5],
  ['files', '[!import/single 0.yml, !import/single 1.yml, !import/single 0.yml]', 2],
  ['files', '!import/sequence "*.yml"', 2],
  ['depth', 'a:\n  - b:\n      - 1', 4],
  ['textLength', 'x${opt:x}', 4],
])('limits.%s is exact for %j', async (name, source, enough) => {
  const options = (value) => ({ cwd: project(numbered(2, String))(), opt: { x: 'abc' }, limits: { [name]: value } });
  await load(source, options(enough));
  expect(await failure(load(source, options(enough - 1)))).toMatchObject({
    code: 'LIMIT',
    message: expect.stringContaining(name),
  });
});

test('with the depth limit lifted, nesting is still LIMIT and no stack overflow', async () => {
  const limits = { depth: Infinity };
  const deep = Array.from({ length: 100_000 }).reduce((inner) => [inner], 1);
  for (const loading of [
    () => load('['.repeat(100_000), { limits }),
    () => load('${opt:'.repeat(100_000), { limits }),
    () => resolve(deep, { limits }),
  ]) {
    expect(await failure(loading())).toMatchObject({ code: 'LIMIT' });
  }
});

test.each([
  ['forwards', (n) => `a${n}: \${self:a${n + 1}}`, 'a20000: !fill later', 'a0'],
  ['backwards', (n) => `a${n + 1}: \${self:a${n}}`, 'a0: !fill later', 'a20000'],
  ['through calls', (n) => `a${n}: !fill:same \${self:a${n + 1}}`, 'a20000: !fill later', 'a0'],
])('a chain of 20,000 references resolves %s', async (_, link, end, far) => {
  const result = await load(`${lines(20_000, link)}\n${end}`, {
    data: { later: async () => 7, same: (value) => value },
  });
  expect(result[far]).toBe(7);
});

test('a ring of 20,000 references is one short CYCLE', async () => {
  const { problems } = await failure(load(lines(20_000, (n) => `a${n}: \${self:a${(n + 1) % 20_000}}`)));
  expect(problems).toMatchObject([{ code: 'CYCLE', message: expect.stringMatching(/^.{0,400}\n/) }]);
});

test.each(['&a [*a]', '&a { <<: *a }', '&a { b: { <<<: [*a, *a] } }', 'a: { b: { <<<: ["${self:a}", "${self:a}"] } }'])(
  'the recursion %s ends',
  async (source) => {
    expect(['CYCLE', 'LIMIT']).toContain((await failure(load(source))).code);
  },
);

test('a glob that could match for ever is refused', async () => {
  const cwd = project({ [`${'a'.repeat(200)}.yml`]: '1' })();
  expect(await failure(load(`!import/sequence "${'*a'.repeat(30)}b"`, { cwd }))).toMatchObject({ code: 'BAD_TAG' });
  expect(await failure(load('!import/sequence "*(a*)*(a)b"', { cwd }))).toMatchObject({ code: 'FILE_NOT_FOUND' });
});

(process.platform === 'win32' ? test.skip : test)('10,000 files load under ulimit -n 256', () => {
  const file = mainFile(
    '!import/merge .',
    numbered(10_000, (n) => `k${n}: 1`),
  );
  const script = 'ulimit -n 256 && exec "$@"';
  const { stdout } = spawnSync('sh', ['-c', script, 'sh', process.execPath, command, file, '--format', 'json'], {
    encoding: 'utf8',
  });
  expect(Object.keys(JSON.parse(stdout))).toHaveLength(10_000);
});
