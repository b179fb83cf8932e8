// Prints the tables of docs/performance.md. A word picks the rows that have it, or whose question has it.
// `--runs 3` takes the middle of three runs of each row, and `--write` puts the figures into that page.
import fs from 'node:fs';
import os from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { node } from './measure.mjs';
import { HEAD, writeTable } from './page.mjs';
import { groups, make } from './rows.mjs';

const rows = Object.values(groups).flat();

/** Each run has a process of its own, so that what V8 learnt from one workload does not speed up or slow the next. */
function measure(row, runs) {
  const args = [fileURLToPath(import.meta.url), '--row', String(rows.indexOf(row))];
  const results = Array.from({ length: runs }, () => JSON.parse(node(args)));
  return results.sort(([a, b], [c, d]) => a / b - c / d)[runs >> 1];
}

function lineOf([name, peer, target, , unit = 'ms'], [ours, theirs]) {
  const amounts = [ours, theirs].map((amount) => `${amount.toFixed(amount < 100 ? 1 : 0)} ${unit}`);
  const isRatio = typeof target === 'number';
  const isMissed = isRatio ? ours / theirs > target : ours > parseFloat(target);
  const goal = `${isRatio ? Number(target.toPrecision(3)) : (target ?? '')}${isMissed ? ', missed' : ''}`;
  return `| ${[name, peer, ...amounts, (ours / theirs).toPrecision(3), goal].join(' | ')} |`;
}

async function printTables(word, { runs, write }) {
  console.log(`Node ${process.version}, ${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
  for (const [question, all] of Object.entries(groups)) {
    const chosen = all.filter(([name, peer]) => `${question} ${name} ${peer}`.includes(word));
    if (chosen.length === 0) continue;
    console.log(`\n## ${question}\n\n${HEAD}`);
    const lines = new Map();
    for (const row of chosen) {
      lines.set(row, lineOf(row, measure(row, Number(runs))));
      console.log(lines.get(row));
    }
    if (write) await writeTable(question, all, lines);
  }
}

try {
  const options = { row: { type: 'string' }, runs: { type: 'string', default: '1' }, write: { type: 'boolean' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.row) console.log(JSON.stringify(await rows[values.row][3]()));
  else await printTables(positionals.join(' '), values);
} finally {
  fs.rmSync(make.folder, { recursive: true });
}
