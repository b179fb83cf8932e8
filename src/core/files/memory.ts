import { quote } from '../../../tags/vocabulary/fault.js';
import { display, foldersFrom, joinPath } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { itemsIn, StorageError, type Item, type ItemKind, type Storage } from '../platform/storage.js';
import { bytesIn } from './decode.js';

const { paths } = platform;

export type FileContent = string | Uint8Array | ArrayBuffer;

/** The files of the option `files`. Any other path is passed on to the disk, if there is one. */
export class Memory implements Storage {
  /** The keys are paths after symbolic links, so that every link to a folder finds the same files. */
  private readonly files = new Map<string, FileContent>();
  private readonly folders = new Map<string, Map<string, ItemKind>>();
  private readonly realFolders = new Map<string, string>();
  /** The folders that directly contain a file in memory. */
  private readonly holders = new Set<string>();
  /** Where letter case is ignored: each path in `files` and `folders`, by its lower-case form. */
  private readonly spellings = new Map<string, string>();

  constructor(
    files: Iterable<readonly [name: string, path: string, content: FileContent]>,
    private readonly under: Storage | undefined,
  ) {
    for (const [name, path, content] of files) {
      const real = this.asOnDisk(this.inRealFolder(path));
      this.files.set(real, content);
      this.holders.add(paths.dirname(real));
      if (/[/\\]$/.test(name) || real === paths.dirname(real)) throw bothKinds(name);
      this.enter(real, 'file');
    }
  }

  private enter(real: string, kind: ItemKind): void {
    const [folder, name] = [paths.dirname(real), paths.basename(real)];
    if (folder === real) return;
    if (platform.ignoresCase) this.spellings.set(real.toLowerCase(), real);
    let items = this.folders.get(folder);
    if (!items) {
      this.folders.set(folder, (items = new Map<string, ItemKind>()));
      this.enter(folder, 'folder');
    }
    if ((items.get(name) ?? kind) !== kind) throw bothKinds(display(real));
    items.set(name, kind);
  }

  /** What memory itself has at a real path. */
  own(real: string): ItemKind | undefined {
    return this.files.has(real) ? 'file' : this.folders.has(real) ? 'folder' : undefined;
  }

  ownItems(real: string): Item[] {
    return [...(this.folders.get(real) ?? [])].map(([name, kind]) => ({ name, kind }));
  }

  /** Whether a real path is in or below a folder that has one of these files. */
  isNear(real: string): boolean {
    return foldersFrom(real).some((folder) => this.holders.has(folder));
  }

  kindOf(path: string, followsLink: boolean): ItemKind | undefined {
    return (
      this.own(followsLink ? this.realPath(path) : this.inRealFolder(path)) ?? this.under?.kindOf(path, followsLink)
    );
  }

  list(folder: string): Item[] {
    const real = this.realPath(folder);
    const items = this.folders.get(real);
    if (!items && this.under) return this.under.list(folder);
    const others = this.under ? itemsIn(folder, this.under) : [];
    return [...this.ownItems(real), ...others.filter(({ name }) => !items?.has(name))];
  }

  realPath(path: string): string {
    const real = this.inRealFolder(path);
    return this.own(real) ? real : this.asInMemory(this.under?.realPath(path) ?? path);
  }

  read(file: string, mostBytes: number): Uint8Array | string {
    const real = this.realPath(file);
    const content = this.files.get(real);
    if (content === undefined && this.under && !this.folders.has(real)) return this.under.read(file, mostBytes);
    if (content === undefined) throw new StorageError(this.folders.has(real) ? 'it is a folder' : 'absent');
    const size = bytesIn(content, mostBytes);
    if (size > mostBytes) throw new StorageError('it is too large', size);
    return typeof content === 'string' || ArrayBuffer.isView(content) ? content : new Uint8Array(content);
  }

  private inRealFolder(path: string): string {
    const folder = paths.dirname(path);
    if (!this.under || folder === path) return path;
    let real = this.realFolders.get(folder);
    if (real === undefined) this.realFolders.set(folder, (real = this.under.realPath(folder)));
    return this.asInMemory(joinPath(real, paths.basename(path)));
  }

  /** A file that replaces one on the disk takes that one's letter case, as it would if it were saved. */
  private asOnDisk(real: string): string {
    const stored = platform.ignoresCase ? this.under?.realPath(real) : undefined;
    return stored?.toLowerCase() === real.toLowerCase() ? stored : real;
  }

  /** A path with the letter case of the files and folders that are in memory already. */
  private asInMemory(path: string): string {
    if (this.spellings.size === 0) return path;
    const known = this.spellings.get(path.toLowerCase());
    if (known !== undefined) return known;
    const folder = paths.dirname(path);
    return folder === path ? path : joinPath(this.asInMemory(folder), paths.basename(path));
  }
}

const bothKinds = (name: string): TypeError =>
  new TypeError(`In the option "files", ${quote(name)} is both a file and a folder.`);
