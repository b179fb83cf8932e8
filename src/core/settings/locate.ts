import { noWorkingFolder } from '../files/faults.js';
import type { FileSettings } from '../files/file-settings.js';
import { Memory, type FileContent } from '../files/memory.js';
import { absolutePath, workingFolder } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { kindOrNothing, StorageError, type Storage } from '../platform/storage.js';
import { ConfigError, problemWithoutFile } from '../problems/config-error.js';
import type { Dialect } from './dialect.js';
import type { Options, Path } from './options.js';

/** A path that the caller gave, as an absolute one. */
export function absolute(target: Path, from?: string): string {
  const path = absolutePath(target, from);
  if (path !== undefined) return path;
  throw new ConfigError([problemWithoutFile('error', 'FILE_UNREADABLE', noWorkingFolder(target as string).message)]);
}

/** Where a load's files are, by its options. */
export function locate(
  options: Options,
  entry: Path | undefined,
  folderRules: Dialect['folderRules'],
): Omit<FileSettings, 'ext' | 'limits'> & { dotenv: string[]; cwd: string | undefined } {
  const { files, root, filename } = options;
  const cwd = options.cwd === undefined ? undefined : absolute(options.cwd);
  const given =
    files &&
    Object.entries(files).map(([name, content]) => [name, absolute(name, cwd), content as FileContent] as const);
  const memory = given && new Memory(given, platform.disk);
  const storage = memory ?? platform.disk ?? NO_STORAGE;

  const named = entry ?? filename;
  // In a browser without the option `files`, a file name is only a label for messages.
  const isLabel = storage === NO_STORAGE && named !== undefined;
  const file = isLabel
    ? typeof named === 'string'
      ? named
      : named.href
    : named === undefined
      ? undefined
      : absolute(named, cwd);
  const isFolder =
    entry !== undefined &&
    file !== undefined &&
    folderRules !== false &&
    (folderRules?.folders !== undefined || kindOrNothing(file, storage) === 'folder');
  const beside = file === undefined || isFolder ? file : platform.paths.dirname(file);
  // The caller chose the entry, so `root` never shuts it out.
  const entryFolder = isFolder ? [file] : [];
  return {
    storage,
    memory,
    cwd,
    dotenv: [options.dotenv ?? []].flat().map((path) => absolute(path, cwd)),
    home: {
      file,
      real: file && storage.realPath(file),
      folder: (entry === undefined ? cwd : undefined) ?? beside ?? workingFolder(),
      isFolder,
    },
    root: root === undefined || root === false ? root : [root, entryFolder].flat().map((folder) => absolute(folder)),
  };
}

function noFiles(): never {
  throw new StorageError('a browser has no files but those in the option files');
}

const NO_STORAGE: Storage = { kindOf: noFiles, list: noFiles, read: noFiles, realPath: (path) => path };
