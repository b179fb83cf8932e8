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
  ifPermitted(() => fs.mkdirSync(folder, { recursive: true }));
  const temporary = path.join(folder, `.yaml-fill-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = ifPermitted(() => fs.openSync(temporary, 'wx', old ? 0o600 : 0o666));
  // `--allow-fs-write` may name only the file itself.
  if (descriptor === undefined) return fs.writeFileSync(target, text);
  try {
    try {
      fs.writeFileSync(descriptor, text);
      if (old) copyOwnerAndMode(old, descriptor, temporary);
      ifPermitted(() => fs.fsyncSync(descriptor));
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

/** The descriptor is safer than the path, which another user could replace. But `--permission` allows only the path. */
function copyOwnerAndMode({ uid, gid, mode }: fs.Stats, descriptor: number, file: string): void {
  // Only root may give a file away, but anyone may keep its group if they are in it.
  for (const owner of [uid, -1]) {
    try {
      ifPermitted(
        () => fs.fchownSync(descriptor, owner, gid),
        () => fs.lchownSync(file, owner, gid),
      );
      break;
    } catch {
      continue;
    }
  }
  ifPermitted(
    () => fs.fchmodSync(descriptor, mode),
    () => fs.chmodSync(file, mode),
  );
}

/** Runs `act`, or else `otherwise` if Node's `--permission` forbids it. */
function ifPermitted<T>(act: () => T, otherwise?: () => T): T | undefined {
  try {
    return act();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_ACCESS_DENIED') throw error;
    return otherwise?.();
  }
}
