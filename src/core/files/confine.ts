import type { Fault } from '../../../tags/vocabulary/fault.js';
import { foldersFrom, isInside } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import type { Item } from '../platform/storage.js';
import { projectsAround } from './default-root.js';
import type { FileSettings } from './file-settings.js';
import { outsideRoot } from './outside-root.js';

/** Decides which paths one load may read: those inside `root`, and those of the option `files`. */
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
    // A parent of the root also contains the files in memory, but that must not allow the parent to be listed.
    return memory?.own(real) !== undefined && (memory.isNear(real) || !this.roots.some((root) => isInside(root, real)));
  }

  /** Whether a forbidden path counts as missing. It does next to a file in memory, so that `optional:` and globs work. */
  hides(real: string): boolean {
    return !this.allows(real) && this.settings.memory?.isNear(real) === true;
  }

  /** Returns `real` if it is allowed, and otherwise throws OUTSIDE_ROOT about `name`. */
  confine(real: string, name: string): string {
    if (this.allows(real)) return real;
    throw this.refusal(name);
  }

  refusal(name: string): Fault {
    return outsideRoot(name, this.roots, this.settings);
  }

  /** The items of an allowed folder. Outside the root, only those in memory are listed. */
  list(folder: string, real: string): Item[] {
    const { storage, memory } = this.settings;
    return memory && !this.isInRoot(real) ? memory.ownItems(real) : storage.list(folder);
  }

  /** On Windows, any access to `\\host\share` logs in to that host. So such a path is refused without touching it. */
  isForeignShare(target: string): boolean {
    if (!target.startsWith('\\\\') || this.allows(target)) return false;
    const shareOf = (other: string): string | undefined => foldersFrom(other).at(-1)?.toLowerCase();
    return ![this.settings.home.folder, ...(this.settings.root || [])].map(shareOf).includes(shareOf(target));
  }
}
