import { fillShorthand, isBraced, isShorthand } from '../fill/shorthand.js';
import { deferVariables } from '../variables/interpolate.js';
import type { Place } from '../vocabulary/place.js';
import { Deferred, type Term } from '../vocabulary/term.js';

/** Whether a string could mean more than its letters. Every string of a load is asked, so this is only a first look. */
export function mayHoldSyntax(text: string): boolean {
  return isBraced(text) || text.includes('${');
}

/** Whether a string is syntax for some data and sources. `${AWS::Region}` and the shell's `${PORT:-80}` are not. */
export function looksLikeSyntax(text: string): boolean {
  return isShorthand(text) || /\\\$\{|\$\{(?![A-Z]\w*:[-:=?+])[A-Za-z][\w.-]*[:(]/.test(text);
}

/** A string as the pass sees it: a short-hand, text with variables, or itself. */
export function deferText(text: string, place: Place): Term {
  if (place.scope.rules.data === undefined || !isBraced(text)) return deferVariables(text, place);
  return new Deferred(place, 'leaf', (context) => fillShorthand(text, context), text);
}
