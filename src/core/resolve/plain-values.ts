import { copyMapping, isMapping, type Entries } from '../../../tags/keys/mapping.js';
import { holdsMark } from '../../../tags/keys/marks.js';
import { mayHoldSyntax } from '../../../tags/plain/text.js';

/** Looking through a text of this length costs more than the node that it counts as. */
export const LONG_TEXT_LENGTH = 256;

/**
 * Whether a key has only letters, digits and `_-./`. Such a key holds no variable, is no merge key and needs no ODD_KEY
 * warning.
 */
export function isOrdinaryKey(key: string): boolean {
  for (let at = 0; at < key.length; at++) {
    const code = key.charCodeAt(at);
    const isLetter = (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
    if (!isLetter && (code < 45 || code > 57)) return false;
  }
  return key.length <= LONG_TEXT_LENGTH;
}

export const isOrdinaryText = (text: string): boolean =>
  text.length <= LONG_TEXT_LENGTH && !mayHoldSyntax(text) && !holdsMark(text);

/**
 * The number of nodes in a small value that has nothing to resolve or to warn of, or 0 for any other value. Most of a
 * configuration is such values, and the binder skips them.
 */
export function plainSize(value: unknown, levels: number, pathKey: string): number {
  if (typeof value === 'string') return isOrdinaryText(value) ? 1 : 0;
  if (typeof value !== 'object') return typeof value === 'function' ? 0 : 1;
  if (levels === 0) return 0;
  let [size, part] = [1, 1];
  if (Array.isArray(value)) {
    for (let index = 0; part > 0 && index < value.length; index++)
      size += part = plainSize(value[index], levels - 1, pathKey);
  } else if (isMapping(value)) {
    for (const key in value) {
      size += part = key !== pathKey && isOrdinaryKey(key) ? plainSize(value[key], levels - 1, pathKey) : 0;
      if (part === 0) break;
    }
  } else return 0;
  return part === 0 ? 0 : size + 1;
}

/** A deep copy of a value for which `plainSize` gave more than 0. */
export function plainCopy(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(plainCopy);
  const copy = copyMapping(value as Entries);
  for (const key in copy)
    if (typeof copy[key] === 'object' && Object.hasOwn(copy, key)) copy[key] = plainCopy(copy[key]);
  return copy;
}
