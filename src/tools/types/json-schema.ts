import type ts from 'typescript';
import { setKey, type Entries } from '../../../tags/keys/mapping.js';
import type { DeclaredType } from './declared-type.js';

/** A generic type may make new types without end, so deeper values are left without a schema. */
const MAX_DEPTH = 20;
const MAX_SCHEMAS = 20_000;

/** No type declares this key, so only an index signature answers for it. */
const ANY_KEY = 'yaml-fill any key';

/**
 * The kinds and keys of a Standard Schema's input, as JSON Schema. A recursive type gives objects that hold themselves.
 * `z.coerce.number()` takes `unknown` but offers the JSON Schema of a number, so there the output type counts.
 */
export function jsonSchemaOf(input: DeclaredType, output: DeclaredType): object {
  const known = new Map<ts.Type, Entries>();

  function schemaOf(declared: DeclaredType | undefined, result: DeclaredType | undefined, depth: number): Entries {
    const type = declared?.takesAnything ? result : declared;
    if (!type || type.takesAnything || depth > MAX_DEPTH || known.size > MAX_SCHEMAS) return {};
    const scalars = (['string', 'number', 'boolean', 'null'] as const).filter((name) => type.takesSome(name));
    const inner = (holder: DeclaredType, key: string): Entries => schemaOf(holder.at(key), result?.at(key), depth + 1);

    const lists = type.lists.map((list) =>
      once(list, (schema) => {
        const holder = type.only([list]);
        const prefixItems: Entries[] = [];
        while (holder.at(prefixItems.length)?.property) prefixItems.push(inner(holder, String(prefixItems.length)));
        Object.assign(schema, { type: 'array', prefixItems, items: inner(holder, String(prefixItems.length)) });
      }),
    );
    const mappings = type.mappings.map((mapping) =>
      once(mapping, (schema) => {
        const holder = type.only([mapping]);
        const properties: Entries = {};
        for (const key of holder.keys) setKey(properties, key, inner(holder, key));
        Object.assign(schema, { type: 'object', properties });
        if (holder.at(ANY_KEY)) schema.additionalProperties = inner(holder, ANY_KEY);
      }),
    );
    const options = [...scalars.map((name) => ({ type: name })), ...lists, ...mappings];
    if (options.length === 0) return {};
    return options.length === 1 ? options[0] : { anyOf: options };
  }

  function once(type: ts.Type, fill: (schema: Entries) => void): Entries {
    let schema = known.get(type);
    if (!schema) {
      known.set(type, (schema = {}));
      fill(schema);
    }
    return schema;
  }

  return schemaOf(input, output, 0);
}
