import { use } from '../fill/call.js';
import { lookUp, pathNotFound } from '../fill/data-path.js';
import { MissingKey } from '../keys/key-path.js';
import { Fault, quote } from '../vocabulary/fault.js';
import { Missing, type Source } from '../vocabulary/tag.js';
import { addressOf } from './request.js';

/**
 * `${fill:path}` gives what the short-hand `{path}` gives.
 *
 * @hover fill: What a path in the data gives.
 */
export const fill: Source = {
  name: 'fill',
  *read(request, context) {
    const path = addressOf(request, 'fill:path');
    if (request.isComputed) {
      throw new Fault('BAD_VARIABLE', `${quote(request.written)} has a variable in its path, and a path takes none.`);
    }
    const found = lookUp(path, context);
    if (found instanceof MissingKey) return new Missing(() => pathNotFound(path, found, context.rules));
    return yield* use(found, { path }, undefined, context);
  },
};
