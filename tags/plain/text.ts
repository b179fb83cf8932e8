import { fillShorthand, isBraced, isShorthand } from '../fill/shorthand.js';
import { deferVariables } from '../variables/interpolate.js';
import type { Place } from '../vocabulary/place.js';
import { Deferred, type Term } from '../vocabulary/term.js';

/** A quick test for a short-hand or a variable. It runs on every string of a load, so it may say yes too often. */
export function mayHoldSyntax(text: string): boolean {
  return isBraced(text) || text.includes('${');
}

/**
 * Whether a string would be a short-hand or hold a variable, given suitable options. `${AWS::Region}` and `${PORT:-80}`
 * do not count.
 */
export function looksLikeSyntax(text: string): boolean {
  return isShorthand(text) || /\\\$\{|\$\{(?![A-Z]\w*:[-:=?+])[A-Za-z][\w.-]*[:(]/.test(text);
}

/** A string as the pass sees it: a short-hand, text with variables, or itself. */
export function deferText(text: string, place: Place): Term {
  const { data, bracesAreText } = place.scope.rules;
  if (data === undefined || bracesAreText || !isBraced(text)) return deferVariables(text, place);
  return new Deferred(place, 'leaf', (context) => fillShorthand(text, context), text);
}
