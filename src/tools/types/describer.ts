import { callIn, ChangedCall } from '../../../tags/fill/call-in.js';
import { Secret } from '../../../tags/import/secret.js';
import { MissingKey, select } from '../../../tags/keys/key-path.js';
import type { Entries } from '../../../tags/keys/mapping.js';
import { copyGiven } from '../../../tags/keys/member.js';
import { OptionalLayer, placeOfKey } from '../../../tags/merge/layers.js';
import { isNothing, reach } from '../../../tags/merge/reach.js';
import { readChoice, requestOf } from '../../../tags/variables/interpolate.js';
import { variablesIn, wholeVariable } from '../../../tags/variables/referent.js';
import { self, startOf } from '../../../tags/variables/self.js';
import { Fault, SKIPPED } from '../../../tags/vocabulary/fault.js';
import { keyPathOf, type Place } from '../../../tags/vocabulary/place.js';
import { Missing, type Call, type Context } from '../../../tags/vocabulary/tag.js';
import { leavesOut, sourceOf, type Choice, type Reference, type Variable } from '../../../tags/vocabulary/template.js';
import {
  ABSENT,
  contentOf,
  Control,
  Deferred,
  entriesOf,
  isReset,
  itemsOf,
  List,
  Mapping,
  Node,
  Pointer,
  tagOf,
  type Term,
  type Unfinished,
} from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { originsOf, outcomeOf } from '../../core/load/origins.js';
import { converted, isAbsent, isNothingShape, isUnquotedDate, scalarShape, typeOfValue } from './scalar-shapes.js';
import {
  ABSENT_SHAPE,
  alternativesOf,
  either,
  isResult,
  TEXT_SHAPE,
  UNKNOWN_SHAPE,
  type Part,
  type Result,
  type Shape,
} from './shape.js';

const CASTS: Record<string, Shape> = {
  '!!int': { kind: 'typed', type: 'number' },
  '!!float': { kind: 'typed', type: 'number' },
  '!!bool': { kind: 'typed', type: 'boolean' },
};
const NULL: Shape = { kind: 'literal', value: null };
const DATE: Shape = { kind: 'typed', type: 'Date' };

/** Reads the nodes of a dry, traced pass as shapes. What has failed, or needs the user's code, is unknown. */
export class Describer {
  readonly results: Result[] = [];
  private readonly known = new Map<Term, Shape>();
  /** For a scalar that a variable leads to, where it is written. */
  private readonly writtenAt = new Map<Term, Place>();
  /** The terms that are being read, outermost first, and the terms that were found to contain themselves. */
  private readonly reading: Term[] = [];
  private readonly inCycle = new Set<Term>();

  /** With `mayGiveDates`, an unquoted date may be a `Date`, as it is in the drop-in for node-config. */
  constructor(private readonly mayGiveDates: boolean) {}

  *shapeOf(term: Term, context: Context): Work<Shape> {
    if (term !== Object(term)) return term === ABSENT ? ABSENT_SHAPE : scalarShape(term);
    const known = this.known.get(term);
    if (known) return known;
    const { reading } = this;
    if (reading.includes(term)) {
      for (const member of reading.slice(reading.indexOf(term))) this.inCycle.add(member);
      return UNKNOWN_SHAPE;
    }
    if (reading.length >= context.rules.limits.depth) return UNKNOWN_SHAPE;

    let shape = UNKNOWN_SHAPE;
    reading.push(term);
    try {
      shape = yield* this.read(term, term instanceof Node ? context.at(term.place) : context);
    } catch (error) {
      if (error !== SKIPPED && !(error instanceof Fault)) throw error;
    }
    reading.pop();
    // A reference that leads back to itself is the error CYCLE. It has no value that could be of a wrong type.
    if (this.inCycle.has(term) && term instanceof Pointer) shape = UNKNOWN_SHAPE;
    this.known.set(term, shape);
    return shape;
  }

  private *read(term: Term, context: Context): Work<Shape> {
    if (term instanceof Control) return yield* this.through(term, term.content, context);
    if (term instanceof Deferred && term.role === 'structure') {
      const next = yield* context.peek(term);
      const merged = yield* unlessUnknown(context.layer(next), SKIPPED);
      if (merged !== SKIPPED) return yield* this.through(term, merged, context);
      return yield* this.mapping(next, (next as Unfinished).ownKeysWin ? (next as Unfinished).own : {}, true, context);
    }
    if (term instanceof OptionalLayer) return yield* this.optionalLayer(term, context);
    const call = yield* callIn(term, context);
    if (call) return yield* this.call(call, term instanceof ChangedCall, context);
    if (term instanceof Deferred) return yield* this.leaf(term, context);
    const [entries, items] = [entriesOf(term), itemsOf(term)];
    if (entries) return yield* this.mapping(term, copyGiven(entries, context), false, context);
    if (items) return { kind: 'list', items: yield* this.items(term, items, context) };
    if (term instanceof Node) this.writtenAt.set(term, term.place);
    const shape = scalarShape(contentOf(term));
    return this.mayGiveDates && isUnquotedDate(term, context) ? either([shape, DATE]) : shape;
  }

  /** Where a variable may be left out, the earlier layers show through. */
  private *optionalLayer(node: OptionalLayer, context: Context): Work<Shape> {
    const own = alternativesOf(yield* this.through(node, node.layer, context)).filter((option) => !isAbsent(option));
    const isRemoved = isReset(yield* unlessUnknown(context.layer(node.earlier), undefined));
    const earlier = isRemoved ? ABSENT_SHAPE : yield* this.shapeOf(node.earlier, context);
    const place = this.writtenAt.get(node.earlier);
    const placed = (option: Shape): Shape =>
      place && (option.kind === 'literal' || option.kind === 'typed') ? { place, ...option } : option;
    return either([...own, ...alternativesOf(earlier).map(placed)]);
  }

  private *through(from: Term, to: Term, context: Context): Work<Shape> {
    const shape = yield* this.shapeOf(to, context);
    const place = this.writtenAt.get(to);
    if (place) this.writtenAt.set(from, place);
    return shape;
  }

  private *mapping(holder: Term, terms: Entries, isOpen: boolean, context: Context): Work<Shape> {
    const entries = new Map<string, Part>();
    for (const [key, term] of Object.entries(terms)) {
      const part = yield* this.part(term, placeOfKey(holder, key) ?? context.place.child(key), context);
      if (part) entries.set(key, part);
    }
    return { kind: 'mapping', entries, isOpen };
  }

  private *items(holder: Term, terms: readonly Term[], context: Context): Work<Part[]> {
    const parts: Part[] = [];
    const { place } = holder instanceof Node ? holder : context;
    for (const [index, term] of terms.entries()) {
      // The one argument of `!fill:f {…}`, and the items of joined lists, are not written under an index of this list.
      const isElsewhere =
        term instanceof Node &&
        ((holder instanceof List && holder.parts) || keyPathOf(term.place) === keyPathOf(place));
      const part = yield* this.part(
        term,
        isElsewhere ? (originsOf(term, 'kept').at(-1) ?? term).place : place.child(index),
        context,
      );
      if (part) parts.push(part);
    }
    return parts;
  }

  private *part(term: Term, slot: Place, context: Context): Work<Part | undefined> {
    if (term === ABSENT || isReset(yield* unlessUnknown(context.layer(term), undefined))) return undefined;
    return { shape: yield* this.shapeOf(term, context.at(slot)), slot, place: this.writtenAt.get(term) ?? slot };
  }

  private *call({ parameters, ...call }: Call, isPatched: boolean, context: Context): Work<Shape> {
    const list = yield* reach(parameters, context);
    if (!itemsOf(list) && !isNothing(list)) return UNKNOWN_SHAPE;
    const args = yield* this.items(list, itemsOf(list) ?? [], context);
    return this.add({ ...call, kind: 'call', args, place: context.place, isPatched });
  }

  private add(result: Result): Result {
    this.results.push(result);
    return result;
  }

  private *leaf(node: Deferred, context: Context): Work<Shape> {
    const { written, content } = node;
    if (written === undefined && content instanceof Mapping) return yield* this.shapeOf(content, context);
    const whole = wholeVariable(node);
    if (whole) return yield* this.variable(node, whole, context);
    this.writtenAt.set(node, node.place);
    const tag = tagOf(node);
    if (Object.hasOwn(CASTS, tag)) {
      const uncast = alternativesOf(yield* this.shapeOf(content, context)).filter(isNothingShape);
      return either([CASTS[tag], ...uncast]);
    }
    if (typeof written === 'string')
      for (const variable of variablesIn(written, context.rules)) yield* this.variable(undefined, variable, context);
    if (typeof written === 'string' || node instanceof Secret) {
      const outcome = context.rules.anyEnv ? outcomeOf(node) : undefined;
      return outcome ? yield* this.shapeOf(outcome.term, context) : TEXT_SHAPE;
    }
    const outcome = outcomeOf(node);
    if (!outcome) return UNKNOWN_SHAPE;
    // No message may quote a value from the environment.
    if (node.place.scope.source.setBy?.isSecret) return typeOfValue(outcome.term);
    return yield* this.shapeOf(outcome.term, context);
  }

  /** All that a variable may give: each choice that may answer, up to the first that is sure to. */
  private *variable(node: Deferred | undefined, { choices }: Variable, context: Context): Work<Shape> {
    const shapes: Shape[] = [];
    for (const [index, choice] of choices.entries()) {
      const isLast = index === choices.length - 1;
      const shape = yield* this.choice(shapes.length === 0 ? node : undefined, choice, isLast, context);
      const before = choices[index - 1];
      const isShellDefault = before !== undefined && 'source' in before && before.skipsEmpty;
      const isConverted =
        node !== undefined && node.heldBy === undefined && (sourceOf(choice)?.isOutside || isShellDefault);
      const options = shape ? alternativesOf(isConverted ? converted(shape, context) : shape) : [NULL];
      // A source that gives nothing lets the next choice answer. A literal `null` or `undefined` is an answer.
      shapes.push(...options.filter((option) => !('source' in choice) || !isNothingShape(option)));
      if (!sourceOf(choice)?.isSecret && !options.some(isNothingShape)) break;
    }
    return either(shapes);
  }

  private *choice(
    node: Deferred | undefined,
    choice: Choice,
    isLast: boolean,
    context: Context,
  ): Work<Shape | undefined> {
    const source = sourceOf(choice);
    if (node && (!source || source.isSecret)) this.writtenAt.set(node, node.place);
    if (leavesOut(choice)) return ABSENT_SHAPE;
    if (source?.gives) return { kind: 'typed', type: source.gives };
    if ('source' in choice && !source) return TEXT_SHAPE;
    if (source?.name === 'fill') {
      const { address = '', isComputed } = yield* requestOf(choice as Reference, context);
      return isComputed || !isLast ? UNKNOWN_SHAPE : yield* this.call({ path: address }, false, context);
    }
    if (source !== self) {
      const term = yield* unlessUnknown(readChoice(choice, context), SKIPPED);
      if (term === SKIPPED) return source ? UNKNOWN_SHAPE : TEXT_SHAPE;
      return term instanceof Missing ? undefined : yield* this.through(node, term, context);
    }
    const { term, rest } = yield* followSelf(choice as Reference, context);
    if (term instanceof MissingKey || isReset(term)) return undefined;
    if (rest.length === 0) return yield* this.through(node, term, context);
    const holder = yield* this.shapeOf(term, context);
    // With a fallback after it, a key may well be missing.
    return isResult(holder) && isLast
      ? this.add({ kind: 'member', of: holder, keys: rest, place: context.place })
      : UNKNOWN_SHAPE;
  }
}

/** How far the path of a `${self:}` can be followed without running code: the term there, and the keys that are left. */
function* followSelf(reference: Reference, context: Context): Work<{ term: Term; rest: string[] }> {
  const { start, keys } = yield* startOf(yield* requestOf(reference, context), context);
  for (let length = keys.length; ; length--) {
    const term = yield* unlessUnknown(select(start, keys.slice(0, length), context), SKIPPED);
    if (term !== SKIPPED && (length === keys.length || !(term instanceof MissingKey)))
      return { term, rest: keys.slice(length) };
  }
}
