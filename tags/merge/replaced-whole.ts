import { ChangedCall } from '../fill/call-in.js';
import { isShorthand } from '../fill/shorthand.js';
import { wholeVariable } from '../variables/referent.js';
import type { Place } from '../vocabulary/place.js';
import type { Context } from '../vocabulary/tag.js';
import { sourceOf } from '../vocabulary/template.js';
import {
  Deferred,
  entriesOf,
  itemsOf,
  List,
  Mapping,
  Pointer,
  Scalar,
  tagOf,
  Unfinished,
  type Node,
  type Term,
} from '../vocabulary/term.js';

// A later layer replaces an earlier one of another kind. These are the cases in which that is seldom meant.

/** Whether a layer looks as if it had keys or items to lose. Nothing is evaluated to know. */
function isSection(term: Term): boolean {
  if (isCall(term)) return true;
  if (/import\/(?!text|secret)|^!(?:append|concat|patch)$/.test(tagOf(term))) return true;
  // Without a tag, structure is a merge or a `${file()}`.
  if (term instanceof Deferred) return term.role === 'structure' && tagOf(term) === '';
  return Object.keys(entriesOf(term) ?? itemsOf(term) ?? {}).length > 0;
}

function isCall(term: Term): boolean {
  if (!(term instanceof Deferred)) return false;
  if (term instanceof ChangedCall) return true;
  return /^!fill(?::|$)/.test(tagOf(term)) || (typeof term.written === 'string' && isShorthand(term.written));
}

function isReference(term: Term): boolean {
  const first = term instanceof Pointer ? wholeVariable(term)?.choices[0] : undefined;
  return first !== undefined && sourceOf(first)?.gives === undefined;
}

/** `host:b` or `host=b`, which is text for want of a space. */
const MISSES_A_SPACE = /^[\w.-]+(?::(?!\/\/)| ?=)/;

/**
 * Warns of two slips that replace a whole section: a key with no value, as when its keys are commented out, and
 * `host:b` without its space.
 */
export function warnOfOddValue(earlier: Term, later: Term, placeOf: () => Place | undefined, context: Context): void {
  const value = later instanceof Scalar ? later.value : later;
  const isText = typeof value === 'string' && !isCall(earlier) && !itemsOf(earlier) && MISSES_A_SPACE.test(value);
  const place = (value === null || isText) && isSection(earlier) ? placeOf() : undefined;
  if (!place) return;
  const message = isText
    ? 'This is text, not a key and its value, so it replaces the earlier mapping whole. Put a space after the colon, or if text is meant, put it in quotes.'
    : 'This key has no value, so null replaces all that earlier layers gave it. Remove the key, or if that is meant, write null.';
  context.warn('REPLACED_WHOLE', () => (context.spelling(place) === (value ?? '') ? message : undefined), place);
}

/** A mapping over a call or a reference, which it cannot be merged with. */
export function warnOfLostLeaf(earlier: Term, later: Term, context: Context): void {
  if (!(later instanceof Mapping) || later.isPathObject || !(isCall(earlier) || isReference(earlier))) return;
  const what = isCall(earlier) ? 'call' : 'variable';
  const message = `This mapping replaces the ${what} of an earlier layer whole, and is not merged with it. Write !patch to merge, or !override to replace.`;
  context.warn('REPLACED_WHOLE', () => message, later.place);
}

/** `!append` in a shallow merge, which replaces every value whole. */
export function warnOfLostList(earlier: Term, later: Node, context: Context): void {
  if (!itemsOf(earlier)?.length) return;
  const message =
    '!append joins lists only in a deep merge, so this replaces the earlier list. Use !import/merge, <<< or !concat.';
  context.warn('REPLACED_WHOLE', () => message, later.place);
}

/** A file that is text or a list, among files that are mappings. */
export function warnOfOddFiles(files: readonly Term[], context: Context): void {
  if (!files.some((file) => file instanceof Mapping || file instanceof Unfinished)) return;
  for (const file of files) {
    const isList = file instanceof List;
    const isText =
      file instanceof Scalar
        ? file.value !== null
        : file instanceof Deferred && !(file instanceof Pointer) && typeof file.written === 'string';
    if (!isList && !isText) continue;
    const { place } = file as Node;
    const [kind, advice] = isList
      ? ['a list', 'If that is meant, write !override.']
      : ['one scalar', 'A key needs a space after its colon. If text is meant, put it in quotes.'];
    const message = `This layer is ${kind} and others are mappings, so it is not merged: the later replaces the earlier whole. ${advice}`;
    context.warn(
      'REPLACED_WHOLE',
      () => (/^["'!|>]/.test(context.spelling(place) ?? '"') ? undefined : message),
      place,
    );
  }
}
