import type { ConfinedFiles, FileSettings, Home } from '../core/files/files.js';
import { Survey } from './survey.js';

/** All that one run asked of the files, with the answers. Asked the same again, it answers the same. */
export class Inventory {
  /** The paths that were looked at and the folders that were listed, which is what there is to watch. */
  readonly paths = new Set<string>();
  readonly folders = new Set<string>();
  /** What was read, by real path. */
  readonly texts = new Map<string, string>();
  private readonly surveys = new Map<Home, Survey>();

  /** `settled` has texts that are known to be whole, to be used in the place of reading them again. */
  constructor(readonly settled?: ReadonlyMap<string, string>) {}

  filesOf(settings: FileSettings): ConfinedFiles {
    // Settings that differ only in their signal share their home, and so their files.
    let survey = this.surveys.get(settings.home);
    if (!survey) this.surveys.set(settings.home, (survey = new Survey(settings, this)));
    return survey;
  }

  /** The same questions, put to the files as they are now. */
  again(): Inventory {
    const next = new Inventory();
    for (const survey of this.surveys.values()) survey.askOf(next.filesOf(survey.given) as Survey);
    return next;
  }

  /** Each answer by its question. One that starts with `text` is a file's content. */
  answers(): Map<string, string> {
    return new Map([...this.surveys.values()].flatMap(({ answers }) => [...answers]));
  }
}
