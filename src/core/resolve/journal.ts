import type { Place } from '../../../tags/vocabulary/place.js';
import type { CallResult } from '../../../tags/vocabulary/tag.js';
import { ABSENT } from '../../../tags/vocabulary/term.js';

/** What the user's code gave in one pass, so that a second pass can use the results without running the code again. */
export class Journal {
  private readonly entries: { what: string; kind: CallResult; place: Place; result: unknown }[] = [];

  note(what: string, kind: CallResult, place: Place, result: unknown): void {
    this.entries.push({ what, kind, place, result });
  }

  /** Gives each result once, to the same call at the same place. */
  replay(): Replay {
    const results = new Map<string, unknown[]>();
    for (const { what, kind, place, result } of this.entries) {
      const key = keyOf(what, kind, place);
      if (!results.get(key)?.push(result)) results.set(key, [result]);
    }
    return (what, kind, place) => {
      const known = results.get(keyOf(what, kind, place)) ?? [];
      return known.length === 0 ? ABSENT : kind === 'configuration' ? known[0] : known.shift();
    };
  }
}

/** The earlier result of a call, or `ABSENT` if that call was not made. */
export type Replay = (what: string, kind: CallResult, place: Place) => unknown;

/** A module or a loader's file is loaded once, by whichever place asks first, so its key has no place in it. */
function keyOf(what: string, kind: CallResult, place: Place): string {
  return kind === 'configuration' ? what : `${what}\0${writtenPathOf(place)}`;
}

/** The keys and imports that lead to a place as the files are written, whatever merges then make of it. */
export function writtenPathOf(start: Place): string {
  const parts: unknown[] = [];
  for (let place: Place | undefined = start; place; place = place.parent ?? place.scope.importedAt)
    parts.push(place.parent ? place.key : `${place.scope.document} ${place.scope.source.file}`);
  return parts.join('\0');
}
