import { Miss, select } from '../keys/key-path.js';
import type { Source } from '../vocabulary/tag.js';
import { keysOf, missing, wrongForm } from './request.js';

/** `${self:a.b}` gives a value of the root document, after merges. It shares the value, and evaluates nothing beside it. */
export const self: Source = {
  name: 'self',
  *read(request, context) {
    if (request.parameters.length > 0) throw wrongForm(request, 'self:a.b');
    const found = yield* select(context.place.scope.root.term, keysOf(request, context), context);
    return found instanceof Miss ? missing(request, found) : found;
  },
};
