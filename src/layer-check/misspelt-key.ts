import type { Entries } from '../../tags/keys/mapping.js';
import { suggesting } from '../../tags/keys/suggest.js';
import { quote, type ProblemText } from '../../tags/vocabulary/fault.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import type { Term } from '../../tags/vocabulary/term.js';
import type { Work } from '../../tags/vocabulary/work.js';
import type { EarlierKeys, InnerKey } from './earlier-keys.js';
import { isScalarKind } from './kind-changed.js';
import { areOtherNames, mayBeOtherNames, SHORT_WORD_LENGTH } from './other-names.js';
import { patchableEntries, valueOf, writtenEntries } from './values.js';

/** A key that the earlier layers lack. */
export interface NewKey {
  readonly key: string;
  /** The mapping that the later layer has, with this key in it. */
  readonly layer: Entries;
  readonly earlier: EarlierKeys;
  /** The key above it in the layer, which is its section if it only lacks an indent. */
  readonly above: string | undefined;
  /** `variables` is the map of variables, whose values are names and say nothing of the key. */
  readonly how: 'deep' | 'shallow' | 'variables';
}

/** The words of a warning, if a new key is probably meant as one that the earlier layers have. */
export function* misspeltKeyText(newKey: NewKey, context: Context): Work<ProblemText | undefined> {
  const { key, layer, earlier, how } = newKey;
  const spellings = earlier.spellingsFor(key);
  const mayBeMeant = (other: string): boolean => !Object.hasOwn(layer, other) && context.maySuggest(other);

  if (spellings?.hasSeries(key)) {
    const meant = spellings.sameLetters(key).find(mayBeMeant);
    return meant === undefined ? undefined : didYouMean(key, meant);
  }
  if (how !== 'variables' && key.includes('.') && (yield* isFlatPath(newKey, context))) {
    const text = `${quote(key)} is one key with a dot in its name, so it does not set the nested key that an earlier layer has. Write a mapping for each part.`;
    return { text, suggestion: key };
  }
  const section = how === 'variables' ? undefined : yield* missingSection(newKey, context);
  // Right below its section, a key more likely lacks an indent than a letter.
  const lacksIndent = section !== undefined && section === newKey.above;
  for (const other of lacksIndent ? [] : (spellings?.oneEditAway(key) ?? [])) {
    if (mayBeMeant(other) && (yield* isSlipOf(other, newKey, context))) return didYouMean(key, other);
  }
  if (section === undefined || !context.maySuggest(section)) return undefined;
  const { text, suggestion } = didYouMean(key, `${section}.${key}`);
  return { text: `${text} Indent it under ${quote(section)}.`, suggestion };
}

function didYouMean(key: string, meant: string): ProblemText {
  const { text, suggestion } = suggesting(meant);
  return { text: `No earlier layer has the key ${quote(key)} here.${text}`, suggestion };
}

/** Whether a new key is a slip for a key that is one edit away, and not a name of its own. */
function* isSlipOf(other: string, { key, layer, earlier, how }: NewKey, context: Context): Work<boolean> {
  if (areOtherNames(key, other)) return false;
  if (how === 'variables' || !mayBeOtherNames(key, other)) return true;
  if (!(yield* fits(layer[key], earlier.valuesOf(other), context))) return false;
  return key.length > SHORT_WORD_LENGTH || !(yield* isWholeEntry(layer[key], other, earlier, context));
}

/** Whether a value could be meant in the place of earlier ones: it has their shape, and as a mapping one of their keys. */
function* fits(term: Term, earlier: readonly Term[], context: Context): Work<boolean> {
  const [own, theirs] = [yield* valueOf(term, context), yield* valueOf(earlier.at(-1), context)];
  if (!own || !theirs || own.scalar === false || theirs.scalar === false) return true;
  if (own.kind !== theirs.kind) return isScalarKind(own.kind) && isScalarKind(theirs.kind);
  const keys = yield* keysOf([term], context);
  const known = new Set(yield* keysOf(earlier, context));
  return keys.length === 0 || known.size === 0 || keys.some((key) => known.has(key));
}

/**
 * Whether a value is one more entry of a mapping that is keyed by names, such as users or queues. The earlier entries
 * all have the same keys, and this one has them too. A layer that changes an entry gives only some of its keys.
 */
function* isWholeEntry(term: Term, other: string, earlier: EarlierKeys, context: Context): Work<boolean> {
  const fields = yield* keysOf(earlier.valuesOf(other), context);
  function* hasFields(values: readonly Term[]): Work<boolean> {
    const keys = new Set(yield* keysOf(values, context));
    return fields.every((field) => keys.has(field));
  }
  if (fields.length < 2 || !(yield* hasFields([term]))) return false;
  // One neighbour is evidence enough, and asking all would take long in a large mapping.
  for (const name of earlier.keys()) if (name !== other) return yield* hasFields(earlier.valuesOf(name));
  return false;
}

function* keysOf(terms: readonly Term[], context: Context): Work<string[]> {
  const keys: string[][] = [];
  for (const term of terms) keys.push(Object.keys((yield* writtenEntries(term, context)) ?? {}));
  return keys.flat();
}

/** Whether a key such as `server.port` is a key path of the earlier layers, which this layer does not also set. */
function* isFlatPath({ key, layer, earlier }: NewKey, context: Context): Work<boolean> {
  const [first, ...rest] = key.split('.');
  if ((yield* valuesAt(earlier.valuesOf(first), rest, context)).length === 0) return false;
  return !(yield* sets(layer, first, rest, context));
}

/** The section that a new key belongs under, if the earlier layers have the key there. */
function* missingSection({ key, layer, earlier, above, how }: NewKey, context: Context): Work<string | undefined> {
  const candidates: InnerKey[] = [];
  if (above !== undefined && earlier.valuesOf(above).some((value) => typeof value === 'object')) {
    for (const value of yield* valuesAt(earlier.valuesOf(above), [key], context)) {
      candidates.push({ section: above, value });
    }
  }
  // A shallow merge replaces a section whole, so nobody writes one there to set a single key. It is usual there for a
  // key to have the name of one in a section, as a GitLab job has `when` beside its template's `artifacts.when`.
  if (candidates.length === 0 && how === 'deep') {
    candidates.push(...(yield* earlier.sectionsWith(key, context)).slice(-MAX_SECTIONS));
  }

  for (const { section } of candidates) if (yield* sets(layer, section, [key], context)) return undefined;
  for (const { section, value } of candidates) if (yield* fits(layer[key], [value], context)) return section;
  return undefined;
}

/** Thousands of sections may have the same key, and one is enough to name. */
const MAX_SECTIONS = 20;

function* sets(layer: Entries, first: string, rest: readonly string[], context: Context): Work<boolean> {
  return Object.hasOwn(layer, first) && (yield* valuesAt([layer[first]], rest, context)).length > 0;
}

/** What each of some values has at a key path. */
function* valuesAt(start: readonly Term[], keys: readonly string[], context: Context): Work<readonly Term[]> {
  let values = start;
  for (const key of keys) {
    const inner: Term[] = [];
    for (const value of values) {
      const entries = yield* patchableEntries(value, context);
      if (entries && Object.hasOwn(entries, key)) inner.push(entries[key]);
    }
    values = inner;
  }
  return values;
}
