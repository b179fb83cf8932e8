import type { Entries } from '../../tags/keys/mapping.js';
import { placeOfKey } from '../../tags/merge/layers.js';
import type { Place } from '../../tags/vocabulary/place.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { Control, entriesOf, Mapping, Node, Patch, placed, type Term } from '../../tags/vocabulary/term.js';
import type { Work } from '../../tags/vocabulary/work.js';
import { isFromVariables } from '../core/folder/variable-map.js';
import { EarlierKeys } from './earlier-keys.js';
import { isKindChanged, kindChangedText } from './kind-changed.js';
import { misspeltKeyText, type NewKey } from './misspelt-key.js';
import { layerOf, plainEntries, plainValue, valueOf, type Value } from './values.js';
import type { Warnings } from './warnings.js';

/** Mappings that are merged into one, earliest first. */
export interface Merge {
  readonly layers: readonly Term[];
  readonly how: NewKey['how'];
}

/** Compares each layer of a merge with the layers under it. */
export class Comparison {
  /**
   * A layer may be a merge itself, of files that set only a few keys. For the layers of such a merge, these are the
   * keys that lie under it in the outer merge, and so are not new.
   */
  private readonly outerKeys = new Map<readonly Term[], Set<string>>();
  /** Through aliases, the same two mappings can meet any number of times. */
  private readonly compared = new Map<Entries, Set<Entries>>();

  constructor(
    private readonly warnings: Warnings,
    private readonly context: Context,
  ) {}

  /** An outer merge must be compared before the merges that are its layers. */
  *merge({ layers, how }: Merge, depth = 0): Work<void> {
    if (changesOnlyValues(layers, how)) return;
    const earlier = new EarlierKeys();
    const outerKeys = this.outerKeys.get(layers);
    for (const [index, layer] of layers.entries()) {
      const entries = entriesOf(layer) ?? {};
      const keys = Object.keys(entries);
      this.noteOuterKeys(layer, keys, (key) => earlier.valuesOf(key).length > 0 || outerKeys?.has(key) === true);
      const slips =
        index > 0 && layer instanceof Mapping
          ? yield* this.layer(layer, { earlier, how, outerKeys, depth })
          : undefined;
      // A slip is left out, so that the next layer is compared with what was meant.
      if (index < layers.length - 1) for (const key of keys) if (!slips?.has(key)) earlier.add(key, entries[key]);
    }
  }

  private noteOuterKeys(layer: Term, keys: string[], isKnown: (key: string) => boolean): void {
    let parts = layer instanceof Mapping ? layer.parts : undefined;
    while (parts?.length === 1) parts = parts[0] instanceof Mapping ? parts[0].parts : undefined;
    if (parts) this.outerKeys.set(parts, new Set(keys.filter(isKnown)));
  }

  /** Compares one layer with those under it. Gives the keys that got a warning. */
  private *layer(mapping: Mapping, under: Under): Work<Set<string>> {
    const { earlier, how, outerKeys } = under;
    const { entries } = mapping;
    const slips = new Set<string>();
    let above: string | undefined;
    for (const key of Object.keys(entries)) {
      if (this.warnings.isFull) break;
      // `__name` and `__format` describe a variable.
      if (how === 'variables' && key.startsWith('__')) continue;
      const values = earlier.valuesOf(key);
      if (values.length > 0) {
        const [before, after] = [values[values.length - 1], entries[key]];
        if (!isPlainlyAlike(before, after, how) && (yield* this.value(mapping, key, under))) slips.add(key);
      } else if (!outerKeys?.has(key) && this.context.maySuggest(key)) {
        const words = yield* misspeltKeyText({ key, layer: entries, earlier, above, how }, this.context);
        const place = words && this.placeOf(mapping, key, how);
        if (place && this.warnings.atKey(words, place)) slips.add(key);
        if (words) continue;
      }
      above = key;
    }
    return slips;
  }

  /** Compares the value of a key that an earlier layer has too. Says whether it got a warning. */
  private *value(mapping: Mapping, key: string, { earlier, how, depth }: Under): Work<boolean> {
    const { context } = this;
    const values = earlier.valuesOf(key);
    const before = yield* layerOf(values.at(-1), context);
    const after = yield* layerOf(mapping.entries[key], context);
    if (plainEntries(before) && plainEntries(after)) {
      // A deep merge joins these two, and so compares them by itself.
      if (how !== 'deep') yield* this.inside(before, placed(after, placeOfKey(mapping, key) as Place), how, depth);
      return false;
    }
    // A tag such as `!override` says what is meant, or gets an error of its own. A mapping inside a patch has no tag.
    const isTagged = after instanceof Control && after.effect !== 'inner patch';
    if (how === 'variables' || isTagged || before instanceof Patch) return false;

    const later = yield* valueOf(after, context);
    const replaced = later && (yield* valueOf(before, context));
    if (!later || !replaced || (after instanceof Patch && replaced.kind === 'a list')) return false;
    const where = { key, section: String(mapping.place.key), isShallow: how === 'shallow' };
    const place = isKindChanged(replaced, later, where) && this.placeOf(mapping, key, how);
    if (!place || (later.fallback && isConvertedBySchema(replaced, context.at(place)))) return false;
    return this.warnings.atValue(kindChangedText(replaced, later, context.spelling(place) ?? ''), place);
  }

  /** Compares a mapping with the one that it replaces whole. */
  private *inside(before: Term, after: Term, how: Merge['how'], depth: number): Work<void> {
    const [old, own] = [entriesOf(before) as Entries, entriesOf(after) as Entries];
    const met = this.compared.get(own) ?? new Set();
    if (met.has(old) || depth >= this.context.rules.limits.depth) return;
    this.compared.set(own, met.add(old));
    yield* this.merge({ layers: [before, after], how }, depth + 1);
  }

  /** Where a key is written, if a warning may stand there. */
  private placeOf(mapping: Mapping, key: string, how: Merge['how']): Place | undefined {
    const place = placeOfKey(mapping, key);
    // What a folder's variables set is text by nature. Their keys are checked in the map, whether or not they are set.
    if (!place || (how !== 'variables' && isFromVariables(place))) return undefined;
    // A key of `!import/tree` is the name of a file, and is not written in any.
    const value = mapping.entries[key];
    return value instanceof Node && this.context.spelling(place) === undefined ? value.place : place;
  }
}

/** What lies under a layer. */
interface Under extends Pick<NewKey, 'earlier' | 'how'> {
  readonly outerKeys: ReadonlySet<string> | undefined;
  readonly depth: number;
}

/** The usual merge, in which a file gives new values of the same kinds to some keys of another, needs no closer look. */
function changesOnlyValues(layers: readonly Term[], how: Merge['how']): boolean {
  if (layers.length !== 2 || layers.some((layer) => layer instanceof Mapping && layer.parts)) return false;
  const [before, after] = [entriesOf(layers[0]) ?? {}, entriesOf(layers[1]) ?? {}];
  return Object.keys(after).every((key) => Object.hasOwn(before, key) && isPlainlyAlike(before[key], after[key], how));
}

/** Most values replace one of their own kind, and this sees so without any evaluation. */
function isPlainlyAlike(before: Term, after: Term, how: Merge['how']): boolean {
  if (before === after || before === null || after === null) return true;
  if (typeof after !== 'object') return typeof before === typeof after;
  if (Array.isArray(after)) return Array.isArray(before);
  return how === 'deep' && plainEntries(before) !== undefined && plainEntries(after) !== undefined;
}

/** Whether `validate` has a schema by which a load turns the text of a variable into the kind of the earlier value. */
function isConvertedBySchema({ kind }: Value, context: Context): boolean {
  return plainValue(context.convertBySchema(kind === 'a boolean' ? 'true' : '1'))?.kind === kind;
}
