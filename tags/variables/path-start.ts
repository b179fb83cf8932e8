import type { Context, Request } from '../vocabulary/tag.js';
import type { Term } from '../vocabulary/term.js';
import { keysOf } from './request.js';

/** Where the path of a `${self:}` starts, its keys from there, and the dots that were written before them. */
export interface PathStart {
  readonly start: Term;
  /** The keys that lead from the root to `start`, as they are written. */
  readonly base: readonly (string | number)[];
  readonly keys: readonly string[];
  readonly dots: string;
}

export function fromRoot(request: Request, context: Context): PathStart {
  return { start: context.place.scope.root.term, base: [], keys: keysOf(request, context), dots: '' };
}
