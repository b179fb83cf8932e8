import { limitFault, type LimitValues } from './fault.js';
import { didYouMean } from './suggest.js';
import type { Context } from './tag.js';
import { ABSENT, entriesOf, type Term } from './term.js';
import type { Work } from './work.js';

/** `a.list[0].b` as its keys. */
export function splitPath(path: string, limits: LimitValues): string[] {
  const dotted = path.includes('[') ? path.replace(/\[(\d+)\]/g, (_, n: string, at) => (at ? `.${n}` : n)) : path;
  const keys = dotted.split('.');
  if (keys.length > limits.depth) throw limitFault('A key path has too many keys', 'depth', limits);
  return keys;
}

/** Where a path ran out: how many of its keys were found, and the names that were there instead of the next. */
export class Miss {
  constructor(
    readonly keys: readonly string[],
    readonly found: number,
    private readonly names: () => Iterable<string>,
  ) {}

  hint(): string {
    const prefix = this.keys.slice(0, this.found).map((key) => `${key}.`);
    return didYouMean(this.keys[this.found], this.names(), prefix.join(''));
  }

  furthest(other: Miss | undefined): Miss {
    return other && other.found >= this.found ? other : this;
  }
}

/** The term at a key path, or a `Miss`. Where no key matches, one with dots in it is tried. */
export function* select(term: Term, keys: readonly string[], context: Context, from = 0): Work<Term> {
  if (from === keys.length) return term;
  let miss: Miss | undefined;
  for (let end = from + 1; end <= keys.length; end++) {
    const child = yield* context.child(term, keys.slice(from, end).join('.'), end > from + 1);
    if (child === ABSENT) continue;
    const found = yield* select(child, keys, context, end);
    if (!(found instanceof Miss)) return found;
    miss = found.furthest(miss);
  }
  if (miss) return miss;
  const entries = entriesOf(yield* context.open(term)) ?? {};
  return new Miss(keys, from, () => Object.keys(entries));
}
