import { Fault } from '../../tags/vocabulary/fault.js';
import type { FileEntry } from '../../tags/vocabulary/tag.js';
import type { FileSettings } from '../core/files/file-settings.js';
import { ConfinedFiles } from '../core/files/files.js';
import type { Storage } from '../core/platform/storage.js';

/** Throws if a file that was just read must not be used. */
export type TextGuard = (path: string, text: string) => void;

/** Where a view of the files notes what it touches. */
export interface Visits {
  /** The paths that were looked at and the folders that were listed, which is what there is to watch. */
  readonly paths: Set<string>;
  readonly folders: Set<string>;
  /** The endings, in lower case, and the patterns of the file names that the listings take. */
  readonly listedNames: Set<string | RegExp>;
  readonly guard?: TextGuard | undefined;
  /** What was read, by real path. */
  readonly texts: Map<string, string>;
  /** Texts that the watcher has seen settle. Reading their files again might meet a save that is half done. */
  readonly settled?: ReadonlyMap<string, string> | undefined;
}

/** Files that log each look-up and read with its answer, so that the watcher can repeat them and compare. */
export class LoggedFiles extends ConfinedFiles {
  readonly answers = new Map<string, string>();
  private readonly questions = new Map<
    string,
    { ask: (files: LoggedFiles) => unknown; result?: unknown; error?: Error }
  >();
  private readonly entries = new Map<string, FileEntry>();

  constructor(
    readonly given: FileSettings,
    private readonly log: Visits,
  ) {
    super({ ...given, storage: logging(given.storage, log) });
  }

  repeatOn(next: LoggedFiles): void {
    for (const { ask } of this.questions.values()) ignoringErrors(() => ask(next));
    // A file that is new will be read by the next load, and so has to settle too.
    for (const [path, entry] of next.entries) {
      if (this.answers.has(`text ${path}`) || !this.entries.has(path)) ignoringErrors(() => next.text(entry));
    }
  }

  override find(name: string, folder: string): FileEntry | undefined {
    return this.search(
      `find ${folder}\0${name}`,
      (files) => files.find(name, folder),
      () => super.find(name, folder),
    );
  }

  override list(folder: FileEntry, recursive: boolean): FileEntry[] {
    const ask = (files: LoggedFiles): unknown => {
      const now = files.find(folder.path, folder.path);
      return now?.isFolder && files.list(now, recursive);
    };
    for (const extension of this.given.ext) this.log.listedNames.add(extension);
    return this.search(`list ${recursive} ${folder.path}`, ask, () => super.list(folder, recursive));
  }

  override glob(pattern: string, folder: string, spend: (nodes: number) => void): FileEntry[] | undefined {
    this.log.listedNames.add(endingOf(pattern));
    return this.search(
      `glob ${folder}\0${pattern}`,
      (files) => files.glob(pattern, folder, () => undefined),
      () => super.glob(pattern, folder, spend),
    );
  }

  override matching(folder: string, pattern: RegExp): FileEntry[] {
    this.log.listedNames.add(pattern);
    return this.search(
      `matching ${folder}\0${pattern.source}`,
      (files) => files.matching(folder, pattern),
      () => super.matching(folder, pattern),
    );
  }

  override givenText(file: string): string | undefined {
    this.questions.set(`text ${file}`, { ask: (files) => files.givenText(file) });
    return this.reading(file, file, () => super.givenText(file));
  }

  override text(file: FileEntry): string {
    return this.reading(file.path, file.real, () => super.text(file));
  }

  protected override content(real: string, shown: string): Uint8Array | string {
    const settled = this.log.settled?.get(real);
    if (settled === undefined) return super.content(real, shown);
    this.log.paths.add(real);
    return settled;
  }

  private reading<T extends string | undefined>(path: string, real: string, read: () => T): T {
    let text: T;
    try {
      text = read();
    } catch (error) {
      this.answers.set(`text ${path}`, `\0${(error as Error).message}`);
      throw error;
    }
    if (text === undefined) return text;
    this.answers.set(`text ${path}`, text);
    this.log.texts.set(real, text);
    this.log.guard?.(path, text);
    return text;
  }

  private search<T extends FileEntry | FileEntry[] | undefined>(
    key: string,
    ask: (files: LoggedFiles) => unknown,
    answer: () => T,
  ): T {
    const known = this.questions.get(key);
    if (known?.error) throw known.error;
    if (known) return known.result as T;
    try {
      const result = answer();
      const found: FileEntry[] = Array.isArray(result) ? result : result ? [result] : [];
      this.questions.set(key, { ask, result });
      for (const entry of found) if (!entry.isFolder) this.entries.set(entry.path, entry);
      // The look-up may have been answered from a listing of the folder, without a look at the file itself.
      if (found.length === 1) this.log.paths.add(found[0].path);
      // Repeating a listing looks its folder up again, which the load did not do, so that answer is not compared.
      if (!key.startsWith('find') || !found[0]?.isFolder)
        this.answers.set(key, found.map(({ path }) => path).join('\0'));
      return result;
    } catch (error) {
      this.questions.set(key, { ask, error: error as Error });
      this.answers.set(key, `\0${error instanceof Fault ? error.code : String(error)}`);
      throw error;
    }
  }
}

function logging(storage: Storage, { paths, folders }: Visits): Storage {
  const noted = (path: string, among = paths): string => among.add(path) && path;
  return {
    kindOf: (path, followsLink) => storage.kindOf(noted(path), followsLink),
    list: (folder) => storage.list(noted(folder, folders)),
    realPath: (path) => storage.realPath(noted(path)),
    read: (file, mostBytes) => storage.read(noted(file), mostBytes),
  };
}

/** The plain text at the end of a glob, such as `.yml`, which every name that it matches ends with. */
function endingOf(pattern: string): string {
  return pattern.includes('!') ? '' : (/[\w.-]{0,255}$/.exec(pattern.slice(-255))?.[0] ?? '').toLowerCase();
}

function ignoringErrors(ask: () => unknown): void {
  try {
    ask();
  } catch {
    // The error is logged as the answer. If it is new, a reload follows and reports it.
  }
}
