import { fitsInText, kindOf } from '../keys/mapping.js';
import { kept } from '../plain/kept.js';
import { mayHoldSyntax } from '../plain/text.js';
import { Fault } from '../vocabulary/fault.js';
import type { Place } from '../vocabulary/place.js';
import { tagNamed, type Context, type Tag } from '../vocabulary/tag.js';
import { contentOf, Deferred, itemsOf, Node, suppliedBy, tagOf, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { joinLists } from './layers.js';
import { isNothing } from './reach.js';

/**
 * `!concat [list, …]` joins lists in place. `null` adds nothing. Other tools have a `!concat` that joins text, so
 * under `unknownTags: 'keep'` the tag is kept if any part is not a list.
 *
 * @hover !concat Joins lists in place; `null` adds nothing.
 */
export const concat: Tag = {
  names: ['!concat'],
  kinds: ['sequence'],
  role: 'structure',
  isOurs: (parsed) => Array.isArray(parsed) && !parsed.some((part) => fitsInText(part) && !mayHoldSyntax(String(part))),
  *evaluate(content, context, name) {
    const { place } = context;
    const parts = itemsOf(content) ?? [];
    const keeps = context.rules.unknownTags === 'keep';
    const keep = (): Term => new Deferred(place, 'leaf', (later) => kept.evaluate(content, later, name));
    // Another tool's tag settles it without running any of the other parts.
    if (keeps && parts.some((part) => hasUnknownTag(part, context))) return keep();

    for (const part of parts) if (part instanceof Node && part.place.parent === place) part.place.standsAt ??= place;
    const placeOf = (_: Term, index: number): Place => place.child(index, index).standingAt(place);
    if (keeps) {
      const opened = yield* context.each(parts, (part, inner) => inner.open(part), placeOf);
      if (!opened.every((part) => isNothing(part) || itemsOf(part))) return keep();
    }
    return joinLists(yield* context.each(parts, listOf, placeOf), context);
  },
};

function hasUnknownTag(part: Term, { rules }: Context): boolean {
  const tag = tagOf(part);
  return /^![^!]/.test(tag) && !tagNamed(tag, rules.tags);
}

function* listOf(part: Term, context: Context): Work<Term> {
  const list = yield* context.open(part);
  if (isNothing(list)) return [];
  if (itemsOf(list)) return suppliedBy(part, list, context.isTraced);
  throw new Fault(
    'BAD_TAG',
    `!concat joins lists, but this is ${kindOf(contentOf(list))}. To add one item, put it in [ ].`,
  );
}
