import { ABSENT } from '../../tags/vocabulary/term.js';

/** Plain data as it was at one moment. A part that is not plain data, such as an instance, is kept as itself. */
export class Snapshot {
  /** A call returned the original, or something that holds it. */
  isFromCall = false;
  /** The comparison that last looked at it, what it was compared with, and the answer. This is faster than a map. */
  round = 0;
  other: unknown = undefined;
  isSame = false;
  /** The earlier answers of that comparison, if aliases made it meet this snapshot beside several others. */
  answers: Map<unknown, boolean> | undefined = undefined;

  constructor(
    readonly original: object,
    /** `list`, `mapping`, a class such as `Date`, or a kept tag. */
    readonly kind: string,
    readonly keys: readonly string[],
    readonly parts: unknown[],
  ) {}
}

let rounds = 0;
export const nextRound = (): number => ++rounds;

/** Whether two snapshots are equal by value. Calls with one `round` share their answers. */
export const areEqual = (old: unknown, now: unknown, round: number): boolean => compare(old, now, round, false);

/**
 * Whether the old data may be used in the place of the new. It must be equal, and hold the very objects that calls
 * returned: a registry that starts as `{}` is shared by its users, and another `{}` would not do.
 */
export const isInterchangeable = (old: unknown, now: unknown): boolean => compare(old, now, nextRound(), true);

function compare(a: unknown, b: unknown, round: number, needsSharing: boolean): boolean {
  if (Object.is(a, b)) return true;
  if (!(a instanceof Snapshot && b instanceof Snapshot) || a.kind !== b.kind || a.parts.length !== b.parts.length)
    return false;
  if (needsSharing && b.isFromCall && a.original !== b.original) return false;

  // Each pair is compared once. Until its answer is known it counts as equal, so that data which holds itself ends.
  const known = recall(a, b, round);
  if (known !== undefined) return known;
  remember(a, b, round, true);
  const theirs = partsAt(a.keys, b);
  let isSame = true;
  for (let index = 0; isSame && index < theirs.length; index++)
    isSame = compare(a.parts[index], theirs[index], round, needsSharing);
  remember(a, b, round, isSame);
  return isSame;
}

function recall(a: Snapshot, b: Snapshot, round: number): boolean | undefined {
  if (a.round !== round) return undefined;
  return a.other === b ? a.isSame : a.answers?.get(b);
}

function remember(a: Snapshot, b: Snapshot, round: number, isSame: boolean): void {
  if (a.round !== round) a.answers = undefined;
  else if (a.other !== b) (a.answers ??= new Map()).set(a.other, a.isSame);
  a.round = round;
  a.other = b;
  a.isSame = isSame;
}

/** A snapshot's parts in the order of another's keys. */
function partsAt(keys: readonly string[], snapshot: Snapshot): unknown[] {
  if (haveSameItems(keys, snapshot.keys)) return snapshot.parts;
  const parts = partsByKey(snapshot);
  return keys.map((key) => (parts.has(key) ? parts.get(key) : ABSENT));
}

export function haveSameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a === b || a.length !== b.length) return a === b;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

export function partsByKey({ keys, parts }: Snapshot, isWanted?: (index: number) => boolean): Map<string, unknown> {
  const byKey = new Map<string, unknown>();
  for (let index = 0; index < parts.length; index++)
    if (isWanted?.(index) ?? true) byKey.set(keys[index] ?? String(index), parts[index]);
  return byKey;
}
