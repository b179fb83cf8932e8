import { noSuchFile } from '../../../tags/import/paths.js';
import { Fault, limitFault, quote } from '../../../tags/vocabulary/fault.js';
import type { FileEntry, Files, Lookalike } from '../../../tags/vocabulary/tag.js';
import { display, joinPath } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { itemsIn, kindOrNothing, type ItemKind, type Storage, type StorageError } from '../platform/storage.js';
import { Confinement } from './confine.js';
import { decode } from './decode.js';
import { kindAt, storageFault, unreadable } from './faults.js';
import type { FileSettings } from './file-settings.js';
import { globOf, isGlob } from './glob.js';
import { fileEntry, listFolder, type Listing } from './list.js';
import { lookalikeOf, lookalikeOfEntry } from './lookalike.js';
import { resolveModule } from './modules.js';
import { PACKAGE, PathResolver } from './path-resolver.js';

const { paths } = platform;

interface Folder {
  readonly real: string;
  visits: number;
  kinds?: Map<string, ItemKind>;
}

const LIST_AFTER_VISITS = 4;

/** A storage as one load sees it: confined to `root`, and with each file read once. */
export class ConfinedFiles implements Files {
  /** The files read so far, in order. */
  readonly read = new Set<string>();
  private readonly found = new Map<string, FileEntry | undefined>();
  private readonly texts = new Map<string, string>();
  private readonly folders = new Map<string, Folder>();
  private readonly storage: Storage;
  private readonly confinement: Confinement;
  private readonly resolver: PathResolver;

  constructor(protected readonly settings: FileSettings) {
    this.storage = settings.storage;
    this.confinement = new Confinement(settings);
    this.resolver = new PathResolver(this.storage, this.confinement);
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

  private firstOf(name: string, folder: string): FileEntry | undefined {
    if (name.length > 4096 && isGlob(name) && !name.includes('\0')) return undefined;
    if (name.includes('\0') || name.length > 4096) throw unreadable(name, 'no file can have such a name');
    const literal = this.entry(this.resolver.literal(name, folder), name, folder);
    const target = literal ? undefined : this.resolver.alternative(name, folder);
    if (target === undefined) return literal;
    const entry = this.entry(target, name, folder);
    return entry && name.startsWith(PACKAGE) ? { ...entry, steps: [paths.basename(entry.path)] } : entry;
  }

  private entry(target: string, name: string, folder: string): FileEntry | undefined {
    const parent = this.folderAt(paths.dirname(target));
    const base = paths.basename(target);
    const listed = parent.kinds?.get(base);
    const own = listed ?? kindAt(target, false, name, this.storage);
    const isPlain = own === 'file' || own === 'folder' || own === undefined;
    const mayBeInOtherCase = platform.ignoresCase && own !== undefined && !listed;
    const real = isPlain && !mayBeInOtherCase ? joinPath(parent.real, base) : this.storage.realPath(target);
    if (this.settings.memory && this.confinement.hides(real)) return undefined;
    // Whoever asked decides whether this is a warning or an error; see `missing`.
    if (this.resolver.isInHome(name, folder) && !this.confinement.allows(real)) return undefined;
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
    const glob = globOf(pattern.replaceAll('\\', '/'), (start) => this.resolver.isFolder(start, folder), spend);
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
    const isOutside = (): boolean =>
      !this.confinement.allows(this.storage.realPath(this.resolver.literal(name, folder)));
    if (this.resolver.isInHome(name, folder) && isOutside()) return this.confinement.refusal(name);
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
    if (name.startsWith(PACKAGE)) {
      const main = this.resolver.inPackage(name, folder, 'file');
      return main === undefined ? undefined : this.find(main, folder);
    }
    const isPath = name.startsWith('.') || paths.isAbsolute(name) || name.split(/[/\\]/).includes('..');
    const asPath = this.resolver.resolve(name, folder);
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
    const { home } = this.settings;
    if (path === home.file) this.read.add(path);
    text = decode(this.content(real, path), path === home.file ? undefined : path);
    this.texts.set(real, text);
    // The entry file may be read again by another spelling of its path.
    if (real !== home.real || !this.read.has(home.file ?? '')) this.read.add(path);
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
      throw limitFault(
        `${quote(display(shown))} has ${size === Infinity ? 'too many' : size} bytes`,
        'fileBytes',
        limits,
      );
    }
  }
}
