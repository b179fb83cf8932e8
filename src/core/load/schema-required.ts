import type { Entries } from '../../../tags/keys/mapping.js';
import { isMarked } from '../../../tags/keys/marks.js';
import { looksLikeSyntax } from '../../../tags/plain/text.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import { isThunk, type Thunk } from '../../../tags/vocabulary/thunk.js';

// js-yaml 3 and 4 show no quoted string to a type, so a document may have syntax in it and yet no thunk that knows
// the schema. That must be an error, never unfilled text.

export function refuseSyntax(parsed: string | Entries | Thunk): Fault | undefined {
  const isSyntax = (key: string): boolean =>
    key === '$fill' || (!isMarked(key) && key.includes('${') && looksLikeSyntax(key));
  if (isThunk(parsed) || !(typeof parsed === 'string' ? looksLikeSyntax(parsed) : Object.keys(parsed).some(isSyntax)))
    return undefined;
  const cause = 'This has to be resolved, but no thunk in the document knows the schema.';
  return new Fault('SCHEMA_REQUIRED', `${cause} Pass it as the second argument: resolve(document, schema).`);
}
