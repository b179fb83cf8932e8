import { isBraced } from '../../../tags/fill/shorthand.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { Deferred, type Term } from '../../../tags/vocabulary/term.js';
import type { Thunk } from '../../../tags/vocabulary/thunk.js';
import { Done } from '../../../tags/vocabulary/work.js';

const IN_PROGRESS = Symbol('in progress');

/**
 * Tags that may be bound again for each alias, as they run none of the user's code. A call must run only once for all
 * its aliases.
 */
const REPEATABLE = /^!!(?:int|float|bool)$|^!(?:override|append|patch|concat)$/;

/**
 * Remembers the term for each YAML anchor, so that its aliases share that term. An anchor that holds a relative
 * reference such as `${self:.a}` is bound again for each alias, because the reference starts where the alias stands.
 */
export class Aliases {
  private readonly bound = new Map<object, Term>();
  /** The terms for aliases under the option `ignoredPaths`, where strings stay as they are written. */
  private readonly boundAsWritten = new Map<object, Term>();
  private relatives = 0;
  /**
   * The short-hands of each anchor that is bound again for each alias, by key. They are calls, so all aliases still
   * share them.
   */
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

  /**
   * Takes a newly bound string, and gives the node to use for it: for a short-hand in a repeated anchor, that is the
   * first one.
   */
  text(text: string, node: Deferred): Deferred {
    if (isBraced(text)) {
      const known = this.shorthands?.get(node.place.key);
      if (known?.written === text) return known;
      (this.shorthands ??= new Map()).set(node.place.key, node);
    }
    if (text.includes('self:.')) this.relatives++;
    return node;
  }

  /** Binds a part of the document that was parsed with another schema, once for all its aliases. */
  foreign(parsed: object, bind: () => Term): Term {
    if (!this.bound.has(parsed) || this.bound.get(parsed) === IN_PROGRESS) this.bound.set(parsed, bind());
    return this.bound.get(parsed);
  }
}
