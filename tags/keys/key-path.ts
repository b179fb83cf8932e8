import { limitFault, type LimitValues, type ProblemText } from '../vocabulary/fault.js';
import type { Context } from '../vocabulary/tag.js';
import { ABSENT, entriesOf, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { suggest } from './suggest.js';

/** `a.list[0].b` as its keys. */
export function splitPath(path: string, limits: LimitValues): string[] {
  const dotted = path.includes('[') ? path.replace(/\[(\d+)\]/g, (_, n: string, at) => (at ? `.${n}` : n)) : path;
  const keys = dotted.split('.');
  if (keys.length > limits.depth) throw limitFault('A key path has too many keys', 'depth', limits);
  return keys;
}

/** Whether a key path is another, or leads on from it. */
export const isAtOrBelow = (path: string, other: string): boolean => `${path}.`.startsWith(`${other}.`);

/**
 * The result of looking for a key path that is not there: how many of its keys were found, and which keys exist where
 * the next was expected.
 */
export class MissingKey {
  constructor(
    readonly keys: readonly string[],
    readonly found: number,
    private readonly names: () => Iterable<string>,
  ) {}

  /** `start` is what was written before the path. */
  hint(start = ''): ProblemText | undefined {
    const prefix = this.keys.slice(0, this.found).map((key) => `${key}.`);
    return suggest(this.keys[this.found], this.names(), start + prefix.join(''));
  }

  furthest(other: MissingKey | undefined): MissingKey {
    return other && other.found >= this.found ? other : this;
  }
}

/** For each number of keys found, the terms in which the rest was looked for in vain. */
type DeadEnds = Map<Term, MissingKey>[];

/**
 * The term at a key path, or a `MissingKey`. If `a` is not there, the path `a.b` is also tried as one key with a dot in
 * it.
 */
export function* select(
  term: Term,
  keys: readonly string[],
  context: Context,
  from = 0,
  deadEnds: DeadEnds = [],
): Work<Term> {
  if (from === keys.length) return term;
  // Keys with dots let many splits of a path reach the same term. Without this memory the search would take exponential
  // time.
  let miss = deadEnds[from]?.get(term);
  if (miss) return miss;
  for (let end = from + 1, key = keys[from]; end <= keys.length; key += `.${keys[end++]}`) {
    const isGuess = end > from + 1;
    if (isGuess) context.spend(1 + (key.length >> 7));
    const child = yield* context.child(term, key, isGuess);
    if (child === ABSENT) continue;
    const found = end === keys.length ? child : yield* select(child, keys, context, end, deadEnds);
    if (!(found instanceof MissingKey)) return found;
    miss = found.furthest(miss);
  }
  miss ??= missIn(yield* context.open(term), keys, from, context);
  (deadEnds[from] ??= new Map()).set(term, miss);
  return miss;
}

/** The `MissingKey` for a path whose key at index `found` is not in `holder`. */
export function missIn(holder: Term, keys: readonly string[], found: number, context: Context): MissingKey {
  return new MissingKey(keys, found, () =>
    Object.keys(entriesOf(holder) ?? {}).filter((key) => context.maySuggest(key)),
  );
}
