import { joinPath, NO_WORKING_FOLDER } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { exists, kindOrNothing, type Storage } from '../platform/storage.js';
import type { Confinement } from './confine.js';
import { noWorkingFolder } from './faults.js';
import { pathInPackage } from './packages.js';

const { paths } = platform;

export const PACKAGE = 'pkg:';

/** Turns a path as a file writes it into an absolute path. Its caller checks the result against `root`. */
export class PathResolver {
  constructor(
    private readonly storage: Storage,
    private readonly confinement: Confinement,
  ) {}

  /** What a name means if its backslashes, and a leading `pkg:`, are part of a file's name. */
  literal(written: string, folder: string): string {
    const name = this.isInHome(written, folder) ? `${platform.homeFolder()}${written.slice(1)}` : written;
    if (folder === NO_WORKING_FOLDER && !paths.isAbsolute(name)) throw noWorkingFolder(name);
    return this.resolve(/^[\0-\x7f]*$/.test(name) ? name : this.storedSpelling(name, folder), folder);
  }

  /** What a name means if there is no such literal file: a package's file, or a path that was written for Windows. */
  alternative(written: string, folder: string): string | undefined {
    if (written.startsWith(PACKAGE)) return this.inPackage(written, folder, 'file or folder');
    return written.includes('\\') ? this.literal(written.replaceAll('\\', '/'), folder) : undefined;
  }

  inPackage(name: string, folder: string, wanted: 'file' | 'file or folder'): string | undefined {
    const specifier = name.slice(PACKAGE.length).replaceAll('\\', '/');
    return /^[^./]/.test(specifier) ? pathInPackage(specifier, folder, this.storage, wanted) : undefined;
  }

  /** Whether a name starts at the home folder. A folder that is really named `~` comes first. */
  isInHome(name: string, folder: string): boolean {
    return /^~[/\\]/.test(name) && !exists(joinPath(folder, '~'), this.storage) && Boolean(platform.homeFolder());
  }

  isFolder(name: string, folder: string): boolean {
    const leadsToFolder = (target: string | undefined): boolean =>
      target !== undefined && kindOrNothing(target, this.storage) === 'folder';
    return leadsToFolder(this.literal(name, folder)) || leadsToFolder(this.alternative(name, folder));
  }

  /** In a folder that was reached through a link, `..` may mean the link's parent or the real folder's parent. */
  resolve(name: string, folder: string): string {
    const asReached = paths.resolve(folder, name);
    if (this.confinement.isForeignShare(asReached)) throw this.confinement.refusal(name);
    if (!name.includes('..') || this.isReadable(asReached)) return asReached;
    return paths.resolve(this.storage.realPath(folder), name);
  }

  /** `é` may be stored as one character or as two, as macOS likes it, and each folder of a path may differ in that. */
  private storedSpelling(name: string, folder: string): string {
    const whole = unicodeForms(name).find((form) => this.isReadable(this.resolve(form, folder)));
    if (whole !== undefined) return whole;
    let spelling = '';
    for (const step of name.split(/(?<=[/\\])/)) {
      const forms = unicodeForms(step);
      const isStored = (form: string): boolean => exists(this.resolve(spelling + form, folder), this.storage);
      spelling += (forms.length > 1 && forms.find(isStored)) || step;
    }
    return spelling;
  }

  private isReadable(target: string): boolean {
    return exists(target, this.storage) && this.confinement.allows(this.storage.realPath(target));
  }
}

const unicodeForms = (text: string): string[] => [...new Set([text, text.normalize('NFC'), text.normalize('NFD')])];
