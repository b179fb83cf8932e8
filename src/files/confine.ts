import fs from 'node:fs';
import path from 'node:path';
import { GONE } from '../platform/working-folder.js';

/** The project around a folder, both as it was reached and where it really is. */
export function defaultRoots(folder: string, extra: string | undefined): string[] {
  const projects = folder === GONE ? [] : [...new Set([folder, intendedPath(folder)])].map(projectAround);
  return extra === undefined || extra === GONE ? projects : [...projects, extra];
}

/** The outermost folder at or above this one with a `package.json` or `.git`, else the folder itself. */
function projectAround(folder: string): string {
  let project = folder;
  for (let current = folder; ; current = path.dirname(current)) {
    if (['package.json', '.git'].some((mark) => exists(path.join(current, mark)))) project = current;
    if (path.dirname(current) === current) return project;
  }
}

/** Under Deno's permissions and Node's, to ask about a path that may not be read throws. */
export function exists(target: string): boolean {
  try {
    return fs.existsSync(target);
  } catch {
    return false;
  }
}

/** A path after symbolic links, or `undefined` if nothing is there. */
export function realPath(target: string): string | undefined {
  try {
    return fs.realpathSync.native(target);
  } catch {
    return undefined;
  }
}

/** Where a path is or would be after symbolic links, so that a missing file is judged as a present one is. */
export function intendedPath(target: string, links = 0): string {
  const real = realPath(target);
  if (real !== undefined || path.dirname(target) === target) return real ?? target;
  const inRealFolder = path.join(intendedPath(path.dirname(target), links), path.basename(target));
  const link = links < 8 ? linkTarget(inRealFolder) : undefined;
  return link === undefined ? inRealFolder : intendedPath(path.resolve(path.dirname(inRealFolder), link), links + 1);
}

function linkTarget(target: string): string | undefined {
  try {
    return fs.readlinkSync(target);
  } catch {
    return undefined;
  }
}

export function isInside(real: string, root: string): boolean {
  return real === root || real.startsWith(root.endsWith(path.sep) ? root : root + path.sep);
}
