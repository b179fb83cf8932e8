import type { Place } from '../vocabulary/place.js';
import { tagNamed, type Call, type Context } from '../vocabulary/tag.js';
import { Deferred, Mapping, Node, type Term } from '../vocabulary/term.js';
import type { Work } from '../vocabulary/work.js';
import { fillCall } from './call.js';
import { readPathObject } from './path-object.js';
import { callInBraces, isBraced } from './shorthand.js';

/** A call whose arguments a patch or an override has changed. It runs in the place of the original call. */
export class ChangedCall extends Deferred {
  constructor(
    place: Place,
    readonly call: Call,
    /** The call as it was written, and what changed it. */
    readonly parts: readonly Term[],
  ) {
    const [original] = parts;
    super(
      place,
      'leaf',
      (context) => fillCall(call, context),
      original instanceof Deferred ? original.written : undefined,
    );
  }
}

/** The call that a term would make, in whichever form it is written. Nothing is run. */
export function* callIn(term: Term, outer: Context): Work<Call | undefined> {
  if (term instanceof ChangedCall) return term.call;
  if (!(term instanceof Node)) return undefined;
  const context = outer.at(term.place);
  const { data, pathKey, tags } = context.rules;
  if (term instanceof Mapping) return term.isPathObject ? yield* readPathObject(term, [pathKey], context) : undefined;
  if (!(term instanceof Deferred) || term.written === undefined) return undefined;
  const { written } = term;
  if (typeof written === 'string')
    return data !== undefined && isBraced(written) ? callInBraces(written, context) : undefined;
  const tag = tagNamed(written.tag, tags);
  return tag?.readCall ? yield* tag.readCall(term.content, context, written.tag) : undefined;
}
