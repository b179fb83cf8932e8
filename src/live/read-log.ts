import type { EntryLocation, FileSettings } from '../core/files/file-settings.js';
import type { ConfinedFiles } from '../core/files/files.js';
import { LoggedFiles, type TextGuard, type Visits } from './logged-files.js';

/** Every look-up and read of files in one load, with its answer. A second pass over the log sees the same files. */
export class ReadLog implements Visits {
  readonly paths = new Set<string>();
  readonly folders = new Set<string>();
  readonly texts = new Map<string, string>();
  readonly listedNames = new Set<string | RegExp>();
  guard: TextGuard | undefined;
  private readonly views = new Map<EntryLocation, LoggedFiles>();

  constructor(readonly settled?: ReadonlyMap<string, string>) {}

  filesOf(settings: FileSettings): ConfinedFiles {
    // Settings that differ only in their signal share their home, and so their files.
    let view = this.views.get(settings.home);
    if (!view) this.views.set(settings.home, (view = new LoggedFiles(settings, this)));
    return view;
  }

  mayList(name: string): boolean {
    const lower = name.toLowerCase();
    return [...this.listedNames].some((one) => (typeof one === 'string' ? lower.endsWith(one) : one.test(name)));
  }

  /** The text of each file that was read, by its path before symbolic links. */
  fileTexts(): [path: string, text: string][] {
    return [...this.answers()].flatMap(([key, text]) => (key.startsWith('text ') ? [[key.slice(5), text]] : []));
  }

  /** A log of the same look-ups and reads, repeated on the files as they are now. */
  reread(): ReadLog {
    const next = new ReadLog();
    for (const view of this.views.values()) view.repeatOn(next.filesOf(view.given) as LoggedFiles);
    return next;
  }

  /** Each answer by its question. One that starts with `text` is a file's content. */
  answers(): Map<string, string> {
    return new Map([...this.views.values()].flatMap(({ answers }) => [...answers]));
  }
}
