import { copyMapping, isMapping, kindOf } from '../keys/mapping.js';
import { Fault, quote } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import type { Call, Context, Tag } from '../vocabulary/tag.js';
import {
  contentOf,
  Control,
  Deferred,
  entriesOf,
  itemsOf,
  keyAsWritten,
  Mapping,
  Patch,
  placed,
  tagOf,
  Unfinished,
  type Effect,
  type Strategy,
  type Term,
} from '../vocabulary/term.js';
import { Done, type Work } from '../vocabulary/work.js';
import { joinMappings, Layers } from './layers.js';
import { keysOfNoItem, patchList } from './patch-list.js';
import { changeCall, isNothing, reachTarget } from './reach.js';
import { warnOfLostLeaf } from './replaced-whole.js';

/**
 * `!patch {…}` merges deeply into the earlier value, also where that is a list, a reference or the argument of a call.
 *
 * @hover !patch Merges deeply into the earlier value, also a reference or a call's argument. In a list, `0` or `name=value` names an item.
 */
export const patch: Tag = {
  names: ['!patch'],
  kinds: ['mapping'],
  role: 'structure',
  isOurs: isMapping,
  *evaluate(content, { place }) {
    return new DeepPatch(place, 'patch', placed(content, place));
  },
};

class DeepPatch extends Patch {
  constructor(
    place: Place,
    effect: Effect,
    readonly changes: Term,
  ) {
    super(place, effect, aloneValueOf(changes, effect, place));
  }

  applyTo(earlier: Term, strategy: Strategy, context: Context): Work<Term> {
    return applyPatch(earlier, this, strategy, context);
  }
}

/** What a patch gives with no layer under it. That is its mapping, unless the keys name items of a list. */
function aloneValueOf(changes: Term, effect: Effect, place: Place): Term {
  if (!(changes instanceof Mapping) || keysOfNoItem(changes).length > 0) return changes;
  const keys = Object.keys(changes.entries);
  if (keys.length > 0 && keys.every((key) => key.startsWith('+'))) {
    return new Deferred(place, 'structure', (context) => patchList([], withInnerPatches(changes), 'merge', context));
  }
  if (effect !== 'patch' || !keys.some((key) => key.includes('='))) return changes;
  return new Deferred(place, 'structure', (context) => {
    context.warn(
      'ODD_KEY',
      () => 'The keys of this patch name items, but no earlier layer has a list here. They stay keys of a mapping.',
    );
    return new Done(changes);
  });
}

/** Two patches that were merged before the layer under them was known. The second names items as the first leaves them. */
class PatchSequence extends DeepPatch {
  constructor(
    place: Place,
    effect: Effect,
    changes: Term,
    private readonly patches?: readonly Patch[],
  ) {
    super(place, effect, changes);
  }

  override applyTo(earlier: Term, strategy: Strategy, context: Context): Work<Term> {
    if (!this.patches) return super.applyTo(earlier, strategy, context);
    return context.layer(new Layers(context.place, [earlier, ...this.patches], strategy));
  }
}

/** A patch over what the layers before it give. */
function* applyPatch(earlier: Term, later: Patch, strategy: Strategy, context: Context): Work<Term> {
  const deeply = strategy === 'deep' ? 'deep' : 'merge';
  const effect = earlier instanceof Control ? earlier.effect : undefined;
  if (effect === 'reset') return new Control(later.place, 'override', later.content);
  const changes = (yield* context.layer(later.changes)) as Mapping;
  const { target, call } = yield* targetOf(earlier instanceof Patch ? earlier.changes : earlier, context);
  if (isNothing(target)) return effect === 'empty' ? later : later.content;

  const keyCount = Object.keys(changes.entries).length;
  const [strayKey] = call || itemsOf(target) ? keysOfNoItem(changes) : [''];
  const namesItems = strayKey === undefined && (keyCount > 0 || later.effect === 'patch');
  let patched: Term;
  if (call) {
    const change = (argument: Term): Term => new Layers(context.place, [argument, later], deeply);
    patched = yield* changeCall(call, [target, changes], change, namesItems, context);
  } else if (entriesOf(target)) {
    const under = earlier instanceof Patch ? withInnerPatches(target as Mapping) : target;
    patched = joinMappings([under, withInnerPatches(changes)], deeply, context);
    if (earlier instanceof Patch && keysOfNoItem(changes).length < keyCount) {
      return new PatchSequence(context.place, earlier.effect, patched, [earlier, later]);
    }
  } else if (namesItems) {
    patched = yield* patchList(target, withInnerPatches(changes), deeply, context);
  }
  if (patched) return earlier instanceof Control ? earlier.around(patched, context.place) : patched;

  const stray = quote(keyAsWritten(changes, strayKey ?? ''));
  const itemForms = `The key ${stray} names no item, as 0, name=value or +name=value would.`;
  if (later.effect === 'inner patch') {
    warnOfLostLeaf(earlier, changes, context);
    if (itemsOf(target) && keysOfNoItem(changes).length < keyCount) {
      context.warn('REPLACED_WHOLE', () => `This mapping replaces the earlier list whole. ${itemForms}`, changes.place);
    }
    return changes;
  }
  // A value that is still required is the error to report.
  if (tagOf(target) === '!required') return target;
  const found = call ? 'a call that has no mapping among its arguments' : kindOfTerm(target);
  const message = strayKey
    ? `!patch finds ${found}. ${itemForms}`
    : `!patch needs an earlier mapping or list, a reference to one or a call, but finds ${found}.`;
  throw new Fault('BAD_MERGE', message, { place: later.place });
}

function* targetOf(earlier: Term, context: Context): Work<{ target: Term; call: Call | undefined }> {
  const reached = yield* reachTarget(earlier, context);
  if (!(reached.target instanceof Unfinished)) return reached;
  return yield* reachTarget(yield* context.layer(reached.target), context);
}

/** A patch goes as deep as it is written, so each mapping in it is one too. */
function withInnerPatches(changes: Mapping): Mapping {
  const entries = copyMapping(changes.entries);
  for (const [key, value] of Object.entries(entries)) {
    const inner = placed(value, changes.place.child(keyAsWritten(changes, key)));
    if (inner instanceof Unfinished || (inner instanceof Mapping && !inner.isPathObject))
      entries[key] = new DeepPatch(inner.place, 'inner patch', inner);
  }
  const copy = new Mapping(changes.place, entries, false, [changes]);
  copy.spellings = changes.spellings;
  return copy;
}

/** The type of a term for a message: its tag, or words such as "a list". It never shows the value. */
export function kindOfTerm(term: Term): string {
  return term instanceof Deferred ? tagOf(term) || 'text' : kindOf(contentOf(term));
}
