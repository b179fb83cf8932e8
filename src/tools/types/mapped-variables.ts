import type { MappedVariable } from '../../core/folder/variable-map.js';
import { ABSENT_SHAPE, alternativesOf, either, TEXT_SHAPE, UNKNOWN_SHAPE, type Part, type Shape } from './shape.js';

// A dry pass does not know which of the variables in a folder's custom-environment-variables are set. These functions
// add them to the shape of its files.

/** What a key becomes. `written` is what the files have there, and `set` is what the variable gives. */
type Combine = (written: Part | undefined, set: Part) => Part;

/** What a load may give: each variable is set, or is not. */
export function withOptionalVariables(root: Shape, variables: readonly MappedVariable[]): Shape {
  const combine: Combine = (written, set) => ({
    ...(written ?? set),
    shape: either([written?.shape ?? ABSENT_SHAPE, set.shape]),
  });
  return variables.reduce((shape, variable) => withVariable(shape, variable, 0, combine, false), root);
}

/**
 * The two results that a schema must accept: with only those variables set that have no default, and with all of them
 * set. A variable with no default is taken to be required, so its absence is no error.
 */
export function withVariablesSet(root: Shape, variables: readonly MappedVariable[]): Shape[] {
  const hasValue = ({ shape }: Part): boolean => shape.kind !== 'literal' || shape.value !== null;
  const ways: Combine[] = [(written, set) => (written && hasValue(written) ? written : set), (_, set) => set];
  return ways.map((combine) => variables.reduce((shape, one) => withVariable(shape, one, 0, combine, true), root));
}

/** A mapping that only variables fill is open if `isForCheck`, so that no key is missing from it. Otherwise it is optional. */
function withVariable(
  holder: Shape,
  variable: MappedVariable,
  depth: number,
  combine: Combine,
  isForCheck: boolean,
): Shape {
  const { keys, format } = variable;
  const options = alternativesOf(holder);
  const mapping = options.find((option) => option.kind === 'mapping');
  if (holder.kind === 'unknown') return holder;

  let { place } = variable;
  for (let up = keys.length - 1; up > depth; up--) place = place.parent ?? place;
  const written = mapping?.entries.get(keys[depth]);
  const part =
    depth === keys.length - 1
      ? combine(written, { shape: shapeOfFormat(format), slot: place, place })
      : {
          slot: place,
          place,
          ...written,
          shape: withVariable(written?.shape ?? ABSENT_SHAPE, variable, depth + 1, combine, isForCheck),
        };
  const entries = new Map(mapping?.entries).set(keys[depth], part);
  const changed: Shape = { kind: 'mapping', entries, isOpen: mapping?.isOpen ?? isForCheck };
  return isForCheck ? changed : either([changed, ...options.filter((option) => option !== mapping)]);
}

function shapeOfFormat(format: string | undefined): Shape {
  if (format === undefined) return TEXT_SHAPE;
  return format === 'number' || format === 'boolean' ? { kind: 'typed', type: format } : UNKNOWN_SHAPE;
}
