import { Snapshot } from './snapshot.js';

/** A hash looks no deeper than this, which also ends the walk through data that holds itself. */
const MAX_DEPTH = 12;

/** Gives equal snapshots equal numbers. The numbers of two hashers cannot be compared. */
export class SnapshotHasher {
  private readonly ids = new Map<unknown, number>();
  /** By depth, and then by snapshot. */
  private readonly hashes: Map<Snapshot, number>[] = [];

  hash(part: unknown, depth = 0): number {
    if (!(part instanceof Snapshot)) {
      if (!this.ids.has(part)) this.ids.set(part, mix(this.ids.size, 1));
      return this.ids.get(part) as number;
    }
    if (depth === MAX_DEPTH) return 0;
    const known = (this.hashes[depth] ??= new Map());
    let sum = known.get(part);
    if (sum !== undefined) return sum;
    // A sum does not depend on the order of a mapping's keys.
    sum = 0;
    for (const [index, inner] of part.parts.entries())
      sum = (sum + mix(this.hash(part.keys[index] ?? index), this.hash(inner, depth + 1))) | 0;
    known.set(part, sum);
    return sum;
  }
}

/** Spreads two 32-bit numbers over one. The constants are large and odd, and mean nothing else. */
function mix(a: number, b: number): number {
  const product = Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b);
  return product ^ (product >>> 15);
}
