import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import { StorageError, type ItemKind, type Storage } from '../platform/storage.js';

export function unreadable(name: string, reason = 'it is a pipe, socket or device, not a file'): Fault {
  return new Fault('FILE_UNREADABLE', `${quote(name)} cannot be read: ${reason}.`);
}

export function noWorkingFolder(name: string): Fault {
  return unreadable(name, 'the working folder, where its path starts, is deleted or may not be read');
}

/** Turns a `StorageError` into a fault about `name`. Any other error is thrown again. */
export function storageFault(error: unknown, name: string): Fault {
  if (!(error instanceof StorageError)) throw error;
  if (error.reason === 'absent') return new Fault('FILE_NOT_FOUND', `There is no file ${quote(name)}.`);
  return unreadable(name, error.reason);
}

/**
 * What is at a path. A pipe or device is a fault, as reading it might never end. The fault is returned and not thrown,
 * so that the caller can check `root` first and reveal nothing about a forbidden path.
 */
export function kindAt(
  target: string,
  followsLink: boolean,
  name: string,
  storage: Storage,
): ItemKind | Fault | undefined {
  try {
    const kind = storage.kindOf(target, followsLink);
    return kind === 'other' ? unreadable(name) : kind;
  } catch (error) {
    return storageFault(error, name);
  }
}
