import { callIn } from '../fill/call-in.js';
import { stepsIn, type ItemSelector } from '../keys/brackets.js';
import { MissingKey, select, splitPath } from '../keys/key-path.js';
import { fitsInText } from '../keys/mapping.js';
import { copyGiven } from '../keys/member.js';
import { suggest } from '../keys/suggest.js';
import { Fault, quote, type ProblemText } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import type { Context } from '../vocabulary/tag.js';
import {
  ABSENT,
  contentOf,
  Deferred,
  entriesOf,
  isReset,
  itemsOf,
  List,
  Mapping,
  mayBeLeftOut,
  Scalar,
  Supplied,
  suppliedBy,
  type Term,
} from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { argumentsOf, reach } from './reach.js';

// Finding one item of a list, for a patch, an override or a key path. No call is run to find it.

/** What a list holds, each at its written position: an item that `!reset` removes is still among them. */
export function writtenItems(list: Term, context: Context): Term[] {
  return list instanceof List ? [...list.items] : Object.values(copyGiven(itemsOf(list) ?? [], context));
}

/** The value of an item's field. For a call, that is a key of its first mapping argument. */
export function* fieldOf(item: Term, field: string, context: Context): Work<Term> {
  const target = yield* reach(item, context);
  const call = yield* callIn(target, context);
  const { args, first } = call ? yield* argumentsOf(call, context) : { args: [target], first: 0 };
  const holder = first < 0 ? ABSENT : args[first];
  if (holder instanceof Deferred && !call && holder.role === 'leaf') return ABSENT;
  const found = yield* select(holder, splitPath(field, context.rules.limits), context);
  return found instanceof MissingKey ? ABSENT : yield* context.open(found);
}

/** The items of one list by the value of a field. Each field is read once, however many selectors name it. */
export class ItemIndex {
  private readonly byField = new Map<string, Map<string, number[]>>();
  private readonly samples = new Map<string, unknown>();

  constructor(private readonly items: readonly Term[]) {}

  /** The position of the item that a selector names, or -1. Two such items are BAD_MERGE, reported at `place`. */
  *find({ field, value }: ItemSelector, context: Context, place = context.place): Work<number> {
    const [position = -1, ...others] = (yield* this.valuesOf(field, context)).get(value) ?? [];
    if (others.length === 0) return position;
    const message = `${others.length + 1} items of the list have this value in ${quote(field)}. Name one by its index.`;
    throw new Fault('BAD_MERGE', message, { place });
  }

  /** Suggests a selector for one that `find` did not find. A value that may be from outside is never suggested. */
  hintFor({ field, value }: ItemSelector, context: Context): ProblemText | undefined {
    const isWritten = (other: string): boolean =>
      (this.byField.get(field)?.get(other) ?? []).every((position) => isWrittenOut(this.items[position], field));
    const values = [...(this.byField.get(field)?.keys() ?? [])];
    if (values.length === 0) return { text: ` No item has the key ${quote(field)}.` };
    return suggest(
      value,
      values.filter((other) => context.maySuggest(other) && isWritten(other)),
      `${field}=`,
    );
  }

  /** The item that `+field=value` adds. The value has the type that the other items have there, unless `term` is given. */
  newItem({ field, value }: ItemSelector, place: Place, term?: Term): Mapping {
    const sample = this.samples.get(field);
    let typed: unknown = value;
    if (typeof sample !== 'string' && String(Number(value)) === value && Number.isFinite(Number(value)))
      typed = Number(value);
    if (typeof sample !== 'string' && (value === 'true' || value === 'false')) typed = value === 'true';
    const isOneKey = this.items.some((item) => Object.hasOwn(entriesOf(item) ?? {}, field));
    const keys = isOneKey ? [field] : field.split('.');
    const scalar = term ?? new Scalar(place, typed);
    return keys.reduceRight((inner, key) => new Mapping(place, { [key]: inner }), scalar) as Mapping;
  }

  private *valuesOf(field: string, context: Context): Work<Map<string, number[]>> {
    const known = this.byField.get(field);
    if (known) return known;
    context.spend(this.items.length);
    const positions = new Map<string, number[]>();
    for (const [position, item] of this.items.entries()) {
      const value = yield* fieldOf(item, field, context);
      if (!fitsInText(value)) continue;
      this.samples.set(field, value);
      if (!positions.get(String(value))?.push(position)) positions.set(String(value), [position]);
    }
    this.byField.set(field, positions);
    return positions;
  }
}

function isWrittenOut(item: Term, field: string): boolean {
  const value = entriesOf(item)?.[field];
  return !(value instanceof Supplied) && fitsInText(contentOf(value));
}

/** What a term holds under a key such as `env[name=LOG]`, or `ABSENT`. */
export function* childInBrackets(start: Term, key: string, isGuess: boolean, context: Context): Work<Term> {
  let term = start;
  for (const step of stepsIn(key) ?? [undefined]) {
    if (step === undefined || term === ABSENT) return ABSENT;
    if (typeof step === 'string') {
      term = yield* context.child(term, step, isGuess);
      continue;
    }
    const list = suppliedBy(term, yield* context.open(term), context.isTraced);
    const items = writtenItems(list, context);
    const position = yield* new ItemIndex(items).find(step, context);
    term = position < 0 ? ABSENT : items[position];
  }
  return term;
}

/** Whether an item is not in the result: `!reset` removes it, or its variable falls back to `undefined`. */
export function* isLeftOut(item: Term, context: Context): Work<boolean> {
  return isReset(item) || (mayBeLeftOut(item) && (yield* context.open(item)) === ABSENT);
}

/** A list's items as the result numbers them, as far as the one at `index`. */
export function* numberedItems(list: List, index: number, context: Context): Work<Term[]> {
  const items: Term[] = [];
  for (const item of list.items) {
    if (items.length > index) break;
    if (!(yield* isLeftOut(item, context))) items.push(item);
  }
  return items;
}
