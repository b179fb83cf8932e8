import fs from 'node:fs';
import { Fault, limitFault, quote, type LimitValues } from '../../tags/fault.js';

const REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ENXIO: 'it is a socket or device, not a file',
};

function isAbsent(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR';
}

/** What is at a path: its stats, `undefined` for nothing, or a fault to throw if the path proves to be allowed. */
export function statOf(target: string, name: string, stat: typeof fs.statSync): fs.Stats | Fault | undefined {
  try {
    return stat(target, { throwIfNoEntry: false });
  } catch (error) {
    return isAbsent(error) ? undefined : diskFault(error, name);
  }
}

/** What the file system said, as a fault. */
export function diskFault(error: unknown, name: string): Fault {
  if (error instanceof Fault) return error;
  if (isAbsent(error)) return new Fault('FILE_NOT_FOUND', `There is no file ${quote(name)}.`);
  const { code = 'unknown' } = error as NodeJS.ErrnoException;
  return unreadable(name, REASONS[code] ?? `the system's error is ${code}`);
}

export function unreadable(name: string, reason = 'it is a pipe, socket or device, not a file'): Fault {
  return new Fault('FILE_UNREADABLE', `${quote(name)} cannot be read: ${reason}.`);
}

/**
 * A regular file's bytes. It is judged by its open descriptor before anything is read, and opened without blocking,
 * as a named pipe would otherwise wait for a writer. Reading synchronously is several times faster for small
 * files, and holds one descriptor at a time.
 */
export function readBytes(real: string, name: () => string, limits: LimitValues): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(real, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) throw unreadable(name(), stats.isDirectory() ? REASONS.EISDIR : undefined);
    if (stats.size > limits.fileBytes)
      throw limitFault(`${quote(name())} has ${stats.size} bytes`, 'fileBytes', limits);
    // Files that the kernel makes up report no size.
    if (stats.size === 0) return fs.readFileSync(descriptor);

    const bytes = Buffer.allocUnsafe(stats.size);
    let filled = 0;
    for (let count = -1; count !== 0 && filled < bytes.length; filled += count) {
      count = fs.readSync(descriptor, bytes, filled, bytes.length - filled, null);
    }
    return filled === bytes.length ? bytes : bytes.subarray(0, filled);
  } catch (error) {
    throw diskFault(error, name());
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
