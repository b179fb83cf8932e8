import { mergeKey, taggedKey, verbatimKey } from './keys.js';

// Registered symbols, as a program may hold both the ESM and the CommonJS build.
const THUNK = Symbol.for('yaml-fill.thunk');

/** The tags of thunks that were written without one: a string with syntax in it, and a plain `<<` or `<<<`. */
export const TEXT = 'text';
export const MERGE = 'merge';

/**
 * What a tag gives while YAML is parsed: a record of what was written, for the pass to evaluate.
 * Its fields are private so that a deep clone or merge by another library cannot copy or damage them.
 */
export class Thunk {
  readonly #tag: string;
  readonly #content: unknown;
  readonly #origin: object | undefined;

  constructor(tag: string, content: unknown, origin?: object) {
    this.#tag = tag;
    this.#content = content;
    this.#origin = origin;
  }

  /** The tag in its short form, such as `!fill` or `!!int`. */
  get tag(): string {
    return this.#tag;
  }

  /** Text, a list, a mapping, or `null` when the tag stands alone. */
  get content(): unknown {
    return this.#content;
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
    const text = this.#content as string;
    if (this.#tag === TEXT) return text;
    if (this.#tag === MERGE) return mergeKey(text);
    return this.#tag === '!!str' ? verbatimKey(text) : taggedKey(this.#tag);
  }

  toJSON(): { tag: string; content: unknown } {
    return { tag: this.#tag, content: this.#content };
  }

  [Symbol.for('nodejs.util.inspect.custom')](_: number, options: object, inspect: Inspect): string {
    return `Thunk(${this.#tag} ${inspect(this.#content, options)})`;
  }
}

type Inspect = (value: unknown, options: object) => string;

export function isThunk(value: unknown): value is Thunk {
  return typeof value === 'object' && value !== null && THUNK in value;
}
