// Compares yaml-fill with the floor and its peers. `node bench/run.mjs word` runs the rows that have that word.
import fs from 'node:fs';
import os from 'node:os';
import { fileURLToPath } from 'node:url';
import { node } from './measure.mjs';
import { make, rows } from './rows.mjs';

async function printRow([name, peer, target, measure, unit = 'ms']) {
  const [ours, theirs] = await measure();
  const amounts = [ours, theirs].map((amount) => `${amount.toFixed(amount < 100 ? 1 : 0)} ${unit}`);
  // A target is a ratio, or as text a time of ours.
  const [shown, isMissed] =
    typeof target === 'number'
      ? [Number(target.toPrecision(3)), ours / theirs > target]
      : [target ?? '', ours > parseFloat(target)];
  const goal = `${shown}${isMissed ? ', missed' : ''}`;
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
