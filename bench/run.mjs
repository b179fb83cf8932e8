// Compares yaml-fill with the floor and its peers. `node bench/run.mjs word` runs the rows that have that word.
import assert from 'node:assert';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { node, peakMemory, timeInTurn } from './measure.mjs';
import { tools } from './tools.mjs';
import { CALL, completed, OPTION, Workloads } from './workloads.mjs';

const require = createRequire(import.meta.url);
const checkout = fileURLToPath(new URL('..', import.meta.url));
const make = new Workloads(fs.mkdtempSync(path.join(os.tmpdir(), 'yaml-fill-bench-')));

async function expectSame(peer, workload) {
  const theirs = await tools[peer](workload);
  const expected = peer === 'floor' ? Object.assign({}, ...theirs) : theirs;
  assert.deepStrictEqual(await tools.ours(workload), completed(expected), `Our result differs from that of ${peer}.`);
}

const beside = (peer, makeWorkload, timing) => async () => {
  const workload = makeWorkload();
  await expectSame(peer, workload);
  return timeInTurn([() => tools.ours(workload), () => tools[peer](workload)], timing);
};

/** Rows for our own time and memory on ten times the input. */
function tenfold(name, makeWorkload) {
  const sizes = () => [makeWorkload(10), makeWorkload(1)];
  const time = async () => {
    const workloads = sizes();
    const [large, small] = await Promise.all(
      workloads.map(async (workload) => Object.keys(await tools.ours(workload)).length),
    );
    assert.ok(large > small * 9.5, 'The larger result is about ten times the smaller.');
    const loads = workloads.map((workload) => () => tools.ours(workload));
    return timeInTurn(loads, { rounds: 9, warmUps: 2, calls: [1, 10] });
  };
  return [
    [`${name}: time`, 'a tenth of it', 12, time],
    [`${name}: peak memory`, 'a tenth of it', 12, () => sizes().map((workload) => peakMemory('ours', workload)), 'MB'],
  ];
}

const processes = (commands, env) =>
  timeInTurn(
    commands.map((args) => () => node(args, { cwd: checkout, env })),
    { rounds: 41 },
  );

const startUp = (env) => () =>
  processes(
    [
      ['-e', "require('yaml-fill')"],
      ['-e', '0'],
    ],
    env,
  );

async function overlap() {
  const [many, one] = [make.slowCalls(60), make.slowCalls(1)];
  assert.deepStrictEqual(await tools.ours(many), Array(60).fill(1));
  return timeInTurn([() => tools.ours(many), () => tools.ours(one)]);
}

function memory() {
  const workload = make.oneFile(10, CALL);
  return ['ours', 'floor'].map((tool) => peakMemory(tool, workload));
}

function command() {
  const { entry } = make.repeatedImports(1, 1);
  const yimp = path.join(path.dirname(require.resolve('yaml-import')), 'bin/yimp.js');
  const commands = ['dist/cjs/cli.js', yimp].map((script) => [script, '-i', entry]);
  const [ours, theirs] = commands.map((args) => require('js-yaml-4').load(node(args, { cwd: checkout })));
  assert.deepStrictEqual(ours, theirs);
  return processes(commands);
}

const rows = [
  ['One file of 1 MB', 'the floor', 1.3, beside('floor', () => make.oneFile(1, CALL))],
  ['One file of 1 MB', 'yaml-boost', 1, beside('yaml-boost', () => make.oneFile(1, OPTION))],
  ['1,000 files, `!import/deep`', 'the floor', 1.4, beside('floor', () => make.folderMerge(1000))],
  [
    '1,000 files, `!import/deep`',
    'yaml-import',
    1 / 30,
    beside('yaml-import', () => make.folderMerge(1000), { rounds: 5, warmUps: 1 }),
  ],
  ['1,000 files under `<<<`', 'yaml-boost', 1, beside('yaml-boost', () => make.deepMergeKey(1000))],
  [
    '40 files imported at 200 places',
    'yaml-import',
    0.5,
    beside('yaml-import', () => make.repeatedImports(40, 200), { calls: [10, 10] }),
  ],
  ...tenfold('10,000 files', (times) => make.folderMerge(1000 * times)),
  ...tenfold('10 MB', (times) => make.oneFile(times, CALL)),
  ...tenfold('10,000 `${self:}`', (times) => make.references(1000 * times)),
  ['60 independent calls of 20 ms', 'one such call', 1.5, overlap],
  ['Peak memory on 10 MB', 'the floor', 1.5, memory, 'MB'],
  ["`require('yaml-fill')` in a new process", 'bare `node`', 1.5, startUp(process.env)],
  ['The same, with an empty environment', 'bare `node`', 1.5, startUp({})],
  ['The command on two small files', '`yimp`', 0.55, command],
];

async function printRow([name, peer, target, measure, unit = 'ms']) {
  const [ours, theirs] = await measure();
  const amounts = [ours, theirs].map((amount) => `${amount.toFixed(amount < 100 ? 1 : 0)} ${unit}`);
  const goal = `${Number(target.toPrecision(2))}${ours / theirs > target ? ', missed' : ''}`;
  console.log(`| ${[name, peer, ...amounts, (ours / theirs).toPrecision(3), goal].join(' | ')} |`);
}

/** Each row has a process of its own, so that what V8 learnt from one workload does not colour the next. */
function printTable(word = '') {
  console.log(`Node ${process.version}, ${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`);
  console.log('| Workload | Beside | Ours | Theirs | Ratio | Target |\n| --- | --- | --: | --: | --: | --: |');
  for (const [index, [name, peer]] of rows.entries()) {
    if (`${name} ${peer}`.includes(word))
      node([fileURLToPath(import.meta.url), '--row', String(index)], { stdio: 'inherit' });
  }
}

try {
  if (process.argv[2] === '--row') await printRow(rows[process.argv[3]]);
  else printTable(process.argv[2]);
} finally {
  fs.rmSync(make.folder, { recursive: true });
}
