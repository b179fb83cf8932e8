import { isMapping } from '../keys/mapping.js';
import { mergeKey, taggedKey, verbatimKey } from '../keys/marks.js';
import type { Kind } from './tag.js';

// Registered symbols, as a program may hold both the ESM and the CommonJS build.
const THUNK = Symbol.for('yaml-fill.thunk');

/** The tags of thunks that were written without one: a string with syntax in it, and a plain `<<` or `<<<`. */
export const TEXT = 'text';
export const MERGE = 'merge';

/** What a tag gives while YAML is parsed: a record of what was written, for the pass to evaluate. */
export class Thunk {
  // Private, so that printing or comparing a document does not lead into the data map.
  readonly #origin: object | undefined;

  constructor(
    /** The tag in its short form, such as `!fill` or `!!int`. */
    readonly tag: string,
    /** Text, a list, a mapping, or `null` when the tag stands alone. */
    readonly content: unknown,
    origin?: object,
  ) {
    this.#origin = origin;
  }

  /** The options of the `getSchema` call that made it. */
  get origin(): object | undefined {
    return this.#origin;
  }

  get [THUNK](): true {
    return true;
  }

  // Without a tag of its own, js-yaml would not call `toString` and lodash would clone it.
  get [Symbol.toStringTag](): string {
    return 'Thunk';
  }

  /** The key that this thunk makes, since js-yaml turns every key into a string. */
  toString(): string {
    const text = (this.content ?? '') as string;
    if (this.tag === TEXT) return text;
    if (this.tag === MERGE) return mergeKey(text);
    return this.tag === '!!str' ? verbatimKey(text) : taggedKey(this.tag);
  }
}

export function isThunk(value: unknown): value is Thunk {
  return (typeof value === 'function' || (typeof value === 'object' && value !== null)) && THUNK in value;
}

export function kindOfContent(content: unknown): Kind {
  if (Array.isArray(content)) return 'sequence';
  return isMapping(content) ? 'mapping' : 'scalar';
}

/**
 * The same thunk as a function. lodash's `cloneDeep` and `merge`, which the real yaml-import uses, leave functions
 * whole.
 */
export function asFunction(thunk: Thunk): Thunk {
  const { tag, content, origin } = thunk;
  const hidden = { origin: { value: origin }, toString: { value: () => thunk.toString() }, [THUNK]: { value: true } };
  return Object.defineProperties(
    Object.assign(() => thunk, { tag, content }),
    hidden,
  ) as unknown as Thunk;
}

/**
 * Under `!!merge <<`, js-yaml 3 and 4 copy the value's fields into the mapping while they parse. So the thunk hides its
 * own fields and shows one merge key that points to itself, which leaves the real merge to the pass.
 */
export function mergeable(thunk: Thunk): Thunk {
  const hidden = { enumerable: false };
  return Object.assign(Object.defineProperties(thunk, { tag: hidden, content: hidden }), { [mergeKey('<<')]: thunk });
}
