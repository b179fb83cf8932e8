import { CALL_FIELDS } from '../fill/path-object.js';
import { kindOf, setKey, type Entries } from '../keys/mapping.js';
import { interpolateText } from '../variables/interpolate.js';
import { Fault, quote } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import type { Context } from '../vocabulary/tag.js';
import {
  ABSENT,
  entriesOf,
  itemsOf,
  List,
  Mapping,
  mayBeLeftOut,
  Node,
  suppliedBy,
  Unfinished,
  type Term,
} from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { joinMappings } from './layers.js';

/** One line of a mapping. Its key is plain text, text with variables, or a merge key. */
export interface Pair {
  readonly kind: 'plain' | 'variable' | '<<' | '<<<';
  readonly key: string;
  readonly value: Term;
  readonly place: Place;
}

/** A mapping with merge keys, or with variables in its keys, and the lines that it was written as. */
export class PairMapping extends Unfinished {
  constructor(
    readonly pairs: readonly Pair[],
    ...rest: ConstructorParameters<typeof Unfinished>
  ) {
    super(...rest);
  }
}

export function deferMapping(pairs: readonly Pair[], isPathObject: boolean, place: Place): PairMapping {
  const own: Entries = {};
  for (const { kind, key, value } of pairs) if (kind === 'plain') setKey(own, key, value);
  const ownKeysWin = !isPathObject && pairs.every(({ kind, value }) => kind !== '<<<' && !mayBeLeftOut(value));
  return new PairMapping(pairs, place, (context) => finish(pairs, own, isPathObject, context), own, ownKeysWin);
}

function* finish(pairs: readonly Pair[], known: Entries, isPathObject: boolean, context: Context): Work<Mapping> {
  // In `{ <<: *call, parameters: [...] }` the source is a path object that gets new fields, so it must be merged and
  // not called.
  const names = Object.keys(known);
  const isPatch = names.length > 0 && names.every((name) => CALL_FIELDS.includes(name));
  const answers = yield* context.each<Pair, string | Term[]>(
    pairs.filter(({ kind }) => kind !== 'plain'),
    (pair, inner) =>
      pair.kind === 'variable' ? interpolateText(pair.key, inner) : sources(pair.value, isPatch, inner),
    (pair) => pair.place,
  );

  const own: Entries = {};
  const order: string[] = [];
  const under: Term[] = [];
  const over: Term[] = [];
  const spellings = new Map<string, string>();
  let next = 0;
  for (const pair of pairs) {
    const answer = pair.kind === 'plain' ? pair.key : answers[next++];
    if (typeof answer === 'string') {
      if (Object.hasOwn(own, answer) || (pair.kind === 'variable' && Object.hasOwn(known, answer))) {
        const message = `The key ${quote(pair.key)} comes out the same as another key of this mapping.`;
        throw new Fault('BAD_MERGE', message, { place: pair.place });
      }
      if (answer !== pair.key) spellings.set(context.conceal(answer, 'key'), pair.key);
      setKey(own, answer, pair.value);
      order.push(answer);
    } else {
      for (const source of answer) (pair.kind === '<<' ? under : over).push(source);
      if (pair.kind === '<<') for (const key of answer.flatMap(keysOf)) order.push(key);
    }
  }

  // `<<`: own keys win, then earlier sources. `<<<`: sources go over the rest, in order.
  let mapping = new Mapping(context.place, own, isPathObject);
  if (spellings.size > 0) mapping.spellings = spellings;
  if (under.length > 0) mapping = joinMappings([...under.reverse(), mapping], 'shallow', context, order);
  return over.length > 0 ? joinMappings([mapping, ...over], 'deep', context) : mapping;
}

const itemPlace = (list: Term, index: number, host: Place): Place =>
  list instanceof List ? list.place.child(index, index).standingAt(host) : host;

const keysOf = (source: Term): string[] => Object.keys(entriesOf(source) ?? {});

/** The mappings that a merge key names. A list may hold lists, such as the files of an `!import/sequence`. */
function* sources(term: Term, isPatch: boolean, context: Context, depth = 0): Work<Term[]> {
  const layer = yield* context.layer(term);
  const source = isPatch && layer instanceof Mapping ? layer : yield* context.open(layer);
  if (source === null || source === undefined || source === ABSENT) return [];
  if (entriesOf(source)) {
    context.spend(keysOf(source).length);
    return [suppliedBy(layer, source, context.isTraced)];
  }

  const items = itemsOf(suppliedBy(layer, source, context.isTraced));
  if (!items || depth === 2) {
    const found = items ? 'lists within lists' : kindOf(source);
    throw new Fault('BAD_MERGE', `A merge key takes a mapping or a list of mappings, not ${found}.`);
  }
  context.spend(items.length);
  const nested = yield* context.each(
    items,
    (item, inner) => sources(item, isPatch, inner, depth + 1),
    (item, index) => (item instanceof Node ? item.place : itemPlace(source, index, context.place)),
  );
  return nested.flat();
}
