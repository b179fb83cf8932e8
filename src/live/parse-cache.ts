import type { Parsed } from '../core/parse/reading.js';

/** The trees of imported files, so that only a file whose text has changed is parsed again. */
export class ParseCache {
  private readonly byFile = new Map<string, { text: string; parsed: Parsed; isWanted: boolean }>();

  of(file: string, text: string, parse: () => Parsed): Parsed {
    let known = this.byFile.get(file);
    if (known?.text !== text)
      this.byFile.set(file, (known = { text, parsed: { ...parse(), isUsedUp: false }, isWanted: true }));
    known.isWanted = true;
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
