import type { DerivedSchema } from './json-schema.js';
import { alternativesOf, runTimeTypeOf, UNKNOWN_SHAPE, type DocumentShape, type Part, type Shape } from './shape.js';

// Each compile has TypeScript infer a zod schema's types anew, which takes too long for a keystroke. So the values that
// plainly fit are left out of the virtual file. Most edits then leave that file as it was, and need no compile.
// Whatever is in doubt stays in: only TypeScript ever refuses a value.

/** The document, with each value that is sure to fit the schema made unknown. */
export function withoutRightValues(document: DocumentShape, schema: DerivedSchema): DocumentShape {
  const known = new Map<Shape, Map<DerivedSchema, Shape>>();

  /** Aliases make one shape stand in many places, so each pair is looked at once. */
  function inDoubt(shape: Shape, wanted: DerivedSchema | undefined): Shape {
    if (!wanted) return shape;
    const bySchema = known.get(shape) ?? new Map<DerivedSchema, Shape>();
    known.set(shape, bySchema);
    const rest = bySchema.get(wanted) ?? compare(shape, wanted);
    bySchema.set(wanted, rest);
    return rest;
  }

  function compare(shape: Shape, wanted: DerivedSchema): Shape {
    if (wanted.takesAnything || shape.kind === 'unknown') return UNKNOWN_SHAPE;
    const options = (wanted.anyOf ?? [wanted]).filter(({ type }) => type !== undefined && type === jsonTypeOf(shape));
    const rests = options.map((option) => (option.isInexact ? shape : compareWithOption(shape, option)));
    if (rests.some(isRight)) return UNKNOWN_SHAPE;
    // TypeScript chooses among the members of a union by the values that fit, so there they must stay.
    return rests.length === 1 ? rests[0] : shape;
  }

  function compareWithOption(shape: Shape, option: DerivedSchema): Shape {
    if (shape.kind === 'literal') return (option.enum?.includes(shape.value) ?? true) ? UNKNOWN_SHAPE : shape;
    if (shape.kind === 'list') {
      const items = shape.items.map((item) => partInDoubt(item, option.items, true));
      return items.every((item) => isRight(item.shape)) ? UNKNOWN_SHAPE : { ...shape, items };
    }
    if (shape.kind !== 'mapping') return UNKNOWN_SHAPE;

    const { properties = {}, additionalProperties, required = [] } = option;
    const entries = new Map<string, Part>();
    let fits = required.every((key) => shape.entries.has(key));
    for (const [key, part] of shape.entries) {
      const wanted = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
      const rest = partInDoubt(part, wanted, !required.includes(key));
      entries.set(key, rest);
      fits &&= wanted !== undefined && isRight(rest.shape);
    }
    return fits ? UNKNOWN_SHAPE : { ...shape, entries };
  }

  function partInDoubt(part: Part, wanted: DerivedSchema | undefined, isOptional: boolean): Part {
    if (part.shape.kind !== 'either') return { ...part, shape: inDoubt(part.shape, wanted) };
    const fits = (option: Shape): boolean =>
      (option.kind === 'absent' && isOptional) || isRight(inDoubt(option, wanted));
    return alternativesOf(part.shape).every(fits) ? { ...part, shape: UNKNOWN_SHAPE } : part;
  }

  return { ...document, args: [partInDoubt(document.args[0], schema, false)] };
}

const isRight = ({ kind }: Shape): boolean => kind === 'unknown';

function jsonTypeOf(shape: Shape): string | undefined {
  if (shape.kind === 'literal') return shape.value === null ? 'null' : typeof shape.value;
  if (shape.kind === 'list') return 'array';
  return shape.kind === 'mapping' ? 'object' : runTimeTypeOf(shape);
}
