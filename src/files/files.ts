import fs from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { noSuchFile } from '../../tags/import/paths.js';
import { nearest } from '../../tags/keys/suggest.js';
import { Fault, limitFault, quote } from '../../tags/vocabulary/fault.js';
import type { FileEntry, Lookalike } from '../../tags/vocabulary/tag.js';
import { Reader, requireFileOrFolder, statOf, unreadable } from '../platform/disk.js';
import { display } from '../platform/display.js';
import { resolvePackage } from '../platform/modules.js';
import type { LoadFiles } from '../platform/platform.js';
import { GONE, noWorkingFolder } from '../platform/working-folder.js';
import type { Settings } from '../settings/settings.js';
import { defaultRoots, exists, intendedPath, isInside } from './confine.js';
import { decode } from './decode.js';
import { globOf, isGlob } from './glob.js';
import { fileEntry, itemsIn, join, listFolder, namesIn, type Listing } from './list.js';

interface Folder {
  readonly real: string;
  visits: number;
  items?: Map<string, fs.Dirent>;
}

const OFTEN = 4;

/** The file system as one load sees it: confined to `root`, and with each file read once. */
export class ConfinedFiles implements LoadFiles {
  readonly read = new Set<string>();
  private readonly found = new Map<string, FileEntry | undefined>();
  private readonly texts = new Map<string, string>();
  private readonly folders = new Map<string, Folder>();
  private roots: string[] | undefined;

  private readonly reader: Reader;

  constructor(private readonly settings: Settings) {
    this.reader = new Reader(settings.limits);
  }

  /** The entry file is the caller's own choice, so `root` does not apply to it. */
  entryText(): string {
    const { file = '', folder } = this.settings.home;
    const name = display(file);
    const stats = statOf(file, name, fs.statSync);
    if (stats instanceof Fault) throw stats;
    if (!stats) {
      const base = path.basename(file);
      const other = nearest(base, namesIn(folder));
      throw noSuchFile(name, () =>
        other === undefined ? undefined : { name: other, differsInCase: other.toLowerCase() === base.toLowerCase() },
      );
    }
    requireFileOrFolder(stats, name);
    this.read.add(file);
    return decode(this.reader.read(file, () => name));
  }

  find(name: string, folder: string): FileEntry | undefined {
    const key = `${folder}\0${name}`;
    if (!this.found.has(key)) this.found.set(key, this.firstOf(name, folder));
    return this.found.get(key);
  }

  /** A name is tried as written, then as Windows and macOS would have meant it. */
  private firstOf(name: string, folder: string): FileEntry | undefined {
    if (name.length > 4096 && isGlob(name) && !name.includes('\0')) return undefined;
    if (name.includes('\0') || name.length > 4096) throw unreadable(name, 'no file can have such a name');
    if (folder === GONE && !path.isAbsolute(name)) throw noWorkingFolder(name);
    // A folder that is really named `~` comes before the home folder.
    const isHome = /^~[/\\]/.test(name) && !exists(path.join(folder, '~'));
    if (isHome) return this.firstOf(withHome(name), folder);
    const asWritten = this.entry(name, name, folder);
    if (asWritten) return asWritten;
    const slashed = name.replaceAll('\\', '/');
    for (const spelling of new Set([slashed, slashed.normalize('NFC'), slashed.normalize('NFD')])) {
      const entry = spelling === name ? undefined : this.entry(spelling, name, folder);
      if (entry) return entry;
    }
    return undefined;
  }

  private entry(spelling: string, name: string, folder: string): FileEntry | undefined {
    const target = this.resolve(spelling, folder);
    const parent = this.folderAt(path.dirname(target));
    const base = path.basename(target);
    const own = parent.items?.get(base) ?? statOf(target, name, fs.lstatSync);
    const isLink = own instanceof Fault || own?.isSymbolicLink();
    const real = this.confine(isLink ? intendedPath(target) : join(parent.real, base), name);
    const stats = isLink ? statOf(target, name, fs.statSync) : own;
    if (!stats) return undefined;
    if (stats instanceof Fault) throw stats;
    requireFileOrFolder(stats, name);
    const fromFolder = target.startsWith(folder + path.sep)
      ? target.slice(folder.length + 1)
      : path.relative(folder, target);
    return fileEntry(target, real, stats.isDirectory(), fromFolder.split(path.sep));
  }

  /** Following links is slow, so it is done once a folder. One that is asked about often is listed, to save a call a file. */
  private folderAt(target: string): Folder {
    let folder = this.folders.get(target);
    if (!folder) this.folders.set(target, (folder = { real: intendedPath(target), visits: 0 }));
    if (++folder.visits === OFTEN) folder.items = new Map(itemsIn(target).map((item) => [item.name, item]));
    return folder;
  }

  /** In a folder that was reached through a link, `..` may mean beside the link or beside the folder. */
  private resolve(name: string, folder: string): string {
    const asReached = path.resolve(folder, name);
    if (this.isForeignShare(asReached)) this.confine(asReached, name);
    if (!name.includes('..') || (exists(asReached) && this.allows(intendedPath(asReached)))) return asReached;
    return path.resolve(intendedPath(folder), name);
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

  private walk(folder: FileEntry, filter: Pick<Listing, 'enters' | 'takes'>): FileEntry[] {
    const { limits } = this.settings;
    let visited = 0;
    return listFolder(folder, {
      ...filter,
      confine: (target) => this.confine(intendedPath(target), display(target)),
      count: () => {
        if (++visited > limits.files) throw limitFault('A folder or glob leads to too many files', 'files', limits);
      },
    });
  }

  lookalike(name: string, folder: string): Lookalike | undefined {
    const steps = name.split(/[/\\]/);
    if (name.length > 4096 || name.startsWith('~') || this.isForeignShare(path.resolve(folder, name))) return undefined;
    let current = folder;
    for (const [index, step] of steps.entries()) {
      // What is outside the root is passed through unseen, or the answer would tell whether it exists.
      const isSeen = this.allows(intendedPath(current)) && this.allows(intendedPath(path.resolve(current, step)));
      if (isSeen && !exists(path.resolve(current, step))) {
        const match = nearest(step, namesIn(current));
        if (match === undefined) return undefined;
        steps[index] = match;
      }
      current = path.resolve(current, steps[index] || (index === 0 ? '/' : '.'));
    }
    const other = steps.join('/');
    if (other === name || !this.allows(intendedPath(current)) || !exists(current)) return undefined;
    return { name: other, differsInCase: other.toLowerCase() === name.replaceAll('\\', '/').toLowerCase() };
  }

  findPackage(name: string, folder: string): FileEntry | undefined {
    const isPath = name.startsWith('.') || path.isAbsolute(name) || name.split(/[/\\]/).includes('..');
    if (this.isForeignShare(path.resolve(folder, name))) this.confine(path.resolve(folder, name), name);
    const target = resolvePackage(name, folder);
    if (isPath) this.confine(intendedPath(target ?? path.resolve(folder, name)), name);
    return target === undefined ? undefined : fileEntry(target, target, false, [name]);
  }

  text(file: FileEntry): string {
    let text = this.texts.get(file.real);
    if (text !== undefined) return text;
    const { limits } = this.settings;
    if (this.read.size >= limits.files) throw limitFault('Too many files are read', 'files', limits);
    text = decode(
      this.reader.read(file.real, () => display(file.path)),
      file.path,
    );
    this.texts.set(file.real, text);
    this.read.add(file.path);
    return text;
  }

  /** On Windows, only to look at `\\host\share` logs in to that host, so such a path is judged by its letters first. */
  private isForeignShare(target: string): boolean {
    const shareOf = (other: string): string => path.parse(other).root.toLowerCase();
    if (!target.startsWith('\\\\') || this.allows(target)) return false;
    return ![this.settings.home.folder, ...(this.settings.root || [])].map(shareOf).includes(shareOf(target));
  }

  /** Gives a real path back, if it is inside the root. */
  private confine(real: string, name: string): string {
    if (this.allows(real)) return real;
    const roots = (this.roots ?? []).map(quote).join(', ');
    const advice = 'The option root, or --root, says where files may be.';
    throw new Fault('OUTSIDE_ROOT', `${quote(name)} leads outside the root ${roots}. ${advice}`);
  }

  private allows(real: string): boolean {
    const { root, home, extraRoot } = this.settings;
    if (root === false) return true;
    this.roots ??= [...new Set((root ?? defaultRoots(home.folder, extraRoot)).map((folder) => intendedPath(folder)))];
    return this.roots.some((folder) => isInside(real, folder));
  }
}

const withHome = (name: string): string => path.join(homedir(), name.slice(2));
