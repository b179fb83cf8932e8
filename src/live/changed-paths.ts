import { ABSENT } from '../../tags/vocabulary/term.js';
import { areEqual, nextRound, partsByKey, Snapshot } from './snapshot.js';

/** A few lines of nested aliases stand for millions of paths. After this many repeated keys, an alias is one path. */
const MAX_REPEATED_KEYS = 10_000;

/** The deepest key paths at which two snapshots differ. `showKey` may mask a key. */
export function changedPaths(before: unknown, after: unknown, showKey: (key: string) => string): string[] {
  const round = nextRound();
  const paths = new Set<string>();
  const above = new Set<unknown>();
  const entered = new Set<Snapshot>();
  let repeatedKeys = 0;

  const visit = (a: unknown, b: unknown, keys: string[]): void => {
    if (above.has(a) || areEqual(a, b, round)) return;
    if (!isCollection(a) || !isCollection(b) || a.kind !== b.kind) return void paths.add(keys.join('.'));
    if (entered.has(a) || entered.has(b)) {
      if (repeatedKeys > MAX_REPEATED_KEYS) return void paths.add(keys.join('.'));
      repeatedKeys += Math.max(a.parts.length, b.parts.length);
    }
    entered.add(a).add(b);

    // An unchanged part is mostly the very same snapshot, and is left out before any map is made.
    const mayDiffer = (index: number): boolean =>
      a.keys !== b.keys || index >= Math.min(a.parts.length, b.parts.length) || a.parts[index] !== b.parts[index];
    const [old, now] = [partsByKey(a, mayDiffer), partsByKey(b, mayDiffer)];
    const pathTo = (key: string): string[] => [...keys, a.kind === 'list' ? key : showKey(key)];
    above.add(a);
    for (const [key, part] of now) visit(old.has(key) ? old.get(key) : ABSENT, part, pathTo(key));
    for (const key of old.keys()) if (!now.has(key)) paths.add(pathTo(key).join('.'));
    above.delete(a);
  };
  visit(before, after, []);
  return [...paths];
}

const isCollection = (part: unknown): part is Snapshot =>
  part instanceof Snapshot && (part.kind === 'list' || part.kind === 'mapping');
