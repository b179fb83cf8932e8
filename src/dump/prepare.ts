import { fitsInText, isMapping, setKey, type Entries } from '../../tags/keys/mapping.js';
import { isMarked } from '../../tags/keys/marks.js';
import { isKept, type KeptTag } from '../../tags/plain/kept.js';
import { isThunk, MERGE, TEXT, type Thunk } from '../../tags/vocabulary/thunk.js';
import { originOf } from '../core/schema/origin.js';
import { escapeVariables } from './escape.js';

/** A thunk or a kept tag, with fields that js-yaml can look into for aliases. */
export class Tagged {
  isShared = false;
  content: unknown;

  constructor(readonly tag: string) {}
}

/** A copy of a value that js-yaml can write, with flags for what the value holds. */
export class Prepared {
  readonly value: unknown;
  /** The value is a parsed document, in which `${…}` is syntax. In a load's result it is text, and needs `!!str`. */
  isUnresolved = false;
  mayShare = false;
  hasSpecialKeys = false;
  private readonly copies = new Map<object, unknown>();

  constructor(value: unknown) {
    this.value = this.copy(value);
  }

  private copy(value: unknown): unknown {
    if ((typeof value !== 'object' && !isThunk(value)) || value === null) return value;
    if (isThunk(value)) this.isUnresolved = true;
    if (isThunk(value) && (value.tag === TEXT || value.tag === MERGE)) return value.content;

    const known = this.copies.get(value);
    if (known instanceof Tagged) known.isShared = true;
    this.mayShare ||= known !== undefined;
    if (known) return known;

    if (Array.isArray(value)) return this.list(value);
    if (isMapping(value)) return this.mapping(value);
    if (isThunk(value)) return this.thunk(value);
    if (isKept(value)) return this.kept(value);
    this.mayShare = true;
    return value;
  }

  private remember<T>(value: object, copy: T): T {
    this.copies.set(value, copy);
    return copy;
  }

  private list(items: unknown[]): unknown[] {
    const copy = this.remember<unknown[]>(items, []);
    for (const item of items) copy.push(this.copy(item));
    return copy;
  }

  private mapping(entries: Entries): Entries {
    const copy = this.remember<Entries>(entries, {});
    if (originOf(entries)) this.isUnresolved = true;
    for (const key of Object.keys(entries)) {
      if (isMarked(key)) this.isUnresolved = true;
      this.hasSpecialKeys ||= isMarked(key) || /[${<]/.test(key);
      setKey(copy, key, this.copy(entries[key]));
    }
    return copy;
  }

  private thunk(thunk: Thunk): unknown {
    const tagged = this.remember(thunk, new Tagged(thunk.tag));
    // js-yaml cannot write a tag alone. Empty text means the same, except where it would be an argument.
    tagged.content = this.copy(thunk.content) ?? (thunk.tag.startsWith('!fill:') ? [] : '');
    return tagged;
  }

  private kept(kept: KeptTag): Tagged {
    const tagged = this.remember(kept, new Tagged(kept.tag));
    const { value, refusal } = kept;
    if (refusal) throw new TypeError(refusal);
    tagged.content = fitsInText(value) ? escapeVariables(String(value)) : this.copy(value);
    return tagged;
  }
}
