import type ts from 'typescript';
import type { DeclaredType } from './declared-type.js';
import type { ScalarType } from './shape.js';

/** JSON Schema that is derived from a type. A recursive type gives objects that hold themselves. */
export interface DerivedSchema {
  type?: ScalarType | 'null' | 'array' | 'object';
  enum?: unknown[];
  anyOf?: DerivedSchema[];
  properties?: Record<string, DerivedSchema>;
  required?: string[];
  additionalProperties?: DerivedSchema | undefined;
  prefixItems?: DerivedSchema[];
  items?: DerivedSchema;
  /** The type is `any` or `unknown`, whatever the other keywords say. */
  takesAnything?: boolean;
  /** The type asks for more than the keywords say, as a tuple or a template literal does. */
  isInexact?: boolean;
}

/** A generic type may make new types without end, so deeper values are left without a schema. */
const MAX_DEPTH = 20;
const MAX_SCHEMAS = 20_000;

/** No type declares this key, so only an index signature answers for it. */
const ANY_KEY = 'yaml-fill any key';

/**
 * Describes a type. `output` is the output type of a Standard Schema. It counts where the input type is `unknown`,
 * because `z.coerce.number()` takes `unknown` but offers the JSON Schema of a number.
 */
export function deriveSchema(input: DeclaredType, output: DeclaredType): DerivedSchema {
  const known = new Map<ts.Type, DerivedSchema>();

  function schemaOf(type: DeclaredType | undefined, result: DeclaredType | undefined, depth: number): DerivedSchema {
    if (!type || depth > MAX_DEPTH || known.size > MAX_SCHEMAS) return {};
    if (type.takesAnything) return { takesAnything: true, anyOf: [schemaOf(result, undefined, depth)] };
    const inner = (holder: DeclaredType, key: string): DerivedSchema =>
      schemaOf(holder.at(key), result?.at(key), depth + 1);
    const options = [
      ...scalarSchemas(type),
      ...type.lists.map((list) => once(list, () => listSchema(type.only([list]), inner))),
      ...type.mappings.map((mapping) => once(mapping, () => mappingSchema(type.only([mapping]), inner))),
    ];
    return options.length <= 1 ? (options.at(0) ?? {}) : { anyOf: options };
  }

  function once(type: ts.Type, derive: () => DerivedSchema): DerivedSchema {
    let schema = known.get(type);
    if (!schema) {
      // It is entered before it is filled, as it may hold itself.
      known.set(type, (schema = {}));
      Object.assign(schema, derive());
    }
    return schema;
  }

  return schemaOf(input, output, 0);
}

type Inner = (holder: DeclaredType, key: string) => DerivedSchema;

function scalarSchemas(declared: DeclaredType): DerivedSchema[] {
  const types = (['string', 'number', 'boolean', 'null'] as const).filter((type) => declared.takesSome(type));
  return types.map((type) => {
    if (type === 'null' || declared.takesEvery(type)) return { type };
    const literals = declared.values.filter((value) => typeof value === type);
    return literals.length > 0 ? { type, enum: literals } : { type, isInexact: true };
  });
}

function listSchema(list: DeclaredType, inner: Inner): DerivedSchema {
  const prefixItems: DerivedSchema[] = [];
  while (list.at(prefixItems.length)?.property) prefixItems.push(inner(list, String(prefixItems.length)));
  return { type: 'array', prefixItems, items: inner(list, String(prefixItems.length)), isInexact: !list.isArray };
}

function mappingSchema(mapping: DeclaredType, inner: Inner): DerivedSchema {
  const { keys } = mapping;
  return {
    type: 'object',
    properties: Object.fromEntries(keys.map((key) => [key, inner(mapping, key)])),
    required: keys.filter((key) => !mapping.at(key)?.isOptional),
    additionalProperties: mapping.at(ANY_KEY) && inner(mapping, ANY_KEY),
    isInexact: mapping.hasUnwritableKeys,
  };
}
