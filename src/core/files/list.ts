import { Fault } from '../../../tags/vocabulary/fault.js';
import type { FileEntry } from '../../../tags/vocabulary/tag.js';
import { display, joinPath } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import type { Item, Storage } from '../platform/storage.js';
import type { Confinement } from './confine.js';
import { kindAt, storageFault, unreadable } from './faults.js';

export interface Listing {
  /** Whether to enter a folder, and whether to take a file. `steps` is its path from the start, split at slashes. */
  readonly enters: (steps: string[]) => boolean;
  readonly takes: (steps: string[]) => boolean;
  /** Called for each file taken and each folder entered. */
  readonly count: () => void;
}

export function fileEntry(target: string, real: string, isFolder: boolean, steps: string[]): FileEntry {
  const dot = target.lastIndexOf('.');
  const extension = dot > target.lastIndexOf(platform.paths.sep) + 1 ? target.slice(dot).toLowerCase() : '';
  return { path: target, real, isFolder, extension, steps };
}

/** The files in and below a folder, depth first, in the order of their names' code points. */
export function listFolder(
  start: FileEntry,
  listing: Listing,
  storage: Storage,
  confinement: Confinement,
): FileEntry[] {
  const files: FileEntry[] = [];
  const above = new Set<string>();

  const visit = (folder: string, real: string, leading: string[]): void => {
    // A link to a folder that is being listed would only give the same files again, for ever.
    if (above.has(real)) return;
    above.add(real);
    for (const item of readFolder(folder, real, confinement)) {
      const steps = [...leading, item.name];
      const target = joinPath(folder, item.name);
      const isLink = item.kind === 'link';
      const kind = isLink ? kindAt(target, true, display(target), storage) : item.kind;
      const isFolder = kind === 'folder';
      if (!(isFolder ? listing.enters(steps) : listing.takes(steps))) continue;

      listing.count();
      const itemReal = isLink
        ? confinement.confine(storage.realPath(target), display(target))
        : real === folder
          ? target
          : joinPath(real, item.name);
      if (kind instanceof Fault) throw kind;
      if (kind === 'other') throw unreadable(display(target));
      if (isFolder) visit(target, itemReal, steps);
      else files.push(fileEntry(target, itemReal, false, steps));
    }
    above.delete(real);
  };

  visit(start.path, start.real, []);
  return files;
}

function readFolder(folder: string, real: string, confinement: Confinement): Item[] {
  try {
    return confinement.list(folder, real).sort((a, b) => compareNames(a.name, b.name));
  } catch (error) {
    throw storageFault(error, display(folder));
  }
}

function compareNames(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
