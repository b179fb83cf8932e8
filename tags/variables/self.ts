import { MissingKey, select } from '../keys/key-path.js';
import type { Context, Request, Source } from '../vocabulary/tag.js';
import { Done, type Work } from '../vocabulary/work.js';
import { fromRoot, type PathStart } from './path-start.js';
import { relativeStart } from './relative.js';
import { missing, wrongForm } from './request.js';

/**
 * `${self:a.b}` gives a value of the root document, after merges. It shares the value, and evaluates nothing beside it.
 *
 * @hover self: A value of the root document, after merges. With a dot first, the path starts where it stands.
 */
export const self: Source = {
  name: 'self',
  readsRoot: true,
  *read(request, context) {
    if (request.parameters.length > 0) throw wrongForm(request, 'self:a.b');
    const { start, keys, dots } = yield* startOf(request, context);
    const found = yield* select(start, keys, context);
    return found instanceof MissingKey ? missing(request, { hint: () => found.hint(dots) }, true) : found;
  },
};

export function startOf(request: Request, context: Context): Work<PathStart> {
  return request.address?.[0] === '.' ? relativeStart(request, context) : new Done(fromRoot(request, context));
}
