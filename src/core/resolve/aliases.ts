import { isBraced } from '../../../tags/fill/shorthand.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { Deferred, type Term } from '../../../tags/vocabulary/term.js';
import type { Thunk } from '../../../tags/vocabulary/thunk.js';
import { Done } from '../../../tags/vocabulary/work.js';

const IN_PROGRESS = Symbol('in progress');

/** Tags that give the same for each alias without running anyone's code. A call runs once, wherever its aliases stand. */
const REPEATABLE = /^!!(?:int|float|bool)$|^!(?:override|append|patch|concat)$/;

/**
 * What each anchor of a document was bound to, so that its aliases share that. One that holds a relative variable is
 * bound again for each alias, as that stands elsewhere.
 */
export class Aliases {
  private readonly bound = new Map<object, Term>();
  /** Below an ignored path, the same anchor means something else. */
  private readonly boundAsWritten = new Map<object, Term>();
  private relatives = 0;
  /** For each collection that is bound again, its short-hands by key, which are shared all the same. */
  private readonly repeated = new Map<object, Map<Place['key'], Deferred>>();
  private shorthands: Map<Place['key'], Deferred> | undefined;

  has(parsed: object): boolean {
    return this.bound.has(parsed);
  }

  collection(parsed: object, place: Place, isIgnored: boolean, bind: (isRepeat: boolean) => Term): Term {
    const bound = isIgnored ? this.boundAsWritten : this.bound;
    const known = bound.get(parsed);
    // An alias inside its own anchor. A path may lead through it; asking for all of it is a CYCLE.
    if (known === IN_PROGRESS) return new Deferred(place, 'structure', () => new Done(bound.get(parsed)));
    if (known !== undefined && !this.repeated.has(parsed)) return known;

    const { relatives, shorthands } = this;
    this.shorthands = this.repeated.get(parsed);
    bound.set(parsed, IN_PROGRESS);
    const term = bind(known !== undefined);
    bound.set(parsed, term);
    if (this.relatives > relatives) this.repeated.set(parsed, this.shorthands ?? new Map<string, Deferred>());
    this.shorthands = shorthands;
    return term;
  }

  thunk(thunk: Thunk, bind: () => Term): Term {
    if (this.bound.has(thunk)) return this.bound.get(thunk);
    const { relatives } = this;
    const term = bind();
    if (this.relatives > relatives && REPEATABLE.test(thunk.tag)) return term;
    this.relatives = relatives;
    this.bound.set(thunk, term);
    return term;
  }

  /** The node for a string with syntax in it, which was just bound as `node`. */
  text(text: string, node: Deferred): Deferred {
    if (isBraced(text)) {
      const known = this.shorthands?.get(node.place.key);
      if (known?.written === text) return known;
      (this.shorthands ??= new Map()).set(node.place.key, node);
    }
    if (text.includes('self:.')) this.relatives++;
    return node;
  }

  /** A part that is bound by other rules than the rest. */
  foreign(parsed: object, bind: () => Term): Term {
    if (!this.bound.has(parsed) || this.bound.get(parsed) === IN_PROGRESS) this.bound.set(parsed, bind());
    return this.bound.get(parsed);
  }
}
