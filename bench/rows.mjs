// What the benchmark measures. A row is a workload, a peer, a target, a function that gives our figure and theirs,
// and the unit if it is not milliseconds. A target is a ratio, or as text an amount of ours.
import assert from 'node:assert';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkRows } from './check.mjs';
import { command as cli, withEditor } from './editor.mjs';
import { median, node, peakMemory, timeInTurn } from './measure.mjs';
import { reloadRows } from './reload.mjs';
import { bundleRows, startUpRows } from './start-up.mjs';
import { tools } from './tools.mjs';
import { CALL, completed, OPTION, Workloads } from './workloads.mjs';

const require = createRequire(import.meta.url);
const checkout = fileURLToPath(new URL('..', import.meta.url));
export const make = new Workloads(fs.mkdtempSync(path.join(os.tmpdir(), 'yaml-fill-bench-')));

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

async function overlap() {
  const [many, one] = [make.slowCalls(60), make.slowCalls(1)];
  assert.deepStrictEqual(await tools.ours(many), Array(60).fill(1));
  return timeInTurn([() => tools.ours(many), () => tools.ours(one)]);
}

function memory() {
  const workload = make.oneFile(10, CALL);
  return ['ours', 'floor'].map((tool) => peakMemory(tool, workload));
}

const ACCEPT = { '~standard': { validate: (value) => ({ value }) } };

async function references() {
  const workload = make.denseReferences(5000);
  const expected = { name: 'name-1', port: 8001, url: 'http://name-1:8001/', next: 'name-2' };
  assert.deepStrictEqual((await tools.ours(workload))['service-1'], expected);
  return timeInTurn([() => tools.ours(workload), () => tools.floor(workload)]);
}

async function overrides() {
  const plain = make.oneFile(1, CALL);
  const changed = {
    ...plain,
    options: { overrides: [...Array(10).keys()].map((n) => `service-${n * 300}.resources.cpu=2`) },
  };
  assert.strictEqual((await tools.ours(changed))['service-300'].resources.cpu, 2);
  return timeInTurn([() => tools.ours(changed), () => tools.ours(plain)]);
}

/** V8 tunes code to what it has seen, so this first shows it every other kind of load. */
const seasoned = (measure) => async () => {
  const others = [
    make.denseReferences(500),
    make.deepMergeKey(100),
    make.repeatedImports(10, 50),
    make.slowCalls(3),
    make.oneFile(0.1, OPTION),
  ];
  for (let round = 0; round < 5; round++) {
    for (const workload of others) {
      await tools.ours({ ...workload, options: round % 2 ? { validate: ACCEPT } : {} });
      await require('yaml-fill').check(workload.entry);
    }
  }
  return measure();
};

function checkWithTypes() {
  const commands = [[cli, 'check', '--any-env', '--strict'], [require.resolve('typescript/bin/tsc')]];
  const options = { cwd: path.join(checkout, 'examples/service'), stdio: 'pipe' };
  return timeInTurn(
    commands.map((args) => () => node(args, options)),
    { rounds: 9, warmUps: 1 },
  );
}

/** What an editor waits for, beside a `check` of the same project in a new process. */
const inEditor = (measure) => async () => {
  const project = make.typedProject(path.join(checkout, 'node_modules'));
  const times = await withEditor(project, async (editor) => {
    const all = [];
    for (let round = 0; round < 60; round++) all.push(await measure(editor));
    return all.slice(20);
  });
  const [cold] = await timeInTurn([() => node([cli, 'check', '--any-env'], { cwd: project.folder, stdio: 'pipe' })], {
    rounds: 3,
    warmUps: 0,
  });
  return [median(times), cold];
};

async function keystroke({ edit }) {
  const start = performance.now();
  await edit();
  return performance.now() - start;
}

const editorMemory = () =>
  withEditor(make.typedProject(path.join(checkout, 'node_modules')), async ({ edit, heap }) => {
    const heaps = [];
    for (const edits of [100, 900]) {
      for (let done = 0; done < edits; done++) await edit();
      heaps.unshift(await heap());
    }
    return heaps;
  });

/** The rows under the question that they answer. Each question is a heading in docs/performance.md. */
export const groups = {
  'How long does a new process take?': startUpRows(make),
  'How large is a bundle?': bundleRows,
  'What does a load add to parsing?': [
    ['One file of 1 MB', 'the floor', 1.3, beside('floor', () => make.oneFile(1, CALL))],
    ['1,000 files, `!import/deep`', 'the floor', 1.4, beside('floor', () => make.folderMerge(1000))],
    ['1 MB, after other loads', 'the floor', 1.3, seasoned(beside('floor', () => make.oneFile(1, CALL)))],
    ['1,000 files, after other loads', 'the floor', 1.4, seasoned(beside('floor', () => make.folderMerge(1000)))],
    ['Peak memory on 10 MB', 'the floor', 1.5, memory, 'MB'],
  ],
  'What does each feature cost?': [
    [
      '1 MB with a `validate` that accepts it',
      'the floor',
      1.45,
      beside('floor', () => ({ ...make.oneFile(1, CALL), options: { validate: ACCEPT } })),
    ],
    ['5,000 mappings with three `${self:}` each', 'the floor', 3.5, references],
    ['1 MB with ten overrides', 'the same with none', 1.1, overrides],
    ['60 independent calls of 20 ms', 'one such call', 1.5, overlap],
  ],
  'Is it faster than other tools on large input?': [
    ['One file of 1 MB', 'yaml-boost', 1, beside('yaml-boost', () => make.oneFile(1, OPTION))],
    ['One file of 1 MB', 'convict', undefined, beside('convict', () => make.oneFile(1, CALL))],
    ['One file of 1 MB', 'c12', undefined, beside('c12', () => make.oneFile(1, CALL))],
    ['1,000 files under `<<<`', 'yaml-boost', 1, beside('yaml-boost', () => make.deepMergeKey(1000))],
    [
      '1,000 files, `!import/deep`',
      'yaml-import',
      1 / 30,
      beside('yaml-import', () => make.folderMerge(1000), { rounds: 5, warmUps: 1 }),
    ],
    [
      '40 files imported at 200 places',
      'yaml-import',
      0.5,
      beside('yaml-import', () => make.repeatedImports(40, 200), { calls: [10, 10] }),
    ],
  ],
  'Does ten times the input cost ten times as much?': [
    ...tenfold('10,000 files', (times) => make.folderMerge(1000 * times)),
    ...tenfold('10 MB', (times) => make.oneFile(times, CALL)),
    ...tenfold('10,000 `${self:}`', (times) => make.references(1000 * times)),
  ],
  'What does reloading cost?': reloadRows(make),
  'How long does `check` take?': [
    ['`check` with types on examples/service', '`tsc`', 1.5, checkWithTypes],
    ...checkRows(make),
  ],
  'Does the editor keep up with typing?': [
    ['Problems after a keystroke', 'a cold `check`', '150 ms', inEditor(keystroke)],
    [
      'Completion of a key path',
      'a cold `check`',
      '100 ms',
      inEditor(({ complete }) => complete('  user: ${self:service-7.', 'image')),
    ],
    [
      "Completion of an argument's keys",
      'a cold `check`',
      '100 ms',
      inEditor(({ complete }) => complete('  po', 'port')),
    ],
    ['Heap after 1,000 edits', 'after 100', 1.1, editorMemory, 'MB'],
  ],
};
