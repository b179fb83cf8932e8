import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import { foldersFrom, isInside, joinPath, NO_WORKING_FOLDER } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { exists, type Item, type Storage } from '../platform/storage.js';
import type { FileSettings } from './file-settings.js';

/** The project around a folder, both as it was reached and where it really is. */
export function projectsAround(folder: string, storage: Storage): string[] {
  if (folder === NO_WORKING_FOLDER) return [];
  const isProject = (one: string): boolean =>
    ['package.json', '.git'].some((mark) => exists(joinPath(one, mark), storage));
  return [...new Set([folder, storage.realPath(folder)])].map(
    (start) => foldersFrom(start).findLast(isProject) ?? start,
  );
}

/** What one load may see: all that is inside its root, and the files that it was given in memory. */
export class Confinement {
  private known: string[] | undefined;

  constructor(private readonly settings: FileSettings) {}

  private get roots(): string[] {
    const { root, home, storage } = this.settings;
    return (this.known ??= [
      ...new Set((root || projectsAround(home.folder, storage)).map((one) => storage.realPath(one))),
    ]);
  }

  private isInRoot(real: string): boolean {
    return this.settings.root === false || !platform.disk || this.roots.some((root) => isInside(real, root));
  }

  allows(real: string): boolean {
    if (this.isInRoot(real)) return true;
    const { memory } = this.settings;
    // The folders above the root lead to files in memory too, but are not opened up by that.
    return memory?.own(real) !== undefined && (memory.isNear(real) || !this.roots.some((root) => isInside(root, real)));
  }

  /** Whether a path that is not allowed counts as absent: beside files in memory, `optional:` and globs must work. */
  hides(real: string): boolean {
    return !this.allows(real) && this.settings.memory?.isNear(real) === true;
  }

  /** Gives a real path back, if it is allowed. */
  confine(real: string, name: string): string {
    if (this.allows(real)) return real;
    throw this.refusal(name);
  }

  refusal(name: string): Fault {
    const roots = this.roots.map(quote).join(', ') || '(which is empty)';
    const advice = 'The option root, or --root, says where files may be.';
    return new Fault('OUTSIDE_ROOT', `${quote(name)} leads outside the root ${roots}. ${advice}`);
  }

  /** What may be seen of an allowed folder. */
  list(folder: string, real: string): Item[] {
    const { storage, memory } = this.settings;
    return memory && !this.isInRoot(real) ? memory.ownItems(real) : storage.list(folder);
  }

  /** On Windows, only to look at `\\host\share` logs in to that host, so such a path is judged by its letters first. */
  isForeignShare(target: string): boolean {
    if (!target.startsWith('\\\\') || this.allows(target)) return false;
    const shareOf = (other: string): string | undefined => foldersFrom(other).at(-1)?.toLowerCase();
    return ![this.settings.home.folder, ...(this.settings.root || [])].map(shareOf).includes(shareOf(target));
  }
}
