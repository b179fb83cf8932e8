import { isBraced } from '../../tags/fill/shorthand.js';
import type { Entries } from '../../tags/keys/mapping.js';
import { argumentsOf, reach, reachTarget } from '../../tags/merge/reach.js';
import { wholeVariable } from '../../tags/variables/referent.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { sourceOf, type Choice } from '../../tags/vocabulary/template.js';
import {
  Control,
  Deferred,
  entriesOf,
  itemsOf,
  Mapping,
  Node,
  Patch,
  Scalar,
  tagOf,
  Unfinished,
  type Term,
} from '../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../tags/vocabulary/work.js';

// What a layer's value is, as far as a dry pass can tell. A value that a later layer replaced has not been evaluated
// yet, so these functions may evaluate it. Whatever fails or needs the user's code is unknown.

export type Kind = 'text' | 'a number' | 'a boolean' | 'a list' | 'a mapping';

export interface Value {
  readonly kind: Kind;
  /** The text, number or boolean itself, if it is known. No message may show it, as it may be a secret. */
  readonly scalar?: unknown;
  /** For an `${env:}` without a cast: the kind of its fallback, or text if it has none. */
  readonly fallback?: Kind | 'unknown';
}

const KIND_OF_TAG = new Map<string, Kind>([
  ['!!int', 'a number'],
  ['!!float', 'a number'],
  ['!!bool', 'a boolean'],
  ['!import/text', 'text'],
  ['!!import/text', 'text'],
  ['!import/secret', 'text'],
  ['!!import/secret', 'text'],
]);

/** Does work apart from the rest, so that an error in it gives `undefined` and stops nothing else. */
function* attempt<T>(work: (context: Context) => Work<T>, context: Context): Work<T | undefined> {
  const [result] = yield* unlessUnknown(
    context.each([work], (own, inner) => own(inner)),
    [],
  );
  return result;
}

/** A term as a merge sees it: imports and merges are followed, and variables and calls are not. */
export function* layerOf(term: Term, context: Context): Work<Term> {
  return term instanceof Deferred ? yield* unlessUnknown(context.layer(term), undefined) : term;
}

/** The kind of a term, through references. It is `undefined` for `null`, a call and all else that has no known kind. */
export function* valueOf(term: Term, context: Context): Work<Value | undefined> {
  if (!(term instanceof Deferred || term instanceof Control)) return plainValue(term);
  return yield* attempt(function* (inner) {
    const target = yield* reach(term, inner);
    if (target instanceof Unfinished) return plainValue(yield* inner.layer(target));
    return target instanceof Deferred ? yield* leafValue(target, inner) : plainValue(target);
  }, context);
}

export function plainValue(term: Term): Value | undefined {
  const scalar = term instanceof Scalar ? term.value : term;
  if (typeof scalar === 'string') return { kind: 'text', scalar };
  if (typeof scalar === 'number' || typeof scalar === 'bigint') return { kind: 'a number', scalar };
  if (typeof scalar === 'boolean') return { kind: 'a boolean', scalar };
  if (itemsOf(term)) return { kind: 'a list' };
  return plainEntries(term) && { kind: 'a mapping' };
}

function* leafValue(leaf: Deferred, context: Context): Work<Value | undefined> {
  const value = plainValue(yield* unlessUnknown(context.open(leaf), undefined));
  const { written } = leaf;
  if (typeof written !== 'string') {
    const kind = KIND_OF_TAG.get(tagOf(leaf));
    // Whether a cast gives `false` depends on the environment, and the kind that it stands for does not.
    return kind ? { kind } : value;
  }
  if (isBraced(written)) return value;
  const choices = wholeVariable(leaf)?.choices;
  if (!choices) return value ?? { kind: 'text' };
  if (sourceOf(choices[0])?.gives !== 'string') return value;
  const fallback = choices.map(kindOfChoice).find((kind) => kind !== 'text') ?? 'text';
  return { kind: 'text', scalar: value?.kind === 'text' ? value.scalar : undefined, fallback };
}

function kindOfChoice(choice: Choice): Kind | 'unknown' {
  if ('source' in choice) return choice.source?.gives === 'string' ? 'text' : 'unknown';
  return typeof choice.value === 'object' ? 'text' : (plainValue(choice.value)?.kind ?? 'text');
}

/** The entries of a mapping. A path object is a call, so it has none. */
export function plainEntries(term: Term): Entries | undefined {
  return term instanceof Mapping && term.isPathObject ? undefined : entriesOf(term);
}

/** The entries of a mapping that a file wrote or imported, with or without a tag such as `!patch`. */
export function* writtenEntries(term: Term, context: Context): Work<Entries | undefined> {
  const layer = yield* layerOf(term, context);
  if (!(layer instanceof Control)) return plainEntries(layer);
  return plainEntries(yield* layerOf(layer instanceof Patch ? layer.changes : layer.content, context));
}

/** The entries that a `!patch` over a term would change: its own, those of a reference, or those of a call's argument. */
export function* patchableEntries(term: Term, context: Context): Work<Entries | undefined> {
  if (!(term instanceof Node)) return plainEntries(term);
  return yield* attempt(function* (inner) {
    const { target, call } = yield* reachTarget(term, inner);
    if (!call) return yield* writtenEntries(target, inner);
    const { args, first } = yield* argumentsOf(call, inner);
    return first < 0 ? undefined : yield* writtenEntries(yield* reach(args[first], inner), inner);
  }, context);
}
