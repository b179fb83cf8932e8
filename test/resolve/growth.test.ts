// Work is counted, never timed: by V8's own counts of the blocks of our code that ran.
import fc from 'fast-check';
import { checkout, node, project } from '../support/project';
import { seeded } from '../support/random';

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');
const names = (count, prefix) => Array.from({ length: count }, (_, n) => prefix + n);

/** Each construct at a size, as the files of a project. */
const constructs = {
  references: (n) => ({ main: `k0: 1\n${lines(n, (i) => `k${i + 1}: \${self:k${i}}`)}` }),
  'variables in one text': (n) => ({ main: `a: ${'${opt:x, 1}'.repeat(n)}` }),
  calls: (n) => ({ main: lines(n, (i) => `- "{a;[${i}]}"`) }),
  'merge sources': (n) => ({ main: `<<<:\n${lines(n, (i) => `  - { db: { k${i}: 1 } }`)}` }),
  'keys of one file': (n) => ({ main: lines(n, (i) => `- \${file(v.yml):k${i}}`), v: lines(n, (i) => `k${i}: 1`) }),
  'missing keys of one file': (n) => ({
    main: lines(n, (i) => `- \${file(v.yml):x${i}, 1}`),
    v: lines(n, (i) => `k${i}: 1`),
  }),
  'keys as layers': (n) => ({
    main: `!import/deep\n${lines(n, (i) => `- v.yml#k${i}`)}`,
    v: lines(n, (i) => `k${i}: [1]`),
  }),
  'items of one list': (n) => ({
    main: `l: [${names(n, '!!str $')}, "\${opt:x, 1}"]\n${lines(n, (i) => `k${i}: \${self:l.${i}}`)}`,
  }),
  'unknown tags': (n) => ({ main: lines(n, () => '- !nope') }),
  'unquoted short-hands': (n) => ({ main: `[${'{a},'.repeat(n)}]` }),
  'changed numbers': (n) => ({ main: lines(n, (i) => `- 0${i}`) }),
  'nulls over sections': (n) => ({
    main: `${lines(n, (i) => `k${i}: [1]`)}\n<<<:\n${lines(n, (i) => `  k${i}: null`)}`,
  }),
  alternatives: (n) => ({ main: `!import/sequence "optional:{${names(n, 'x')}}*"` }),
  'fallbacks that stay': (n) => ({ main: `a: ${'${env:'.repeat(n / 20)}X${', ssm:y}'.repeat(n / 20)}` }),
};

const COUNT = `
  const session = new (require('inspector').Session)();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  const { loadFile } = require('yaml-fill');
  const taken = () => new Promise((done) => session.post('Profiler.takePreciseCoverage', (_, { result }) => done(result)));
  (async () => {
    for (const file of process.argv.slice(1)) {
      await taken();
      await loadFile(file, { data: { a: () => 1 }, env: {}, onWarning() {} }).catch((error) => error.problems.length);
      const ranges = (await taken()).filter(({ url }) => url.includes('/dist/')).flatMap(({ functions }) => functions.flatMap((f) => f.ranges));
      console.log(ranges.reduce((sum, { count }) => sum + count, 0));
    }
  })();`;

test.each(Object.keys(constructs))('ten times the %s is about ten times the work', (name) => {
  const sizes = fc
    .sample(fc.noBias(fc.integer({ min: 5, max: 15 })), seeded(2))
    .flatMap((size) => [size * 20, size * 200]);
  const files = sizes.map((size) =>
    project(Object.fromEntries(Object.entries(constructs[name](size)).map(([file, text]) => [`${file}.yml`, text])))(
      'main.yml',
    ),
  );
  const counts = node(['--no-opt', '-e', COUNT, ...files])
    .stdout.trim()
    .split('\n')
    .map(Number);
  expect(counts).toHaveLength(sizes.length);
  for (let index = 0; index < counts.length; index += 2) {
    expect(counts[index]).toBeGreaterThan(sizes[index]);
    expect(counts[index + 1] / counts[index]).toBeLessThan(15);
  }
});

describe('in a heap of 200 MB, an untrusted file gives a result or a fault for', () => {
  const dotted = `l0: &l0 {}\n${lines(45, (n) => `l${n + 1}: &l${n + 1} {a: *l${n}, a.a: *l${n}, a.a.a: *l${n}}`)}`;
  const dollars = '$'.repeat(500_000);
  test.each([
    ['keys with dots', `${dotted}\nx: \${self:l45${'.a'.repeat(45)}.b}`, 'VARIABLE_NOT_FOUND'],
    ['five braces of 300', `!import/sequence "${`{${names(300, 'a')}}`.repeat(5)}"`, 'LIMIT'],
    ['aliases of a long text', `- &a "${dollars}"\n- [${'*a,'.repeat(150_000)}]`, 'loaded'],
    [
      'aliases of two long texts',
      `- [&a "${dollars.slice(250_000)}", &b "${dollars.slice(250_001)}x"]\n- [${'*a,*b,'.repeat(75_000)}]`,
      'LIMIT',
    ],
    ['aliases of a long key', `- &a "${dollars}"\n- [${'{*a },'.repeat(80_000)}]`, 'LIMIT'],
    ['unknown tags', `[${'!x ,'.repeat(240_000)}]`, 'UNKNOWN_TAG'],
    ['unquoted short-hands', `[${'{a},'.repeat(240_000)}]`, 'loaded'],
    ['fallbacks that stay', `a: ${'${env:'.repeat(40)}X${', ssm:y}'.repeat(40)}`, 'loaded'],
  ])('%s', (_, input, outcome) => {
    const script = `
      const limits = { fileBytes: 1e6, files: 100, depth: 50, nodes: 1e5, textLength: 1e6 };
      require('yaml-fill').load(require('fs').readFileSync(0), { data: { a: 1 }, env: {}, cwd: process.argv[1], limits, onWarning() {} })
        .then(() => 'loaded', (error) => error.code).then(console.log)`;
    expect(node(['--max-old-space-size=200', '-e', script, project()()], { cwd: checkout, input }).stdout).toBe(
      `${outcome}\n`,
    );
  });
});
