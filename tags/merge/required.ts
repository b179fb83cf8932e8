import { isAtOrBelow } from '../keys/key-path.js';
import { Fault, SKIPPED } from '../vocabulary/fault.js';
import { keyPathOf } from '../vocabulary/place.js';
import type { Tag } from '../vocabulary/tag.js';
import { kindOfContent } from '../vocabulary/thunk.js';

/**
 * `!required hint` is a fault, unless a later layer or an override replaces it.
 *
 * @hover !required A fault, unless a later layer or an override replaces it. Text after it is a hint.
 */
export const required: Tag = {
  names: ['!required'],
  kinds: ['scalar'],
  verbatim: ['scalar'],
  isOurs: (parsed) => kindOfContent(parsed) === 'scalar',
  *evaluate(hint, { rules, place }) {
    // The environment is unknown, and a variable with the prefix or a mapped variable could supply this value.
    const isMapped = place.scope.root.mappedPaths?.some((path) => isAtOrBelow(keyPathOf(place), path));
    if (rules.anyEnv && (rules.envPrefix !== undefined || isMapped)) throw SKIPPED;
    throw valueRequired('This value is required, and no later layer or override gives it.', hint);
  },
};

/** `hint` is what the file says of the value, if it says anything. */
export function valueRequired(message: string, hint: unknown): Fault {
  const advice = typeof hint === 'string' ? hint.replace(/\s+/g, ' ').slice(0, 1000) : '';
  return new Fault('VALUE_REQUIRED', `${message} ${advice}`.trim());
}
