// The benchmark's rows for `openFile`.
import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { timeInTurn } from './measure.mjs';
import { tools } from './tools.mjs';
import { data } from './workloads.mjs';

const require = createRequire(import.meta.url);
const openFile = (...args) => require('yaml-fill').openFile(...args);

async function oneFileChanged(workload) {
  const app = await openFile(workload.entry, { data });
  const [file] = workload.files;
  const text = fs.readFileSync(file, 'utf8');
  let edits = 1;
  const reload = async () => {
    fs.writeFileSync(file, text.replace('replicas: 1', `replicas: ${++edits}`));
    assert.deepStrictEqual((await app.reload()).changed, ['service-0.replicas']);
  };
  return timeInTurn([reload, () => tools.floor(workload)]);
}

/** Reloads in which each of 5,000 calls has changed, and each of 500. */
const allChanged = (line, exclusive) => async () => {
  const reloads = [];
  for (const count of [5000, 500]) {
    const files = { 'main.yml': Array.from({ length: count }, (_, id) => line(id)).join('\n') };
    const opt = { version: 0 };
    const app = await openFile('main.yml', { files, opt, data: { make: () => new Map() }, exclusive });
    reloads.push(async () => {
      opt.version++;
      assert.strictEqual((await app.reload()).changed.length, count);
    });
  }
  return timeInTurn(reloads, { rounds: 9, warmUps: 2, calls: [1, 10] });
};

/** The processor time that watching takes, while another process appends 100 lines a second to a log among the files. */
async function besideLog(workload) {
  const app = await openFile(workload.entry, { data, watch: true });
  const log = path.join(path.dirname(workload.files[0]), 'app.log');
  const script = `const timer = setInterval(() => fs.appendFileSync(process.argv[1], 'line\\n'), 10);
    setTimeout(() => clearInterval(timer), 5000);`;
  // The watcher's first look, and the garbage of the load, are not part of this.
  await setTimeout(2000);
  const [start, usage] = [performance.now(), process.cpuUsage()];
  await once(spawn(process.execPath, ['-e', script, log]), 'exit');
  const [{ user, system }, elapsed] = [process.cpuUsage(usage), performance.now() - start];
  assert.ok(fs.statSync(log).size > 500, 'The log was written.');
  await app.close();
  return [(user + system) / 1000, elapsed];
}

export const reloadRows = (make) => [
  ['`reload` after one of 1,000 files changed', 'the floor', 0.7, () => oneFileChanged(make.folderMerge(1000))],
  [
    '5,000 changed calls in a list',
    'a tenth of them',
    12,
    allChanged((id) => `- !fill:make [${id}, '\${opt:version}']`),
  ],
  [
    '5,000 changed exclusive calls',
    'a tenth of them',
    12,
    allChanged((id) => `k${id}: !fill:make [${id}, '\${opt:version}']`, ['make']),
  ],
  [
    'Watching 1,000 files beside a busy log: processor time',
    'the time that passed',
    0.01,
    () => besideLog(make.folderMerge(1000)),
  ],
];
