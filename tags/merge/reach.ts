import { callIn, ChangedCall } from '../fill/call-in.js';
import { lookUp } from '../fill/data-path.js';
import { MissingKey } from '../keys/key-path.js';
import { isAlwaysScalar, referentOf } from '../variables/referent.js';
import { limitFault, SKIPPED } from '../vocabulary/fault.js';
import type { Call, Context } from '../vocabulary/tag.js';
import {
  ABSENT,
  Control,
  entriesOf,
  itemsOf,
  List,
  Mapping,
  Pointer,
  Scalar,
  suppliedBy,
  type Node,
  type Term,
} from '../vocabulary/term.js';
import { unlessUnknown, type Work } from '../vocabulary/work.js';

// `!patch` and overrides change a part of what is there, so they must find it without running the call that takes it.

/**
 * Follows imports, merges and `${self:}` references from a term, and runs no call. Gives a value, a collection, an
 * `Unfinished` mapping or a call that has not run.
 */
export function* reach(start: Term, context: Context, passed = new Set<Term>()): Work<Term> {
  let term = yield* context.peek(start);
  while (term instanceof Control) term = yield* context.peek(term.content);
  if (!(term instanceof Pointer) || isAlwaysScalar(term)) return term;

  const named = passed.has(term) ? ABSENT : yield* referentOf(term, context);
  if (passed.size > context.rules.limits.depth)
    throw limitFault('References are nested too deeply', 'depth', context.rules.limits);
  const target = named === ABSENT ? ABSENT : yield* reach(named, context, passed.add(term));
  // The reference found nothing. Evaluating the variable gives its fallback, or reports the error.
  return isNothing(target) ? suppliedBy(term, yield* context.open(term), context.isTraced) : target;
}

export function isNothing(term: Term): boolean {
  const value = term instanceof Scalar ? term.value : term;
  return value === ABSENT || value === null || value === undefined;
}

/**
 * As `reach`, and also says which call the target is. A short-hand for a plain value in the data is no call, so its
 * value is the target.
 */
export function* reachTarget(start: Term, context: Context): Work<{ target: Term; call: Call | undefined }> {
  const target = yield* reach(start, context);
  const call = yield* callIn(target, context);
  if (!call || (call.parameters ?? ABSENT) !== ABSENT) return { target, call };
  const found = lookUp(call.path, context);
  if (!(found instanceof MissingKey) && typeof found.value === 'function') return { target, call };
  return { target: suppliedBy(target, yield* context.open(target), context.isTraced), call: undefined };
}

/** A call's arguments, and which of them is the first mapping; -1 if none is. */
export function* argumentsOf(call: Call, context: Context): Work<{ args: readonly Term[]; first: number }> {
  const args = itemsOf(yield* reach(call.parameters, context)) ?? [];
  let hasUnknown = false;
  for (const [index, arg] of args.entries()) {
    // In a dry pass, an argument that only code can tell is taken to be no mapping if a later one is.
    const target = yield* unlessUnknown(mergedTarget(arg, context), SKIPPED);
    if (target === SKIPPED && !context.isDry) throw SKIPPED;
    hasUnknown ||= target === SKIPPED;
    if (entriesOf(target) && !(target instanceof Mapping && target.isPathObject)) return { args, first: index };
  }
  if (hasUnknown) throw SKIPPED;
  return { args, first: -1 };
}

function* mergedTarget(term: Term, context: Context): Work<Term> {
  return yield* context.layer(yield* reach(term, context));
}

/**
 * A call with its first mapping argument changed. If it has none and `byIndex` is set, `change` gets the list of all
 * its arguments. `parts` starts with the call's own node.
 */
export function* changeCall(
  call: Call,
  parts: readonly Term[],
  change: (argument: Term) => Term,
  byIndex: boolean,
  context: Context,
): Work<ChangedCall | undefined> {
  const { args, first } = yield* argumentsOf(call, context);
  if (first < 0 && !byIndex) return undefined;
  const place = (parts[0] as Node).place.movedTo(context.place);
  const parameters =
    first < 0
      ? yield* context.layer(change(new List(place, args)))
      : new List(place, args.with(first, change(args[first])));
  return new ChangedCall(place, { ...call, parameters }, parts);
}
