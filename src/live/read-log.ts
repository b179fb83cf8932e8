import type { ConfinedFiles, EntryLocation, FileSettings } from '../core/files/files.js';
import { LoggedFiles } from './logged-files.js';

/** All that one run asked of the files, with the answers. Asked the same again, it answers the same. */
export class ReadLog {
  /** The paths that were looked at and the folders that were listed, which is what there is to watch. */
  readonly paths = new Set<string>();
  readonly folders = new Set<string>();
  /** What was read, by real path. */
  readonly texts = new Map<string, string>();
  private readonly views = new Map<EntryLocation, LoggedFiles>();

  /** `settled` has texts that are known to be whole, to be used in the place of reading them again. */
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
