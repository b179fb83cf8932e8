import { MissingKey, select } from '../keys/key-path.js';
import type { Context, Request, Source } from '../vocabulary/tag.js';
import type { Term } from '../vocabulary/term.js';
import { Done, type Work } from '../vocabulary/work.js';
import { relativeStart } from './relative.js';
import { keysOf, missing, wrongForm } from './request.js';

/** `${self:a.b}` gives a value of the root document, after merges. It shares the value, and evaluates nothing beside it. */
export const self: Source = {
  name: 'self',
  *read(request, context) {
    if (request.parameters.length > 0) throw wrongForm(request, 'self:a.b');
    const { start, keys, dots } = yield* startOf(request, context);
    const found = yield* select(start, keys, context);
    return found instanceof MissingKey ? missing(request, { hint: () => found.hint(dots) }) : found;
  },
};

/** Where the path of a `${self:}` starts, its keys from there, and the dots that were written before them. */
export interface Start {
  readonly start: Term;
  /** The keys that lead from the root to `start`, as they are written. */
  readonly base: readonly (string | number)[];
  readonly keys: readonly string[];
  readonly dots: string;
}

export function startOf(request: Request, context: Context): Work<Start> {
  return request.address?.[0] === '.' ? relativeStart(request, context) : new Done(fromRoot(request, context));
}

export function fromRoot(request: Request, context: Context): Start {
  return { start: context.place.scope.root.term, base: [], keys: keysOf(request, context), dots: '' };
}
