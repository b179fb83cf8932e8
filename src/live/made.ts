import { keysTo, type Place } from '../../tags/vocabulary/place.js';
import type { Recipe } from '../../tags/vocabulary/tag.js';
import type { Closable } from '../core/resolve/disposer.js';
import { areSame } from './picture.js';

/** One call of one load, and what it gave. */
export class Made implements Closable {
  result: unknown = undefined;
  closing: Closable['closing'] = undefined;
  /** A picture of the result, as `inputs` is one of the arguments. */
  output: unknown = undefined;
  isClosed = false;
  /** Its key path, and the same with a star for each index of a list, as an item may move. */
  readonly path: string;
  readonly slot: string;

  constructor(
    readonly recipe: Recipe,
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
  isLike({ recipe: { target, owner, how }, inputs }: Made): boolean {
    const { recipe } = this;
    return (
      target === recipe.target &&
      how === recipe.how &&
      (owner === recipe.owner || how === 'new') &&
      areSame(this.inputs, inputs)
    );
  }
}
