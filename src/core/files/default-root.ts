import { foldersFrom, joinPath, NO_WORKING_FOLDER, workingFolder } from '../platform/paths.js';
import { exists, type Storage } from '../platform/storage.js';

/**
 * The outermost folder with a package.json or .git, at or above `folder`; without one, `folder` itself. There may be
 * two results: one for the path as it is written, and one for the path after symbolic links.
 */
export function projectsAround(folder: string, storage: Storage): string[] {
  if (folder === NO_WORKING_FOLDER) return [];
  return [...new Set([folder, storage.realPath(folder)])].map((start) => projectAround(start, storage) ?? start);
}

export function projectAround(folder: string, storage: Storage): string | undefined {
  return foldersFrom(folder).findLast((one) =>
    ['package.json', '.git'].some((mark) => exists(joinPath(one, mark), storage)),
  );
}

/** The default root of the command and the editor, which also allow the working folder. */
export function rootOfTools(folder: string, storage: Storage): string[] {
  return [...projectsAround(folder, storage), workingFolder()].filter((one) => one !== NO_WORKING_FOLDER);
}
