import type { EntryLocation, FileSettings } from '../core/files/file-settings.js';
import type { ConfinedFiles } from '../core/files/files.js';
import { LoggedFiles, type Visits } from './logged-files.js';

/** All that one run asked of the files, with the answers. Asked the same again, it answers the same. */
export class ReadLog implements Visits {
  readonly paths = new Set<string>();
  readonly folders = new Set<string>();
  readonly texts = new Map<string, string>();
  private readonly views = new Map<EntryLocation, LoggedFiles>();

  constructor(readonly settled?: ReadonlyMap<string, string>) {}

  filesOf(settings: FileSettings): ConfinedFiles {
    // Settings that differ only in their signal share their home, and so their files.
    let view = this.views.get(settings.home);
    if (!view) this.views.set(settings.home, (view = new LoggedFiles(settings, this)));
    return view;
  }

  /** The same questions, put to the files as they are now. */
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
