import { platform } from './platform.js';

const { paths } = platform;

/** Stands for a working folder that was deleted or may not be read. Only relative paths fail then. */
export const NO_WORKING_FOLDER = '';

export function workingFolder(): string {
  try {
    return platform.workingFolder();
  } catch {
    return NO_WORKING_FOLDER;
  }
}

/** A path or a `file:` URL as an absolute path, or `undefined` if it starts at a folder that is gone. */
export function absolutePath(target: string | { readonly href: string }, from = workingFolder()): string | undefined {
  if (typeof target !== 'string') return platform.pathOfUrl(target.href);
  if (target.startsWith('file://')) return platform.pathOfUrl(target);
  return from === NO_WORKING_FOLDER && !paths.isAbsolute(target) ? undefined : paths.resolve(from, target);
}

export function isInside(real: string, root: string): boolean {
  return real === root || real.startsWith(root.endsWith(paths.sep) ? root : root + paths.sep);
}

/** Whether two absolute paths name one file or folder. They may differ by a symbolic link, or in letter case. */
export function isSamePath(a: string, b: string): boolean {
  const { disk } = platform;
  return a === b || (disk !== undefined && disk.realPath(a) === disk.realPath(b));
}

// `path.join` would normalise both parts again for every file.
export const joinPath = (folder: string, name: string): string =>
  (folder.endsWith(paths.sep) ? folder : folder + paths.sep) + name;

/** A folder and each one above it, nearest first. */
export function foldersFrom(folder: string): string[] {
  const parent = paths.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersFrom(parent)];
}

/** A path as a message shows it: from the working folder if it is inside that, so that editors can follow it. */
export function display(file: string): string {
  const cwd = workingFolder();
  return cwd !== NO_WORKING_FOLDER && isInside(file, cwd) ? paths.relative(cwd, file) || '.' : file;
}
