import { splitPath } from '../../../tags/keys/key-path.js';
import { copyMapping, isMapping, setKey, type Entries } from '../../../tags/keys/mapping.js';
import { readNumber, readSwitch } from '../../../tags/variables/casts.js';
import type { Settings } from './settings.js';

// What the option `validate` says of types and keys, through https://standardschema.dev/json-schema. Text from outside
// is converted by it, so that a schema needs no coercion of its own.

/** The keywords of JSON Schema that are read here. */
interface Part {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: unknown[];
  oneOf?: unknown[];
  allOf?: unknown[];
  properties?: Entries;
  additionalProperties?: unknown;
  prefixItems?: unknown[];
  items?: unknown;
}

type Keys = readonly (string | number)[];

const known = new WeakMap<Settings, JsonSchema | undefined>();

/** The JSON Schema of what `validate` takes. It is asked for at most once a load; `undefined` if it cannot be had. */
export function jsonSchemaOf(settings: Settings): JsonSchema | undefined {
  if (!known.has(settings)) known.set(settings, ask(settings));
  return known.get(settings);
}

function ask({ validate, key, limits }: Settings): JsonSchema | undefined {
  const { jsonSchema } = (validate?.['~standard'] ?? {}) as { jsonSchema?: { input(options: object): unknown } };
  try {
    const libraryOptions = { unrepresentable: 'any', override: keepTextForPreprocess };
    const root = jsonSchema?.input({ target: 'draft-2020-12', libraryOptions });
    return isMapping(root) ? new JsonSchema(root, key ? splitPath(key, limits) : []) : undefined;
  } catch {
    return undefined;
  }
}

interface ZodSchema {
  readonly _zod?: { readonly def: { readonly type: string; readonly in?: ZodSchema } };
}

/** zod describes `z.preprocess(text => text === 'true', z.boolean())` as a boolean, but its function expects the text. */
function keepTextForPreprocess({ zodSchema, jsonSchema }: { zodSchema?: ZodSchema; jsonSchema: Part }): void {
  if (zodSchema?._zod?.def.in?._zod?.def.type === 'transform') jsonSchema.type = 'string';
}

export class JsonSchema {
  /** `start` is the option `key`: the schema describes only what is under it. */
  constructor(
    private readonly root: Part,
    private readonly start: readonly string[],
  ) {}

  /** The number or boolean that is asked for. Text stays as it is if it is allowed, or if it fits nothing that is. */
  convert(text: string, keys: Keys): string | number | boolean | undefined {
    return convert(text, this.partsAt(keys));
  }

  /**
   * A finished result with some texts converted wherever they have ended up, which is also when the branch of a union is
   * known. What changes is copied, as an alias may share it with a key that takes text.
   */
  convertIn(result: unknown, texts: ReadonlySet<string>): unknown {
    const above = new Set<unknown>();
    const visit = (value: unknown, parts: Part[]): unknown => {
      if (typeof value === 'string') return texts.has(value) ? (convert(value, parts) ?? value) : value;
      if (parts.length === 0 || above.has(value) || !(Array.isArray(value) || isMapping(value))) return value;
      const fitting =
        Array.isArray(value) || parts.length === 1 ? parts : parts.filter((part) => mayDescribe(part, value));
      let copy: object | undefined;
      above.add(value);
      for (const [key, { value: inner }] of Object.entries<{ value?: unknown }>(
        Object.getOwnPropertyDescriptors(value),
      )) {
        if (typeof inner !== 'object' && !texts.has(inner as string)) continue;
        const converted = visit(inner, this.alternatives(fitting.map((part) => inside(part, key))));
        if (converted === inner) continue;
        copy ??= Array.isArray(value) ? [...(value as unknown[])] : copyMapping(value);
        setKey(copy as Entries, key, converted);
      }
      above.delete(value);
      return copy ?? value;
    };
    return visit(result, this.alternatives([this.root]));
  }

  /** JSON Schema's names for the types that are allowed at some keys. It is empty if the schema does not say. */
  typesAt(keys: Keys): Set<string> {
    return typesOf(this.partsAt(keys));
  }

  /** The keys that are declared for the mapping at some keys. */
  keysAt(keys: Keys): string[] {
    return [...new Set(this.partsAt(keys).flatMap(({ properties = {} }) => Object.keys(properties)))];
  }

  private partsAt(keys: Keys): Part[] {
    if (!this.start.every((key, index) => key === String(keys[index]))) return [];
    let parts = this.alternatives([this.root]);
    for (const key of keys.slice(this.start.length))
      parts = this.alternatives(parts.map((part) => inside(part, String(key))));
    return parts;
  }

  /** Follows references, unions and intersections down to the parts that say something themselves. */
  private alternatives(start: unknown[]): Part[] {
    const parts = new Set<Part>(start.filter(isMapping));
    for (const { $ref, anyOf = [], oneOf = [], allOf = [] } of parts) {
      for (const inner of [this.follow($ref), ...anyOf, ...oneOf, ...allOf]) if (isMapping(inner)) parts.add(inner);
    }
    return [...parts].filter(
      (part) => part.type ?? part.properties ?? !(part.$ref ?? part.anyOf ?? part.oneOf ?? part.allOf),
    );
  }

  private follow(reference: string | undefined): unknown {
    if (!reference?.startsWith('#')) return undefined;
    const steps = reference
      .split('/')
      .slice(1)
      .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
    return steps.reduce<unknown>((holder, step) => (Object(holder) as Entries)[step], this.root);
  }
}

function inside({ properties = {}, additionalProperties, prefixItems, items }: Part, key: string): unknown {
  if (Object.hasOwn(properties, key)) return properties[key];
  return (/^\d+$/.test(key) ? (prefixItems?.[Number(key)] ?? items) : undefined) ?? additionalProperties;
}

const literalsOf = (part: Part): unknown[] | undefined => ('const' in part ? [part.const] : part.enum);

/** If one alternative takes anything, the schema asks for no type. */
function typesOf(parts: Part[]): Set<string> {
  const types = parts.map((part) => part.type ?? literalsOf(part)?.map((literal) => typeof literal));
  return new Set(types.includes(undefined) ? [] : (types.flat() as string[]));
}

function takesText(part: Part, text: string): boolean {
  return literalsOf(part)?.includes(text) ?? [part.type].flat().includes('string');
}

function convert(text: string, parts: Part[]): string | number | boolean | undefined {
  const types = typesOf(parts);
  if (types.size === 0) return undefined;
  if (parts.some((part) => takesText(part, text))) return text;
  const number = types.has('number') || types.has('integer') ? readNumber(text) : undefined;
  return number ?? (types.has('boolean') ? readSwitch(text) : undefined) ?? text;
}

/** Whether a mapping may be this alternative of a union, by the keys whose value the alternative fixes, such as `type`. */
function mayDescribe({ properties = {} }: Part, mapping: Entries): boolean {
  return Object.entries(properties).every(([key, inner]) => {
    const literals = isMapping(inner) && Object.hasOwn(mapping, key) ? literalsOf(inner) : undefined;
    return literals?.some((literal) => String(literal) === String(mapping[key])) ?? true;
  });
}
