import { isMapping, kindOf, type Entries } from '../../../tags/keys/mapping.js';
import { Fault } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { platform } from '../platform/platform.js';
import { VARIABLE_MAP } from './layer-files.js';

/** One entry of custom-environment-variables: the variable `name` sets the key path `keys`. */
export interface MappedVariable {
  readonly name: string;
  /** Its `__format`. Without one, the value is text. */
  readonly format: string | undefined;
  readonly keys: readonly string[];
  /** Where the map names it. */
  readonly place: Place;
}

export function isVariableMap(file: string | undefined): boolean {
  return file !== undefined && platform.paths.basename(file).startsWith(`${VARIABLE_MAP}.`);
}

/** Whether a place is in the map of variables, or in a value that came from outside the files. */
export function isFromVariables({ scope: { source } }: Place): boolean {
  return source.setBy !== undefined || isVariableMap(source.file);
}

/** Each variable that a map names, in order. A variable for a mapping comes before the variables for its keys. */
export function variablesIn(map: Entries, at: Place, keys: readonly string[] = []): MappedVariable[] {
  return Object.entries(map).flatMap(([key, value], index) => {
    const where = { keys: [...keys, key], place: at.child(key, index) };
    if (typeof value === 'string') return [{ name: value, format: undefined, ...where }];
    if (!isMapping(value)) {
      const message = `This must be the name of a variable, or a mapping, not ${kindOf(value)}.`;
      throw new Fault('BAD_TAG', message, { place: where.place });
    }
    const { __name: name, __format: format, ...inner } = value;
    if (name === undefined || format === undefined) return variablesIn(value, where.place, where.keys);
    if (typeof name !== 'string' || typeof format !== 'string') {
      throw new Fault('BAD_TAG', '__name and __format must both be text.', { place: where.place });
    }
    return [{ name, format, ...where }, ...variablesIn(inner, where.place, where.keys)];
  });
}
