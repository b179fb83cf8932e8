import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median milliseconds of each function. They take turns, and swap who goes first, so that drift favours none.
 * One that is shorter than the time between garbage collections needs several `calls` a turn, to pay for its own.
 */
export async function timeInTurn(runs, { rounds = 31, warmUps = 5, calls = runs.map(() => 1) } = {}) {
  const times = runs.map(() => []);
  for (let round = -warmUps; round < rounds; round++) {
    const order = [...runs.keys()];
    for (const index of round % 2 ? order.reverse() : order) {
      const start = performance.now();
      for (let call = 0; call < calls[index]; call++) await runs[index]();
      if (round >= 0) times[index].push((performance.now() - start) / calls[index]);
    }
  }
  return times.map(median);
}

export const node = (args, options) => execFileSync(process.execPath, args, { encoding: 'utf8', ...options });

/** The median peak memory, in megabytes, of a new process that loads a workload once. */
export function peakMemory(tool, workload) {
  const script = fileURLToPath(new URL('peak.mjs', import.meta.url));
  return median([1, 2, 3].map(() => Number(node([script, tool], { input: JSON.stringify(workload) })))) / 1e6;
}
