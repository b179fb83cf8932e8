import { MissingKey, select, splitPath } from '../../../tags/keys/key-path.js';
import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { isReset, type Term } from '../../../tags/vocabulary/term.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { applyOverrides } from '../overrides/apply.js';
import type { Entry, Opener } from '../resolve/entry.js';
import type { Pass } from '../resolve/pass.js';
import type { Settings } from '../settings/settings.js';

/** The root documents of a load, with its overrides over them. */
export function* rootsOf(open: Opener, pass: Pass, context: Context): Work<Entry[]> {
  const { overrides, envPrefix } = pass.settings;
  // A .env file that cannot be read is a fault, whether or not a variable asks.
  pass.dotenvOf(pass.settings)?.warnOfSkippedLines(context);
  const entries = open(pass);
  return overrides || envPrefix ? yield* applyOverrides(entries, open, pass, context) : entries;
}

/** What the option `key` names in a root document, or all of it. */
export function* chosenPart({ term, place }: Entry, { key, limits }: Settings, context: Context): Work<Term> {
  if (!key) return term;
  const found = yield* select(term, splitPath(key, limits), context);
  if (!(found instanceof MissingKey) && !isReset(yield* context.layer(found))) return found;
  throw noSuchKey(key, found instanceof MissingKey ? found : undefined, place);
}

export function noSuchKey(key: string, miss: MissingKey | undefined, place: Place): Fault {
  return new Fault('KEY_NOT_FOUND', `The configuration has no key ${quote(key)}.`, {
    place,
    hint: () => miss?.hint(),
  });
}
