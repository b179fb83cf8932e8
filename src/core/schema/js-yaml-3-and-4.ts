import { FAILSAFE_SCHEMA, Type, type Schema, type TypeOptions } from 'js-yaml-4';
import { isThunk, mergeable } from '../../../tags/vocabulary/thunk.js';
import { markOrigin } from './origin.js';
import { readyForPairing } from './pairing.js';
import { MERGE_TAG, type ScalarType, type SchemaSpec } from './spec.js';
import { longTag } from './standard.js';

/** js-yaml gives a tag with no content to the tag's first or last type. The scalar type must not get it, so it is second. */
const KINDS = ['mapping', 'scalar', 'sequence'] as const;

export function isJsYaml3Or4(schema: object): schema is Schema {
  return 'compiledImplicit' in schema;
}

/** Builds a schema for js-yaml 4 or 3 on `base`, with the classes of the very copy of js-yaml that made `base`. */
export function bindJsYaml3Or4(spec: SchemaSpec, base: Schema): Schema {
  const BaseType = base.compiledExplicit[0].constructor as typeof Type;

  // js-yaml converts a plain scalar on the line after its tag before the tag sees it. These two recover the text.
  let lastText: unknown;
  let lastValue: unknown = Symbol();
  const remembering = (type: ScalarType): TypeOptions => ({
    ...optionsOf(type),
    construct: (text) => (lastValue = type.construct((lastText = text as string))),
  });
  // Our own parser takes the tag off a `!!merge` key. The user's parser does not, so later thunks must be `mergeable`.
  const isOwn = base === FAILSAFE_SCHEMA && !spec.origin;
  let hasSeenMerge = false;
  const construct = (tag: string, content: unknown, kind: TypeOptions['kind']): unknown => {
    const value = spec.construct(tag, kind === 'scalar' && Object.is(content, lastValue) ? lastText : content);
    if (tag === MERGE_TAG) hasSeenMerge = !isOwn;
    return hasSeenMerge && tag !== MERGE_TAG && isThunk(value) ? mergeable(value) : value;
  };

  const implicit = spec.implicit.map((type) => new BaseType(type.tag, remembering(type)));
  const explicit = spec.names.map(longTag).flatMap((tag) => {
    return KINDS.map((kind) => new BaseType(tag, { kind, construct: (content) => construct(tag, content, kind) }));
  });
  if (spec.origin) markOrigin(explicit[0], spec.origin);

  if (!('extend' in base)) {
    const Schema3 = (base as object).constructor as new (definition: object) => Schema;
    const schema = new Schema3({ include: [base], implicit, explicit });
    return spec.origin ? readyForPairing(schema, BaseType) : schema;
  }
  for (const kind of spec.takesAnyTag ? KINDS : []) {
    explicit.push(new BaseType('', { kind, multi: true, construct: (content, tag) => construct(tag, content, kind) }));
  }
  return base.extend({ implicit, explicit });
}

/** The types of schemas from any copy of js-yaml 3 or 4, as one schema for our own copy. */
export function rebuildForVersion4(schemas: readonly Schema[]): Schema {
  const rebuild = (type: Type): Type => new Type(type.tag, type.options ?? optionsOf(type));
  return FAILSAFE_SCHEMA.extend({
    implicit: schemas.flatMap((schema) => schema.compiledImplicit.map(rebuild)),
    explicit: schemas.flatMap((schema) => schema.compiledExplicit.map(rebuild)),
  });
}

/** A type of js-yaml's keeps its means of writing values, so that the schema also serves `yaml.dump`. */
function optionsOf(type: ScalarType | Type): TypeOptions {
  const { kind = 'scalar', instanceOf, predicate, represent, defaultStyle } = type as Partial<TypeOptions>;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- js-yaml calls each as a method of the new type
  const { resolve, construct } = type as Type;
  return { kind, resolve, construct, instanceOf, predicate, represent, defaultStyle };
}
