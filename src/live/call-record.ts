import { keysTo, type Place } from '../../tags/vocabulary/place.js';
import type { PreparedCall } from '../../tags/vocabulary/tag.js';
import type { Closable } from '../core/resolve/disposer.js';
import { areSame } from './snapshot.js';

/** One call of one load, and what it gave. */
export class CallRecord implements Closable {
  result: unknown = undefined;
  closing: Closable['closing'] = undefined;
  /** A snapshot of the result, as `inputs` is one of the arguments. */
  output: unknown = undefined;
  isClosed = false;
  /** Its key path, and the same with a star for each index of a list, as an item may move. */
  readonly path: string;
  readonly slot: string;

  constructor(
    readonly prepared: PreparedCall,
    readonly place: Place,
    readonly inputs: unknown,
    readonly isExclusive: boolean,
  ) {
    const keys = keysTo(place);
    this.path = keys.join('.');
    this.slot = keys.some((key) => typeof key === 'number')
      ? keys.map((key) => (typeof key === 'number' ? '*' : key)).join('.')
      : this.path;
  }

  /** Whether another call has the same function and arguments. */
  isLike({ prepared: { target, owner, how }, inputs }: CallRecord): boolean {
    const { prepared } = this;
    return (
      target === prepared.target &&
      how === prepared.how &&
      (owner === prepared.owner || how === 'new') &&
      areSame(this.inputs, inputs)
    );
  }
}
