import { noSuchFile } from '../../../tags/import/paths.js';
import { Fault, limitFault, quote } from '../../../tags/vocabulary/fault.js';
import type { FileEntry, Files, Lookalike } from '../../../tags/vocabulary/tag.js';
import { display, joinPath, NO_WORKING_FOLDER } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { exists, itemsIn, kindOrNothing, type ItemKind, type Storage, type StorageError } from '../platform/storage.js';
import { Confinement } from './confine.js';
import { decode } from './decode.js';
import { kindAt, noWorkingFolder, storageFault, unreadable } from './faults.js';
import type { FileSettings } from './file-settings.js';
import { globOf, isGlob } from './glob.js';
import { fileEntry, listFolder, type Listing } from './list.js';
import { lookalikeOf, lookalikeOfEntry } from './lookalike.js';
import { resolveModule } from './modules.js';
import { pathInPackage } from './packages.js';

const { paths } = platform;

interface Folder {
  readonly real: string;
  visits: number;
  kinds?: Map<string, ItemKind>;
}

const LIST_AFTER_VISITS = 4;
const PACKAGE = 'pkg:';

/** A storage as one load sees it: confined to `root`, and with each file read once. */
export class ConfinedFiles implements Files {
  /** The files read so far, in order. */
  readonly read = new Set<string>();
  private readonly found = new Map<string, FileEntry | undefined>();
  private readonly texts = new Map<string, string>();
  private readonly folders = new Map<string, Folder>();
  private readonly storage: Storage;
  private readonly confinement: Confinement;

  constructor(protected readonly settings: FileSettings) {
    this.storage = settings.storage;
    this.confinement = new Confinement(settings);
  }

  entryText(): string {
    const { file = '' } = this.settings.home;
    const text = this.givenText(file);
    if (text === undefined) throw noSuchFile(display(file), () => lookalikeOfEntry(file, this.storage));
    return text;
  }

  /** The text of a file that the caller chose, so that `root` does not apply to it; `undefined` if it is missing. */
  givenText(file: string): string | undefined {
    const kind = this.texts.has(file) ? 'file' : kindAt(file, true, display(file), this.storage);
    if (kind instanceof Fault) throw kind;
    return kind && this.textAt(file, file);
  }

  /**
   * As `givenText`, for a .env file or the file of a `…_FILE` variable. Either may be a pipe, such as `<(sops -d .env)`.
   * Python's virtual environments are often a folder named .env, so for `dotenv` a folder counts as missing.
   */
  environmentText(file: string, use: 'dotenv' | 'secret'): string | undefined {
    try {
      // A watcher repeats only this call, which never waits for a pipe.
      return this.givenText(file);
    } catch (error) {
      const kind = kindOrNothing(file, this.storage);
      if (kind === 'folder' && use === 'dotenv') return undefined;
      const { readPipe } = platform;
      if (kind !== 'other' || !readPipe) throw error;
      const bytes = this.withinLimit(file, (mostBytes) => readPipe(file, mostBytes));
      return decode(bytes, file);
    }
  }

  find(name: string, folder: string): FileEntry | undefined {
    const key = `${folder}\0${name}`;
    if (!this.found.has(key)) this.found.set(key, this.firstOf(name, folder));
    return this.found.get(key);
  }

  /** A name is tried as written, then with its backslashes as slashes, and in each form of Unicode. */
  private firstOf(written: string, folder: string): FileEntry | undefined {
    if (written.length > 4096 && isGlob(written) && !written.includes('\0')) return undefined;
    if (written.includes('\0') || written.length > 4096) throw unreadable(written, 'no file can have such a name');
    const name = this.withHome(written, folder);
    if (folder === NO_WORKING_FOLDER && !paths.isAbsolute(name)) throw noWorkingFolder(name);
    const asWritten = this.entry(name, written, folder);
    if (asWritten) return asWritten;
    if (name.startsWith(PACKAGE)) return this.inPackage(name, folder);
    const slashed = name.replaceAll('\\', '/');
    for (const spelling of new Set([slashed, slashed.normalize('NFC'), slashed.normalize('NFD')])) {
      const entry = spelling === name ? undefined : this.entry(spelling, written, folder);
      if (entry) return entry;
    }
    return undefined;
  }

  private inPackage(name: string, folder: string): FileEntry | undefined {
    const specifier = name.slice(PACKAGE.length).replaceAll('\\', '/');
    const target = /^[^./]/.test(specifier) ? pathInPackage(specifier, folder, this.storage) : undefined;
    const entry = target === undefined ? undefined : this.entry(target, name, folder);
    return entry && { ...entry, steps: [paths.basename(entry.path)] };
  }

  /** A folder that is really named `~` comes before the home folder. */
  private withHome(name: string, folder: string): string {
    const home = /^~[/\\]/.test(name) && !exists(joinPath(folder, '~'), this.storage) && platform.homeFolder();
    return home ? home + name.slice(1) : name;
  }

  private entry(spelling: string, name: string, folder: string): FileEntry | undefined {
    const target = this.resolve(spelling, folder);
    const parent = this.folderAt(paths.dirname(target));
    const base = paths.basename(target);
    const own = parent.kinds?.get(base) ?? kindAt(target, false, name, this.storage);
    const isPlain = own === 'file' || own === 'folder' || own === undefined;
    const real = isPlain ? joinPath(parent.real, base) : this.storage.realPath(target);
    if (this.settings.memory && this.confinement.hides(real)) return undefined;
    this.confinement.confine(real, name);

    const kind = isPlain ? own : kindAt(target, true, name, this.storage);
    if (kind instanceof Fault) throw kind;
    if (!kind) return undefined;
    const steps = target.startsWith(folder + paths.sep)
      ? target.slice(folder.length + 1)
      : paths.relative(folder || target, target);
    return fileEntry(target, real, kind === 'folder', steps.split(paths.sep));
  }

  /** A folder's real path is cached. A folder that is used often is listed once, which saves a `stat` for each file. */
  private folderAt(target: string): Folder {
    let folder = this.folders.get(target);
    if (!folder) this.folders.set(target, (folder = { real: this.storage.realPath(target), visits: 0 }));
    if (++folder.visits === LIST_AFTER_VISITS)
      folder.kinds = new Map(itemsIn(target, this.storage).map(({ name, kind }) => [name, kind]));
    return folder;
  }

  /** In a folder that was reached through a link, `..` may mean beside the link or beside the folder. */
  private resolve(name: string, folder: string): string {
    const { storage, confinement } = this;
    const asReached = paths.resolve(folder, name);
    if (confinement.isForeignShare(asReached)) throw confinement.refusal(name);
    if (!name.includes('..') || (exists(asReached, storage) && confinement.allows(storage.realPath(asReached))))
      return asReached;
    return paths.resolve(storage.realPath(folder), name);
  }

  list(folder: FileEntry, recursive: boolean): FileEntry[] {
    const { ext } = this.settings;
    return this.walk(folder, {
      enters: (steps) => recursive && !steps[steps.length - 1].startsWith('.'),
      takes: (steps) => {
        const name = steps[steps.length - 1].toLowerCase();
        return !name.startsWith('.') && ext.some((extension) => name.endsWith(extension));
      },
    });
  }

  glob(pattern: string, folder: string, spend: (nodes: number) => void): FileEntry[] | undefined {
    const glob = globOf(pattern.replaceAll('\\', '/'), spend);
    if (!glob) return undefined;
    const base = this.find(glob.base || '.', folder);
    return base?.isFolder ? this.walk(base, glob) : [];
  }

  /** The files directly in a folder whose names match a pattern. A folder that is missing has none. */
  matching(folder: string, pattern: RegExp): FileEntry[] {
    const base = this.find('.', folder);
    return base?.isFolder ? this.walk(base, { enters: () => false, takes: ([name]) => pattern.test(name) }) : [];
  }

  private walk(folder: FileEntry, filter: Pick<Listing, 'enters' | 'takes'>): FileEntry[] {
    const { limits } = this.settings;
    let visited = 0;
    const count = (): void => {
      if (++visited > limits.files) throw limitFault('A folder or glob leads to too many files', 'files', limits);
    };
    return listFolder(folder, { ...filter, count }, this.storage, this.confinement);
  }

  lookalike(name: string, folder: string): Lookalike | undefined {
    return lookalikeOf(name, folder, this.storage, this.confinement);
  }

  missing(name: string, folder: string): Fault {
    if (name.startsWith(PACKAGE)) {
      const cause = 'The package is not installed, or it has no such file, or its "exports" leaves the file out.';
      return new Fault('FILE_NOT_FOUND', `There is no file ${quote(name)}. ${cause}`);
    }
    const lookalike = (): Lookalike | undefined => this.lookalike(name, folder);
    const isHidden = this.settings.memory && this.confinement.hides(this.storage.realPath(paths.resolve(folder, name)));
    if (!isHidden) return noSuchFile(name, lookalike);
    return new Fault(
      'OUTSIDE_ROOT',
      `${this.confinement.refusal(name).message} It is not in the option files either.`,
      noSuchFile(name, lookalike).details,
    );
  }

  findPackage(name: string, folder: string): FileEntry | undefined {
    const isPath = name.startsWith('.') || paths.isAbsolute(name) || name.split(/[/\\]/).includes('..');
    const asPath = this.resolve(name, folder);
    const target = resolveModule(name, folder, this.settings);
    if (isPath) this.confinement.confine(this.storage.realPath(target ?? asPath), name);
    return target === undefined ? undefined : fileEntry(target, target, false, [name]);
  }

  text(file: FileEntry): string {
    const { limits } = this.settings;
    if (this.read.size >= limits.files && !this.texts.has(file.real))
      throw limitFault('Too many files are read', 'files', limits);
    return this.textAt(file.real, file.path);
  }

  private textAt(real: string, path: string): string {
    let text = this.texts.get(real);
    if (text !== undefined) return text;
    if (path === this.settings.home.file) this.read.add(path);
    text = decode(this.content(real, path), path === this.settings.home.file ? undefined : path);
    this.texts.set(real, text);
    this.read.add(path);
    return text;
  }

  protected content(real: string, shown: string): Uint8Array | string {
    return this.withinLimit(shown, (mostBytes) => this.storage.read(real, mostBytes));
  }

  private withinLimit(shown: string, read: (mostBytes: number) => Uint8Array | string): Uint8Array | string {
    const { limits } = this.settings;
    try {
      return read(limits.fileBytes);
    } catch (error) {
      const { size } = error as StorageError;
      if (size === undefined) throw storageFault(error, display(shown));
      throw limitFault(`${quote(display(shown))} has ${size === Infinity ? 'too many' : size} bytes`, 'fileBytes', limits);
    }
  }
}
