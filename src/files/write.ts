import fs from 'node:fs';
import path from 'node:path';
import { intendedPath } from './confine.js';

/**
 * Replaces a file in one step and keeps its mode, so that a reader sees the old text or the new, and a failure
 * leaves the old. Missing folders are made, and a symbolic link is written through.
 */
export function writeAtomically(file: string, text: string): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  // A device or pipe, such as /dev/stdout, cannot be replaced.
  if (old && !old.isFile()) return fs.writeFileSync(file, text);

  const target = intendedPath(path.resolve(file));
  const folder = path.dirname(target);
  fs.mkdirSync(folder, { recursive: true });
  const temporary = path.join(folder, `.yaml-fill-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = fs.openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, text);
      if (old) fs.fchmodSync(descriptor, old.mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
