import { types, type Schema, type Type } from 'js-yaml-4';
import { asFunction, isThunk } from '../../../tags/vocabulary/thunk.js';
import { MERGE_TAG } from './spec.js';

/**
 * Readies a js-yaml 3 schema for the real yaml-import, which includes it in a schema of its own and merges what
 * that parses. js-yaml 3 loads with a schema's compiled types, but takes the plain lists of one that is included,
 * so the two uses can differ:
 *
 * - `<<` is js-yaml's own, as it must be applied before yaml-import merges that mapping with another.
 * - Thunks are functions, the one kind of value that lodash neither clones nor merges a later mapping into.
 */
export function readyForPairing(schema: Schema, Type3: typeof Type): Schema {
  const { implicit, explicit } = schema as unknown as Record<'implicit' | 'explicit', Type[]>;
  const merge = new Type3(MERGE_TAG, { kind: 'scalar', resolve: (text) => types.merge.resolve(text) });
  const givingFunctions = (type: Type): Type => {
    const construct = (content: unknown): unknown => {
      const value = type.construct(content);
      return isThunk(value) ? asFunction(value) : value;
    };
    return Object.assign(Object.create(type) as Type, { construct });
  };
  return Object.assign(schema, {
    implicit: [...implicit.filter(({ tag }) => !tag.includes('merge')), merge],
    explicit: explicit.map(givingFunctions),
  });
}
