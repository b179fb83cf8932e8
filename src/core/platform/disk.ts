import { isAscii } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { StorageError, type ItemKind, type Storage } from './storage.js';

export const DENIED = 'permission is denied';

const REASONS: Record<string, string> = {
  EACCES: DENIED,
  EPERM: DENIED,
  NotCapable: DENIED,
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ERR_ACCESS_DENIED: DENIED,
  ENXIO: 'it is a socket or device, not a file',
};

const ABSENT_CODES = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'];

/** The file system. It is read synchronously: for small files that is several times faster, and holds one descriptor at a time. */
export const disk: Storage = {
  kindOf(target, followsLink) {
    try {
      const stats = (followsLink ? fs.statSync : fs.lstatSync)(target, { throwIfNoEntry: false });
      return stats && kindOfItem(stats);
    } catch (error) {
      const failure = storageError(error);
      if (failure.reason === 'absent') return undefined;
      throw failure;
    }
  },

  list(folder) {
    try {
      return fs
        .readdirSync(folder, { withFileTypes: true })
        .map((item) => ({ name: item.name, kind: kindOfItem(item) }));
    } catch (error) {
      throw storageError(error);
    }
  },

  realPath: (target) => intendedPath(target, 0),

  read(file, mostBytes) {
    let descriptor: number | undefined;
    try {
      // Without blocking, in case a named pipe has taken the file's place.
      descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      return asTextIfAscii(readAll(descriptor, mostBytes));
    } catch (error) {
      throw storageError(error);
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  },
};

function kindOfItem(item: fs.Stats | fs.Dirent): ItemKind {
  return item.isFile() ? 'file' : item.isDirectory() ? 'folder' : item.isSymbolicLink() ? 'link' : 'other';
}

export function storageError(error: unknown): StorageError {
  if (error instanceof StorageError) return error;
  const { name, code = name } = error as NodeJS.ErrnoException;
  return new StorageError(ABSENT_CODES.includes(code) ? 'absent' : (REASONS[code] ?? `the system's error is ${code}`));
}

/** This is several times as fast as decoding. A zero among the first bytes is the sign of UTF-16 or UTF-32. */
const asTextIfAscii = (bytes: Buffer): Uint8Array | string =>
  bytes[0] && bytes[1] && isAscii(bytes) ? bytes.toString('latin1') : bytes;

/** Most files fit in this reused buffer, which saves an `fstat` for their size. */
let shared: Buffer | undefined;

function readAll(descriptor: number, mostBytes: number): Buffer {
  const buffer = (shared ??= Buffer.allocUnsafe(16_384));
  const length = fill(descriptor, buffer, 0);
  const size = length < buffer.length ? length : Math.max(length, fs.fstatSync(descriptor).size);
  if (size > mostBytes) throw new StorageError('it is too large', size);
  if (length < buffer.length) return buffer.subarray(0, length);

  // If the extra byte is filled too, the file is longer than `fstat` said.
  const whole = Buffer.allocUnsafe(size + 1);
  const filled = fill(descriptor, whole, buffer.copy(whole));
  if (filled > size) throw new StorageError('it is longer than its size says');
  return whole.subarray(0, filled);
}

/** Reads until the buffer is full or the file ends, and gives how much the buffer then holds. */
function fill(descriptor: number, buffer: Buffer, from: number): number {
  let filled = from;
  for (let count = -1; count !== 0 && filled < buffer.length; filled += count) {
    count = fs.readSync(descriptor, buffer, filled, buffer.length - filled, null);
  }
  return filled;
}

/** `realpath` for a path that need not exist. A broken link is followed too, so `root` applies to its target. */
function intendedPath(target: string, links: number): string {
  const real = unlessItFails(() => fs.realpathSync.native(target));
  if (real !== undefined || path.dirname(target) === target) return real ?? target;
  const inRealFolder = path.join(intendedPath(path.dirname(target), links), path.basename(target));
  const link = links < 8 ? unlessItFails(() => fs.readlinkSync(inRealFolder)) : undefined;
  return link === undefined ? inRealFolder : intendedPath(path.resolve(path.dirname(inRealFolder), link), links + 1);
}

export function unlessItFails(ask: () => string | undefined): string | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}
