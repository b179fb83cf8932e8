import type { Entries } from '../../tags/keys/mapping.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { Control, Deferred, type Term } from '../../tags/vocabulary/term.js';
import type { Work } from '../../tags/vocabulary/work.js';
import { addTo, SpellingIndex } from './spelling-index.js';
import { plainEntries, writtenEntries } from './values.js';

/** A key of a section, as in `db.host`, with its value. */
export interface InnerKey {
  readonly section: string;
  readonly value: Term;
}

/** The keys that the layers so far give one mapping. Its indexes are built only when a later layer has a new key. */
export class EarlierKeys {
  private readonly values = new Map<string, Term[]>();
  private index: SpellingIndex | undefined;
  private readonly innerKeys = new Map<string, InnerKey[]>();
  /** The values that may be sections, and are not in `innerKeys` yet. */
  private unread: InnerKey[] = [];

  add(key: string, value: Term): void {
    if (addTo(this.values, key, value)) this.index?.add(key);
    if (typeof value === 'object' && value !== null) this.unread.push({ section: key, value });
  }

  /** What each layer gives a key, earliest first. */
  valuesOf(key: string): readonly Term[] {
    return this.values.get(key) ?? [];
  }

  keys(): Iterable<string> {
    return this.values.keys();
  }

  get spellings(): SpellingIndex {
    if (!this.index) {
      this.index = new SpellingIndex();
      for (const key of this.values.keys()) this.index.add(key);
    }
    return this.index;
  }

  /** The sections that have a key directly under them. */
  *sectionsWith(key: string, context: Context): Work<readonly InnerKey[]> {
    for (const { section, value } of this.unread) {
      const isWrapped = value instanceof Deferred || value instanceof Control;
      const entries: Entries = (isWrapped ? yield* writtenEntries(value, context) : plainEntries(value)) ?? {};
      for (const inner of Object.keys(entries)) addTo(this.innerKeys, inner, { section, value: entries[inner] });
    }
    this.unread = [];
    return this.innerKeys.get(key) ?? [];
  }
}
