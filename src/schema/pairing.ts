import { types, type Schema, type Type } from 'js-yaml-4';
import { isMarked, mergeKey } from '../../tags/keys.js';
import type { Entries } from '../../tags/mapping.js';
import { isThunk, Thunk } from '../../tags/thunk.js';
import { MERGE_TAG } from './blueprint.js';

// What it takes for the real yaml-import to merge files that hold our thunks, with a js-yaml 3 schema of ours.

/**
 * A mapping's `<<` must be applied before yaml-import merges that mapping with another, so there it cannot be put
 * off. js-yaml 3 loads with a schema's compiled types, but takes the `implicit` list of one that is included.
 */
export function keepStockMergeWhenIncluded(schema: Schema, Type3: typeof Type): Schema {
  const { implicit } = schema as unknown as { implicit: Type[] };
  if (!implicit.some(({ tag }) => tag === MERGE_TAG)) return schema;
  const stock = new Type3(MERGE_TAG, { kind: 'scalar', resolve: (text) => types.merge.resolve(text) });
  return Object.assign(schema, { implicit: [...implicit.filter(({ tag }) => !/merge/.test(tag)), stock] });
}

/** The stock merge copies a source's fields. This gives a thunk one field: a merge key that leads to its twin. */
export function readyForStockMerge(value: unknown): unknown {
  if (!isThunk(value)) return value;
  return Object.assign(value, { [mergeKey('<<')]: new Thunk(value.tag, value.content, value.origin) });
}

/** yaml-import puts a later mapping's keys on whatever was there before. On a thunk, they replace it. */
export function mappingOver(thunk: Thunk): Entries | undefined {
  const added = Object.entries(thunk).filter(([key]) => !isMarked(key));
  return added.length > 0 ? Object.fromEntries(added) : undefined;
}
