import { Fields } from '../keys/fields.js';
import { Fault, quote } from '../vocabulary/fault.js';
import type { Call, Context } from '../vocabulary/tag.js';
import { ABSENT, contentOf, Deferred, type Term } from '../vocabulary/term.js';
import { isThunk } from '../vocabulary/thunk.js';
import type { Work } from '../vocabulary/work.js';

/** The fields of a path object, beside its path. */
export const CALL_FIELDS = ['parameters', 'call', 'partial', 'new'];

/** `{ $fill: path, parameters: [...], call: false }`, where any one of `pathKeys` holds the path. */
export function* readPathObject(mapping: Term, pathKeys: readonly string[], context: Context): Work<Call> {
  const fields = yield* Fields.read(mapping, [...pathKeys, ...CALL_FIELDS], 'A path object', context);
  const paths = pathKeys.map((key) => fields.term(key)).filter((term) => term !== ABSENT);
  const path = paths.length === 1 ? writtenText(yield* context.layer(paths[0])) : undefined;
  if (typeof path !== 'string') {
    throw new Fault('BAD_TAG', `A path object needs one path, as text, in ${pathKeys.map(quote).join(' or ')}.`);
  }
  const call = yield* fields.flag('call');
  const partial = yield* fields.flag('partial');
  const isNew = yield* fields.flag('new');
  return { path, parameters: fields.term('parameters'), call, partial, new: isNew };
}

/** A path is taken as written. If a variable could supply it, the environment could choose what is called. */
function writtenText(term: Term): unknown {
  if (!(term instanceof Deferred)) return contentOf(term);
  return isThunk(term.written) && term.written.tag === '!!str' ? term.written.content : term.written;
}
