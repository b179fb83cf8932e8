import type { Place } from '../../tags/vocabulary/place.js';
import type { PreparedCall } from '../../tags/vocabulary/tag.js';
import type { Closable } from '../core/resolve/disposer.js';
import { isInterchangeable } from './snapshot.js';

/** One call of one load, and what it gave. */
export class CallRecord implements Closable {
  result: unknown = undefined;
  closing: Closable['closing'] = undefined;
  /** A snapshot of the result. */
  output: unknown = undefined;
  isClosed = false;
  constructor(
    readonly prepared: PreparedCall,
    readonly place: Place,
    readonly keys: readonly (string | number)[],
    /** A snapshot of the arguments. */
    public inputs: unknown,
    readonly isExclusive: boolean,
    /** How many calls of its load started before it. */
    readonly rank: number,
  ) {}

  /** Its key path with a star for each index of a list, as an item may move. A reload keeps a call only in its slot. */
  get slot(): string {
    return this.keys.map((key) => (typeof key === 'number' ? '*' : key)).join('.');
  }

  /** Whether a call of a later load has the same function and arguments, so that it can take this one's result. */
  canAnswer({ prepared: { target, owner, how }, inputs }: CallRecord): boolean {
    const { prepared } = this;
    return (
      target === prepared.target &&
      how === prepared.how &&
      (owner === prepared.owner || how === 'new') &&
      isInterchangeable(this.inputs, inputs)
    );
  }
}
