import { isMapping, kindOf, setKey, type Entries } from '../keys/mapping.js';
import { copyGiven } from '../keys/member.js';
import { Fault, limitFault, SKIPPED, THUNK_COST } from '../vocabulary/fault.js';
import { keyPathOf, type Place } from '../vocabulary/place.js';
import type { Context } from '../vocabulary/tag.js';
import {
  ABSENT,
  contentOf,
  Control,
  Deferred,
  entriesOf,
  isReset,
  itemsOf,
  keyAsWritten,
  List,
  Mapping,
  mayBeLeftOut,
  Node,
  Patch,
  placed,
  suppliedBy,
  type Effect,
  type Strategy,
  type Term,
} from '../vocabulary/term.js';
import { unlessUnknown, type Work } from '../vocabulary/work.js';
import { warnOfLostLeaf, warnOfLostList, warnOfOddValue } from './replaced-whole.js';

/** Layers for one key, earliest first. They are merged only if the key is needed, so what is replaced never runs. */
export class Layers extends Deferred {
  constructor(
    place: Place,
    readonly layers: readonly Term[],
    readonly strategy: Strategy,
  ) {
    super(place, 'structure', (context) => mergeLayers(layers, strategy, context));
  }
}

/** A layer that may be left out, where a dry pass cannot know if it is. The value is that layer's, or else `earlier`'s. */
export class OptionalLayer extends Deferred {
  constructor(
    readonly layer: Node,
    readonly earlier: Layers,
  ) {
    super(layer.place, 'leaf', (context) => context.open(layer), layer instanceof Deferred ? layer.written : undefined);
  }
}

/** Whether the last layer of a key is a `!reset`. */
export function isRemoved(term: Term): boolean {
  return term instanceof Layers ? isRemoved(term.layers.at(-1)) : isReset(term);
}

/**
 * Merges the layers of one key. It goes back from the last layer, and stops at the first one that replaces what is
 * under it, so replaced layers are never evaluated.
 */
function* mergeLayers(layers: readonly Term[], strategy: Strategy, context: Context): Work<Term> {
  const joined: Term[] = [];
  let empty: Term = new Control(context.place, 'empty', null);
  // The result keeps the control (`!append`, `!override` and so on) of its earliest part, because it may itself be a
  // layer of a later merge.
  let effect: Effect | undefined;
  let earliest: Control | undefined;

  for (let index = layers.length - 1; index >= 0; index--) {
    let layer = yield* context.layer(layers[index]);
    if (index > 0 && layer instanceof Patch) {
      context.spend(index);
      const earlier = yield* context.layer(new Layers(context.place, layers.slice(0, index), strategy));
      layer = yield* layer.applyTo(earlier, strategy, context);
      index = 0;
    }
    if (mayBeLeftOut(layer) && (index > 0 || joined.length > 0)) {
      const value = yield* unlessUnknown(context.open(layer), SKIPPED);
      if (value === ABSENT) continue;
      if (value === SKIPPED && joined.length > 0) continue;
      if (value === SKIPPED)
        return new OptionalLayer(layer as Node, new Layers(context.place, layers.slice(0, index), strategy));
    }
    if (layer === undefined && index > 0 && strategy !== 'replace') continue;
    const control = layer instanceof Control ? layer : undefined;
    if (control?.effect === 'empty') {
      empty = control;
      continue;
    }
    const isAppended = effect === 'append';
    let part = control ? yield* context.layer(control instanceof Patch ? control.changes : control.content) : layer;

    if (joined.length === 0) {
      if (control?.effect === 'append' && strategy === 'replace') warnOfLostList(layers[index - 1], control, context);
      if (!continues(part, control?.effect === 'append', strategy) || control?.effect === 'override') return layer;
    } else if (control?.effect === 'reset') {
      effect = 'override';
      break;
    } else if (isAppended) {
      part = yield* earlierList(part, joined[joined.length - 1], context);
    } else if (!(entriesOf(joined[0]) ? entriesOf(part) : itemsOf(part))) {
      if (strategy !== 'shallow') warnOfLostLeaf(part, joined[joined.length - 1], context);
      effect = control?.effect === 'override' ? 'override' : undefined;
      break;
    }

    joined.push(part);
    effect = control?.effect;
    earliest = control;
    if (effect === 'override' || !continues(part, effect === 'append', strategy)) break;
  }

  if (joined.length === 0) return empty;
  if (joined.length === 1 && effect === earliest?.effect && earliest instanceof Patch) return earliest;
  joined.reverse();
  let [result] = joined;
  if (joined.length > 1)
    result = entriesOf(result) ? joinMappings(joined, strategy, context) : joinLists(joined, context);
  if (!effect) return result;
  return earliest?.effect === effect
    ? earliest.around(result, context.place)
    : new Control(context.place, effect, result);
}

/** Whether a layer joins the one before it, rather than replacing it. */
function continues(part: Term, isAppended: boolean, strategy: Strategy): boolean {
  if (strategy === 'replace') return false;
  if (entriesOf(part)) return true;
  return itemsOf(part) !== undefined && (strategy === 'deep' || (strategy === 'merge' && isAppended));
}

/** The list that `!append` adds to. If the earlier layer is a call or a variable, it is run to get the list. */
function* earlierList(part: Term, appended: Term, context: Context): Work<Term> {
  const earlier = yield* context.open(part);
  if (itemsOf(earlier)) return suppliedBy(part, earlier, context.isTraced);
  if (earlier === null || earlier === undefined || earlier === ABSENT) return [];
  const place = appended instanceof Node ? appended.place : context.place;
  throw new Fault('BAD_MERGE', `!append needs an earlier list, but finds ${kindOf(contentOf(earlier))}.`, { place });
}

export function joinLists(parts: readonly Term[], context: Context): List {
  const items: Term[] = [];
  for (const part of parts) {
    const more = part instanceof List ? part.items : Object.values(copyGiven(itemsOf(part) ?? [], context));
    context.spend(more.length);
    // Each item's key path becomes its index in the joined list, unless the item came through an alias or a variable
    // and so has a key path of its own.
    let movesHere: boolean | undefined;
    for (const item of more) {
      if (
        item instanceof Node &&
        part instanceof List &&
        (movesHere ??= keyPathOf(part.place) === keyPathOf(context.place))
      )
        item.place.standsAt ??= context.place.child(items.length);
      items.push(item);
    }
  }
  return new List(context.place, items, parts);
}

/** Builds into one accumulator, so the time is linear in the keys of all layers. `order` puts keys first. */
export function joinMappings(
  parts: readonly Term[],
  strategy: Strategy,
  context: Context,
  order: string[] = [],
): Mapping {
  const { place, rules } = context;
  if (place.depth >= rules.limits.depth) throw limitFault('Merges are nested too deeply', 'depth', rules.limits);

  context.noteMerge(parts, strategy);
  const entries: Entries = {};
  for (const key of order) setKey(entries, key, ABSENT);
  const contested = new Map<string, Term[]>();
  const isDeep = strategy !== 'shallow';
  let spellings: Map<string, string> | undefined;
  let isPathObject = false;

  for (const part of parts) {
    const layer = part instanceof Mapping ? part.entries : copyGiven(entriesOf(part) ?? {}, context);
    const keys = Object.keys(layer);
    context.spend(keys.length + 1);
    // Only a `$fill` that a file wrote makes a path object; one in a function's result is an ordinary key.
    if (Object.hasOwn(layer, rules.pathKey)) isPathObject = part instanceof Mapping && part.isPathObject;
    if (part instanceof Mapping) for (const pair of part.spellings ?? []) (spellings ??= new Map()).set(...pair);
    for (const key of keys) {
      if (!Object.hasOwn(entries, key) || entries[key] === ABSENT) {
        setKey(entries, key, layer[key]);
        continue;
      }
      let layers = contested.get(key);
      if (!layers) contested.set(key, (layers = [entries[key]]));
      if (isDeep) warnOfOddValue(layers[layers.length - 1], layer[key], () => placeOfKey(part, key), context);
      const at = isDeep && isMapping(layer[key]) ? placeOfKey(part, key) : undefined;
      layers.push(at ? placed(layer[key], at) : layer[key]);
    }
  }

  for (const [key, layers] of contested) {
    const last = layers[layers.length - 1];
    const isFinal = last === null || (typeof last !== 'object' && last !== undefined);
    if (!isFinal) context.spend(THUNK_COST);
    entries[key] = isFinal
      ? last
      : new Layers(place.child(spellings?.get(key) ?? key), layers, isDeep ? strategy : 'replace');
  }
  const mapping = new Mapping(place, entries, isPathObject, parts);
  mapping.spellings = spellings;
  return mapping;
}

/** Where a file wrote the value that a mapping has under a key, if one did. */
export function placeOfKey(holder: Term, key: string): Place | undefined {
  while (holder instanceof Mapping && holder.parts) {
    holder = holder.parts.findLast((part) => Object.hasOwn(entriesOf(part) ?? {}, key));
  }
  return holder instanceof Mapping ? holder.place.child(keyAsWritten(holder, key)) : undefined;
}
