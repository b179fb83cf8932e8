import { copyMapping, isMapping, kindOf } from '../keys/mapping.js';
import { Fault } from '../vocabulary/fault.js';
import type { Context, Tag } from '../vocabulary/tag.js';
import {
  contentOf,
  Control,
  Deferred,
  entriesOf,
  keyAsWritten,
  Mapping,
  Patch,
  placed,
  tagOf,
  Unfinished,
  type Strategy,
  type Term,
} from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { joinMappings, Layers } from './layers.js';
import { changeCall, isNothing, reachTarget } from './reach.js';
import { warnOfLostLeaf } from './replaced-whole.js';

/**
 * `!patch {…}` merges deeply into the earlier value, also where that is a reference or the argument of a call.
 *
 * @hover !patch Merges deeply into the earlier value, also when that is a reference or a call's argument.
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
  applyTo(earlier: Term, strategy: Strategy, context: Context): Work<Term> {
    return applyPatch(earlier, this, strategy, context);
  }
}

/** A patch over what the layers before it give. */
function* applyPatch(earlier: Term, later: Control, strategy: Strategy, context: Context): Work<Term> {
  const deeply = strategy === 'deep' ? 'deep' : 'merge';
  const effect = earlier instanceof Control ? earlier.effect : undefined;
  if (effect === 'reset') return new Control(later.place, 'override', later.content);
  const changes = yield* context.layer(later.content);
  const reached = yield* reachTarget(earlier, context);
  const { target, call } =
    reached.target instanceof Unfinished ? yield* reachTarget(yield* context.layer(reached.target), context) : reached;
  if (isNothing(target)) return effect === 'empty' ? later : later.content;

  const patched = call
    ? yield* changeCall(
        call,
        [target, changes],
        (argument) => new Layers(context.place, [argument, later], deeply),
        context,
      )
    : entriesOf(target) &&
      joinMappings(
        [earlier instanceof Patch ? withInnerPatches(target as Mapping) : target, withInnerPatches(changes as Mapping)],
        deeply,
        context,
      );
  if (patched) return earlier instanceof Control ? earlier.around(patched, context.place) : patched;
  if (later.effect === 'inner patch') {
    warnOfLostLeaf(earlier, changes, context);
    return changes;
  }
  // A value that is still required is the fault to report.
  if (tagOf(target) === '!required') return target;
  const found = call ? 'a call that has no mapping among its arguments' : kindOfTerm(target);
  const message = `!patch needs an earlier mapping, a reference to one or a call that takes one, but finds ${found}.`;
  throw new Fault('BAD_MERGE', message, { place: later.place });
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

/** What a reached term is, in words that give nothing of it away. */
export function kindOfTerm(term: Term): string {
  return term instanceof Deferred ? tagOf(term) || 'text' : kindOf(contentOf(term));
}
