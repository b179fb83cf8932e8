import { isInData } from '../../../tags/fill/data-path.js';
import type { Entries } from '../../../tags/keys/mapping.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Pass } from './pass.js';

/** Without quotes, `{db.host}` is a mapping of one empty key. If that key is in the data, a short-hand was meant. */
export function warnIfUnquoted(oneKey: Entries, place: Place, pass: Pass): void {
  const { rules } = place.scope;
  if (!rules.warnsOfSlips || pass.reporter.isFullOfWarnings || rules.data === undefined) return;
  const [key] = Object.keys(oneKey);
  if (oneKey[key] !== null || !isInData(key, rules)) return;
  // `key:` with nothing after it parses the same, and is no slip.
  if (!/^\{[^:]*\}$/.test(pass.locator.spelling(place) ?? '{}')) return;
  const message = `{${key}} without quotes is a mapping. To fill it from the data, quote it: ${quote(`{${key}}`)}.`;
  pass.warn('UNQUOTED_SHORTHAND', message, place);
}
