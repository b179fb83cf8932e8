import { isMapping } from '../../../tags/keys/mapping.js';
import { isThunk } from '../../../tags/vocabulary/thunk.js';

const ORIGIN = Symbol.for('yaml-fill.origin');

/** Records in a hidden property the options of the `getSchema` call that made a type or a mapping: its origin. */
export function markOrigin(target: object, origin: object): void {
  Object.defineProperty(target, ORIGIN, { value: origin, configurable: true });
}

export function originOf(value: object): object | undefined {
  return isThunk(value) ? value.origin : (value as { [ORIGIN]?: object })[ORIGIN];
}

/** A js-yaml schema's types, or `undefined` for anything that is not a schema. */
export function typesOf(value: object): object[] | undefined {
  const { compiledExplicit, tags } = value as { compiledExplicit?: unknown; tags?: unknown };
  return [compiledExplicit, 'withTags' in value ? tags : undefined].find(Array.isArray) as object[] | undefined;
}

/** The mark is on a type, not on the schema, so that it is still there after the user extends the schema. */
export function originOfSchema(schema: object): object | undefined {
  return typesOf(schema)?.map(originOf).findLast(Boolean);
}

/** The origin of the first thunk in a document. */
export function originOfDocument(document: unknown): object | undefined {
  // A set is iterated in order as it grows, which visits each collection once and without recursion.
  const queue = new Set([document]);
  for (const value of queue) {
    const isCollection = Array.isArray(value) || isMapping(value);
    const origin = isCollection || isThunk(value) ? originOf(value) : undefined;
    if (origin) return origin;
    if (isCollection) for (const inner of Object.values(value)) if (inner === Object(inner)) queue.add(inner);
  }
  return undefined;
}
