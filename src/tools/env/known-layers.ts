import { Layers } from '../../../tags/merge/layers.js';
import { deferMapping, PairMapping, type Pair } from '../../../tags/merge/merge-keys.js';
import { interpolateText } from '../../../tags/variables/interpolate.js';
import { SKIPPED } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import {
  Control,
  Deferred,
  entriesOf,
  List,
  Mapping,
  tagOf,
  type Strategy,
  type Term,
} from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { isFromVariables } from '../../core/folder/variable-map.js';
import { outcomeOf } from '../../core/load/origins.js';

/** Layers or files that could not be put together. Their values count, but their keys in the result are not known. */
export class UnmergedParts extends List {}

/**
 * A merge is unknown as a whole if one of its layers is, as with `!import/merge [base.yml, "${env:STAGE}.yml"]`. This
 * merges the other layers again without that one, so that their variables are found and later layers still win.
 */
export class KnownLayers {
  /** The imports that could not be followed to all their files. */
  readonly unreadImports: Place[] = [];
  /** The content of each imported file, by the place in the result where it stands. */
  private readonly imported = new Map<Place, Term[]>();
  private readonly repaired = new Map<Term, Term>();

  /** To be told of each term that the pass binds. */
  noteBound(term: Term, bound: Place): void {
    const { standsAt } = bound;
    if (!standsAt || standsAt.scope === bound.scope || isFromVariables(bound)) return;
    // The files of an `!import/sequence` stand at its items.
    for (const place of typeof standsAt.key === 'number' && standsAt.parent
      ? [standsAt, standsAt.parent]
      : [standsAt]) {
      if (!this.imported.get(place)?.push(term)) this.imported.set(place, [term]);
    }
  }

  /** As `context.layer`, but what is unknown adds nothing. */
  *layer(term: Term, context: Context): Work<Term> {
    const layer = yield* unlessUnknown(context.layer(term), SKIPPED);
    if (layer !== SKIPPED) return layer;
    const failed = lastStepOf(term as Deferred);
    if (!this.repaired.has(failed)) {
      // A merge that is part of a loop meets itself again.
      this.repaired.set(failed, new Control(failed.place, 'empty', null));
      this.repaired.set(failed, yield* this.repair(failed, context));
    }
    return this.repaired.get(failed);
  }

  private *repair(node: Deferred, context: Context): Work<Term> {
    const { place } = node;
    if (node instanceof PairMapping) {
      const pairs: Pair[] = [];
      for (const pair of node.pairs) pairs.push(yield* this.knownPair(pair, context));
      return yield* unlessUnknown(context.layer(deferMapping(pairs, false, place)), new Mapping(place, node.own));
    }

    const tag = tagOf(node);
    if (!(node instanceof Layers) && !/import\/(?:secret|text)$/.test(tag)) this.unreadImports.push(place);
    const layers: Term[] = [];
    for (const part of this.partsOf(node)) layers.push(yield* this.layer(part, context));
    const strategy = node instanceof Layers ? node.strategy : strategyOf(tag);
    const unmerged = new UnmergedParts(place, layers);
    return strategy ? yield* unlessUnknown(context.layer(new Layers(place, layers, strategy)), unmerged) : unmerged;
  }

  private partsOf(node: Deferred): readonly Term[] {
    if (node instanceof Layers) return node.layers;
    const inline = entriesOf(node.content)?.data;
    return [...(this.imported.get(node.place) ?? []), ...(inline === undefined ? [] : [inline])];
  }

  /** A key that cannot be worked out stays as it is written. */
  private *knownPair(pair: Pair, context: Context): Work<Pair> {
    if (pair.kind === 'plain') return pair;
    if (pair.kind !== 'variable') return { ...pair, value: yield* this.knownSource(pair.value, context) };
    const key = context.each(
      [pair.key],
      (text, inner) => interpolateText(text, inner),
      () => pair.place,
    );
    return (yield* unlessUnknown(key, undefined)) ? pair : { ...pair, kind: 'plain' };
  }

  /** What a merge key names, without the sources that are unknown. */
  private *knownSource(source: Term, context: Context): Work<Term> {
    const layer = yield* this.layer(source, context);
    if (!(layer instanceof List)) return yield* unlessUnknown(context.open(layer), null);
    const items: Term[] = [];
    for (const item of layer.items) items.push(yield* this.knownSource(item, context));
    return new List(layer.place, items);
  }
}

/** Follows imports and merges as far as they were evaluated. The node that is left is the one that failed. */
function lastStepOf(start: Deferred): Deferred {
  let node = start;
  for (let next; (next = outcomeOf(node)?.term) instanceof Deferred;) node = next;
  return node;
}

/** How an import merges its files. `undefined` if it keeps them apart. */
function strategyOf(tag: string): Strategy | undefined {
  const name = tag.slice(tag.indexOf('/') + 1);
  if (name === 'shallow' || name === 'deep') return name;
  return name === 'sequence' || name === 'tree' ? undefined : 'merge';
}
