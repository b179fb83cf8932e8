import { classOf, isMapping, setKey, type Entries } from '../../tags/keys/mapping.js';
import { isThunk } from '../../tags/vocabulary/thunk.js';
import type { Parsed } from '../core/parse/reading.js';

type Mutable = Date | Uint8Array;

interface CachedFile {
  readonly text: string;
  readonly parsed: Parsed;
  /** Where the tree holds each date and each `!!binary`, by a value that no load has been given. */
  readonly mutables: Map<Mutable, [holder: Entries, key: string][]>;
  isWanted: boolean;
}

/** The trees of imported files, so that only a file whose text has changed is parsed again. */
export class ParseCache {
  private readonly byFile = new Map<string, CachedFile>();

  of(file: string, text: string, parse: () => Parsed): Parsed {
    let known = this.byFile.get(file);
    if (known?.text !== text) {
      const parsed = { ...parse(), isUsedUp: false };
      this.byFile.set(file, (known = { text, parsed, mutables: mutablesIn(parsed), isWanted: true }));
    }
    known.isWanted = true;
    // A load copies lists and mappings, but hands these on as they are, and a constructor may wipe its key.
    for (const [original, places] of known.mutables) {
      const copy = classOf(original) === 'Date' ? new Date(+original) : Uint8Array.prototype.slice.call(original);
      for (const [holder, key] of places) setKey(holder, key, copy);
    }
    return known.parsed;
  }

  /** Forgets the files that were not asked for since the last sweep. */
  sweep(): void {
    for (const [file, known] of this.byFile) {
      if (!known.isWanted) this.byFile.delete(file);
      known.isWanted = false;
    }
  }
}

function mutablesIn(parsed: object): CachedFile['mutables'] {
  const mutables: CachedFile['mutables'] = new Map();
  const holders = new Set([parsed as Entries]);
  for (const holder of holders) {
    for (const key of isThunk(holder) ? ['content'] : Object.keys(holder)) {
      const value = holder[key];
      if (typeof value !== 'object' || value === null) continue;
      if (Array.isArray(value) || isMapping(value) || isThunk(value)) holders.add(value as Entries);
      else if (classOf(value) === 'Date' || classOf(value) === 'Uint8Array') {
        if (!mutables.get(value as Mutable)?.push([holder, key])) mutables.set(value as Mutable, [[holder, key]]);
      }
    }
  }
  return mutables;
}
