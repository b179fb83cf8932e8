// Work is counted, never timed: by V8's own counts of the blocks of our code that ran.
import { node, project } from '../support/project';

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');

/** The start of a script, in which `await work()` gives the count since it was last asked. */
const COUNTING = `
  const session = new (require('inspector').Session)();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  const { openFile } = require('yaml-fill');
  const work = () => new Promise((done) => session.post('Profiler.takePreciseCoverage', (_, { result }) => done(
    result.filter(({ url }) => url.includes('/dist/')).flatMap(({ functions }) => functions.flatMap((f) => f.ranges))
      .reduce((sum, { count }) => sum + count, 0))));`;

test.each([
  ['changed calls in a list', (n) => lines(n, (i) => `- !fill:make [{ id: ${i}, version: V }]`)],
  ['changed exclusive calls', (n) => lines(n, (i) => `k${i}: !fill:listen [${i}, V]`)],
  ['changed exclusive calls in a list', (n) => lines(n, (i) => `- !fill:listen [${i}, V]`)],
  [
    'exclusive calls that use each other',
    (n) => `k0: V\n${lines(n, (i) => `k${i + 1}: !fill:listen ['\${self:k${i}}']`)}`,
  ],
  [
    'users of one exclusive call',
    (n) => `web: !fill:listen [V]\n${lines(n, (i) => `k${i}: !fill:make ['\${self:web}']`)}`,
  ],
])('a reload of ten times the %s is about ten times the work', (_, text) => {
  const script = `${COUNTING}
    (async () => {
      for (const text of JSON.parse(require('fs').readFileSync(0))) {
        let made = 0;
        const [files, data] = [{ 'a.yml': text.replaceAll('V', 1) }, { make: () => (made++, new Map()), listen: () => (made++, new Set()) }];
        const app = await openFile('a.yml', { files, data, exclusive: ['listen'], dispose: { make: 'clear', listen: 'clear' } });
        files['a.yml'] = text.replaceAll('V', 2);
        made = 0;
        await work();
        await app.reload();
        console.log(made, await work());
      }
    })();`;
  const { stdout } = node(['--no-opt', '-e', script], { input: JSON.stringify([text(100), text(1000)]) });
  const [fewCalls, small, manyCalls, large] = stdout.split(/\s/).map(Number);
  expect([fewCalls >= 100, manyCalls >= 1000, small > 100]).toEqual([true, true, true]);
  expect(large / small).toBeLessThan(12);
});

describe('in a heap of 100 MB, a reload lists what changed in', () => {
  const nineFold = lines(8, (n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`);
  const alternating = lines(25, (n) =>
    ['a', 'b'].map((k) => `${k}${n + 1}: &${k}${n + 1} [*a${n}, *b${n}]`).join('\n'),
  );
  const bytes = `a: &a !!binary ${Buffer.alloc(100_000, 200).toString('base64')}\nb: [${Array(2000).fill('*a')}]`;
  test.each([
    ['nine-fold aliases', `l0: &l0 [x]\n${nineFold}`, ['[x]', '[y]'], 'l0.0 l1.0.0 l8.8'],
    [
      'aliases that were one and become two',
      `a0: &a0 [x]\nb0: &b0 [x]\n${alternating}\nc: 1`,
      [/\*b|(?<=c: )1/g, '*a'],
      '',
    ],
    ['2,000 aliases of 100 kB of bytes', bytes, ['yMjI', 'AAAA'], 'a b.0 b.1999'],
  ])('%s', (_, before, [from, to], wanted) => {
    const after = before.replace(from, to as string).replace('c: *a', 'c: 2');
    const script = `const [before, after] = JSON.parse(require('fs').readFileSync(0)), files = { 'a.yml': before };
      require('yaml-fill').openFile('a.yml', { files }).then(async (app) => {
        files['a.yml'] = after;
        console.log(JSON.stringify((await app.reload()).changed));
      });`;
    const { stdout } = node(['--max-old-space-size=100', '-e', script], { input: JSON.stringify([before, after]) });
    expect(JSON.parse(stdout)).toEqual(wanted ? expect.arrayContaining(wanted.split(' ')) : ['c']);
  });
});

test.each([
  ['folder', '!import/merge parts'],
  ['glob', '!import/merge parts/**/*.yml'],
])('logs and temporary files in a watched %s make the watcher read nothing', (_, main) => {
  const at = project({ 'main.yml': main, 'parts/a.yml': 'a: 1' });
  // The file b.yml is written last, so the reload that it starts shows that all earlier events have arrived.
  const script = `const fs = require('fs'), { setTimeout: delay } = require('timers/promises');
    let looks = 0;
    const { watch } = fs;
    fs.watch = (folder, ...rest) => (folder.endsWith('parts') && looks++, watch(folder, ...rest));
    require('yaml-fill').openFile(${JSON.stringify(at('main.yml'))}, { watch: true, onChange: () => process.exit() }).then(async () => {
      process.chdir(${JSON.stringify(at('parts'))});
      while (looks === 0) await delay(20);
      await delay(200);
      looks = 0;
      for (let n = 0; n < 20; n++) await delay(15, [fs.appendFileSync('app.log', 'x'), fs.writeFileSync(n + '.tmp', '')]);
      console.log(looks);
      fs.writeFileSync('b.yml', 'b: 1');
    });`;
  expect(node(['-e', script])).toMatchObject({ status: 0, stdout: '0\n' });
});
