import fs from 'node:fs';
import { Fault, limitFault, quote, type LimitValues } from '../../tags/vocabulary/fault.js';

const REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  NotCapable: 'permission is denied',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ERR_ACCESS_DENIED: 'permission is denied',
  ENXIO: 'it is a socket or device, not a file',
};

function isAbsent(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR' || code === 'ENAMETOOLONG';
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
  const { name: kind, code = kind } = error as NodeJS.ErrnoException;
  return unreadable(name, REASONS[code] ?? `the system's error is ${code}`);
}

export function unreadable(name: string, reason = 'it is a pipe, socket or device, not a file'): Fault {
  return new Fault('FILE_UNREADABLE', `${quote(name)} cannot be read: ${reason}.`);
}

/** Refuses a pipe, socket or device, which could be read for ever. */
export function requireFileOrFolder(item: fs.Stats | fs.Dirent, name: string): void {
  if (!item.isFile() && !item.isDirectory()) throw unreadable(name);
}

/**
 * Reads regular files, synchronously: for small files that is several times faster, and it holds one descriptor
 * at a time. Most fit the one buffer, and need no call for their size. The bytes last until the next read.
 */
export class Reader {
  private readonly buffer = Buffer.allocUnsafe(16_384);

  constructor(private readonly limits: LimitValues) {}

  read(file: string, name: () => string): Uint8Array {
    let descriptor: number | undefined;
    try {
      // Without blocking, in case a named pipe has taken the file's place.
      descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      const length = fill(descriptor, this.buffer, 0);
      const size = length < this.buffer.length ? length : Math.max(length, fs.fstatSync(descriptor).size);
      if (size > this.limits.fileBytes)
        throw limitFault(`${quote(name())} has ${size} bytes`, 'fileBytes', this.limits);
      if (length < this.buffer.length) return this.buffer.subarray(0, length);

      // One byte to spare shows whether the size was true.
      const whole = Buffer.allocUnsafe(size + 1);
      const filled = fill(descriptor, whole, this.buffer.copy(whole));
      if (filled > size) throw unreadable(name(), 'it is longer than its size says');
      return whole.subarray(0, filled);
    } catch (error) {
      throw diskFault(error, name());
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }
}

/** Reads until the buffer is full or the file ends, and gives how much the buffer then holds. */
function fill(descriptor: number, buffer: Buffer, from: number): number {
  let filled = from;
  for (let count = -1; count !== 0 && filled < buffer.length; filled += count) {
    count = fs.readSync(descriptor, buffer, filled, buffer.length - filled, null);
  }
  return filled;
}
