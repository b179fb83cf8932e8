import type { Entries } from '../../tags/keys/mapping.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { Control, Deferred, type Term } from '../../tags/vocabulary/term.js';
import type { Work } from '../../tags/vocabulary/work.js';
import { addTo, hasAlmostSameLetters, SpellingIndex } from './spelling-index.js';
import { plainEntries, writtenEntries } from './values.js';

/** A key of a section, as in `db.host`, with its value. */
export interface InnerKey {
  readonly section: string;
  readonly value: Term;
}

/** Up to this many keys, looking at each is faster than building an index. Most mappings are that small. */
const FEW_KEYS = 24;

const NO_VALUES: readonly Term[] = [];

/** The keys that the layers so far give one mapping. Its indexes are built only when a new key needs them. */
export class EarlierKeys {
  private readonly values = new Map<string, Term[]>();
  private index: SpellingIndex | undefined;
  private innerKeys: Map<string, InnerKey[]> | undefined;
  /** The values that may be sections, and are not in `innerKeys` yet. */
  private sections: InnerKey[] = [];

  add(key: string, value: Term): void {
    if (addTo(this.values, key, value)) this.index?.add(key);
    if (typeof value === 'object' && value !== null && !Array.isArray(value))
      this.sections.push({ section: key, value });
  }

  /** What each layer gives a key, earliest first. */
  valuesOf(key: string): readonly Term[] {
    return this.values.get(key) ?? NO_VALUES;
  }

  keys(): Iterable<string> {
    return this.values.keys();
  }

  /** The index in which to look for keys that are spelt like this one, unless it is plain that there are none. */
  spellingsFor(key: string): SpellingIndex | undefined {
    if (this.index) return this.index;
    if (this.values.size <= FEW_KEYS && !hasAlmostSameLetters(key, this.keys())) return undefined;
    this.index = new SpellingIndex();
    for (const known of this.keys()) this.index.add(known);
    return this.index;
  }

  /** The sections that have a key directly under them. */
  *sectionsWith(key: string, context: Context): Work<readonly InnerKey[]> {
    if (this.sections.length > FEW_KEYS) this.innerKeys ??= new Map();
    const { innerKeys } = this;
    const found: InnerKey[] = [];
    for (const { section, value } of this.sections) {
      const isWrapped = value instanceof Deferred || value instanceof Control;
      const entries: Entries = (isWrapped ? yield* writtenEntries(value, context) : plainEntries(value)) ?? {};
      if (innerKeys)
        for (const inner of Object.keys(entries)) addTo(innerKeys, inner, { section, value: entries[inner] });
      else if (Object.hasOwn(entries, key)) found.push({ section, value: entries[key] });
    }
    if (!innerKeys) return found;
    this.sections = [];
    return innerKeys.get(key) ?? [];
  }
}
