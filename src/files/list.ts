import fs from 'node:fs';
import path from 'node:path';
import { Fault } from '../../tags/vocabulary/fault.js';
import type { FileEntry } from '../../tags/vocabulary/tag.js';
import { diskFault, requireFileOrFolder, statOf } from '../platform/disk.js';
import { display } from '../platform/display.js';

export interface Listing {
  /** Whether to go into a folder, and whether to take a file, each given by the names that lead to it. */
  readonly enters: (steps: string[]) => boolean;
  readonly takes: (steps: string[]) => boolean;
  /** Gives the real path of a link, or throws. */
  readonly confine: (target: string) => string;
  /** Called for each file taken and each folder entered. */
  readonly count: () => void;
}

export function fileEntry(target: string, real: string, isFolder: boolean, steps: string[]): FileEntry {
  return { path: target, real, isFolder, extension: path.extname(target).toLowerCase(), steps };
}

/** The files in and below a folder, depth first, in the order of their names' code points. */
export function listFolder(start: FileEntry, listing: Listing): FileEntry[] {
  const files: FileEntry[] = [];
  const above = new Set<string>();

  const visit = (folder: string, real: string, leading: string[]): void => {
    // A link to a folder that is being listed would only give the same files again, for ever.
    if (above.has(real)) return;
    above.add(real);
    for (const item of readFolder(folder)) {
      const steps = [...leading, item.name];
      const target = join(folder, item.name);
      const isLink = item.isSymbolicLink();
      const kind = isLink ? statOf(target, item.name, fs.statSync) : item;
      const isFolder = !(kind instanceof Fault) && kind?.isDirectory();
      if (!(isFolder ? listing.enters(steps) : listing.takes(steps))) continue;

      listing.count();
      const itemReal = isLink ? listing.confine(target) : real === folder ? target : join(real, item.name);
      if (kind instanceof Fault) throw kind;
      if (kind && !kind.isFile()) requireFileOrFolder(kind, display(target));
      if (isFolder) visit(target, itemReal, steps);
      else files.push(fileEntry(target, itemReal, false, steps));
    }
    above.delete(real);
  };

  visit(start.path, start.real, []);
  return files;
}

// `path.join` would normalise both parts again for every file.
export const join = (folder: string, name: string): string =>
  (folder.endsWith(path.sep) ? folder : folder + path.sep) + name;

function readFolder(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareNames(a.name, b.name));
  } catch (error) {
    throw diskFault(error, display(folder));
  }
}

function compareNames(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** What is in a folder; nothing if it cannot be read. */
export function itemsIn(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export const namesIn = (folder: string): string[] => itemsIn(folder).map(({ name }) => name);
