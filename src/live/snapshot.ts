import { ABSENT } from '../../tags/vocabulary/term.js';

/** Plain data as it was at one moment. What is not plain data stands in a snapshot as itself. */
export class Snapshot {
  /** Which comparison last looked at it, beside what, and what that found. */
  round = 0;
  other: unknown = undefined;
  isSame = false;

  constructor(
    readonly original: object,
    readonly kind: string,
    readonly keys: readonly string[],
    readonly parts: unknown[] = [],
  ) {}
}

let rounds = 0;
export const nextRound = (): number => ++rounds;

export function areSame(a: unknown, b: unknown, round = nextRound()): boolean {
  if (Object.is(a, b)) return true;
  if (!(a instanceof Snapshot && b instanceof Snapshot) || a.kind !== b.kind || a.parts.length !== b.parts.length)
    return false;
  // Shared data is compared once, and data that holds itself does not lead on for ever.
  if (a.round === round && a.other === b) return a.isSame;
  a.round = round;
  a.other = b;
  a.isSame = true;
  const theirs =
    a.keys === b.keys || a.keys.every((key, index) => key === b.keys[index]) ? b.parts : partsAt(a.keys, b);
  const isSame = a.parts.every((part, index) => areSame(part, theirs[index], round));
  return (a.isSame = isSame);
}

function partsAt(keys: readonly string[], snapshot: Snapshot): unknown[] {
  const parts = partsOf(snapshot);
  return keys.map((key) => (parts.has(key) ? parts.get(key) : ABSENT));
}

function partsOf(
  { keys, parts }: Snapshot,
  isWanted?: (part: unknown, index: number) => boolean,
): Map<string, unknown> {
  const byKey = new Map<string, unknown>();
  for (const [index, part] of parts.entries())
    if (isWanted?.(part, index) ?? true) byKey.set(keys[index] ?? String(index), part);
  return byKey;
}

/** The key paths at which two snapshots differ, as deep as both are mappings or both lists. */
export function differences(before: unknown, after: unknown): string[] {
  const round = nextRound();
  const paths: string[] = [];
  const above = new Set<unknown>();
  const visit = (a: unknown, b: unknown, keys: string[]): void => {
    if (above.has(a) || areSame(a, b, round)) return;
    const isCollection = a instanceof Snapshot && (a.kind === 'list' || a.kind === 'mapping');
    if (!isCollection || !(b instanceof Snapshot) || a.kind !== b.kind) return void paths.push(keys.join('.'));
    // What is unchanged is mostly the very same snapshot, and is left out before any map is made.
    const isChanged = (_: unknown, index: number): boolean =>
      a.keys !== b.keys || index >= Math.min(a.parts.length, b.parts.length) || a.parts[index] !== b.parts[index];
    const [old, now] = [partsOf(a, isChanged), partsOf(b, isChanged)];
    above.add(a);
    for (const [key, part] of now) visit(old.has(key) ? old.get(key) : ABSENT, part, [...keys, key]);
    for (const key of old.keys()) if (!now.has(key)) paths.push([...keys, key].join('.'));
    above.delete(a);
  };
  visit(before, after, []);
  return paths;
}

/** Each object that is in a snapshot, plain or not. */
export function objectsIn(snapshot: unknown): Set<unknown> {
  const parts = new Set([snapshot]);
  for (const part of parts) if (part instanceof Snapshot) for (const inner of part.parts) parts.add(inner);
  return new Set(
    [...parts].map((part) => (part instanceof Snapshot ? part.original : part)).filter((part) => part === Object(part)),
  );
}
