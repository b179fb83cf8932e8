import { copyGiven } from '../keys/member.js';
import type { Source } from '../vocabulary/tag.js';
import { readNamed } from './env.js';
import { addressOf } from './request.js';

/**
 * `${opt:name}` gives a value from `opt`, or one that the import of this file set. `${opt:}` gives them all.
 *
 * @hover opt: A value from the option `opt`.
 */
export const opt: Source = {
  name: 'opt',
  isOutside: true,
  *read(request, context) {
    const values = context.place.scope.opt;
    // An address that came out empty is a mistake, not a request for everything.
    if (/^opt:\s*$/.test(request.written)) return context.conceal(copyGiven(values, context));
    return readNamed(values, addressOf(request, 'opt:name'), 'value', request, context);
  },
};
