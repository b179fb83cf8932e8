import { fitsInText, kindOf } from '../keys/mapping.js';
import { mayHoldSyntax } from '../plain/text.js';
import { Fault } from '../vocabulary/fault.js';
import type { Context, Tag } from '../vocabulary/tag.js';
import { contentOf, itemsOf, Node, suppliedBy, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { joinLists } from './layers.js';
import { isNothing } from './reach.js';

/**
 * `!concat [list, …]` joins lists in place. `null` adds nothing.
 *
 * @hover !concat Joins lists in place; `null` adds nothing.
 */
export const concat: Tag = {
  names: ['!concat'],
  kinds: ['sequence'],
  role: 'structure',
  isOurs: (parsed) => Array.isArray(parsed) && !parsed.some((part) => fitsInText(part) && !mayHoldSyntax(String(part))),
  *evaluate(content, context) {
    const { place } = context;
    const parts = itemsOf(content) ?? [];
    for (const part of parts) if (part instanceof Node && part.place.parent === place) part.place.standsAt ??= place;
    return joinLists(
      yield* context.each(parts, listOf, (_, index) => place.child(index, index).standingAt(place)),
      context,
    );
  },
};

function* listOf(part: Term, context: Context): Work<Term> {
  const list = yield* context.open(part);
  if (isNothing(list)) return [];
  if (itemsOf(list)) return suppliedBy(part, list, context.isTraced);
  throw new Fault(
    'BAD_TAG',
    `!concat joins lists, but this is ${kindOf(contentOf(list))}. To add one item, put it in [ ].`,
  );
}
