import fs from 'node:fs';
import path from 'node:path';
import { disk } from './disk.js';

/**
 * Replaces a file in one step and keeps its mode and owner, so that a reader sees the old text or the new, and a failure
 * leaves the old. Missing folders are made, and a symbolic link is written through.
 */
export function writeAtomically(file: string, text: string): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const open = old?.isFile() ? openDescriptor(file, old) : undefined;
  if (open !== undefined) return fs.writeFileSync(open, text);
  // A device or pipe cannot be replaced.
  if (old && !old.isFile()) return fs.writeFileSync(file, text);

  const target = disk.realPath(path.resolve(file));
  const folder = path.dirname(target);
  fs.mkdirSync(folder, { recursive: true });
  const temporary = path.join(folder, `.yaml-fill-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = fs.openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, text);
      if (old) inherit(descriptor, old);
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

/** The descriptor behind `/dev/stdout` or `/dev/fd/3`. Replacing its file would break the shell's `>>`. */
function openDescriptor(file: string, { dev, ino }: fs.Stats): number | undefined {
  return [Number(/\/fd\/(\d+)$/.exec(file)?.[1] ?? 1), 1, 2].find((descriptor) => {
    try {
      const open = fs.fstatSync(descriptor);
      return open.dev === dev && open.ino === ino;
    } catch {
      return false;
    }
  });
}

function inherit(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  // Only root may give a file away, but anyone may keep its group if they are in it.
  for (const owner of [uid, -1]) {
    try {
      fs.fchownSync(descriptor, owner, gid);
      break;
    } catch {
      continue;
    }
  }
  fs.fchmodSync(descriptor, mode);
}
