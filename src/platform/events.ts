import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import path from 'node:path';

/** A folder that is absent or closed to us is covered by the one above it. */
const COVERED = ['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM', 'ERR_ACCESS_DENIED'];

/** A file system may report a name in another case or Unicode form than it was asked for. */
const folded = (name: string): string => name.normalize().toLowerCase();

/**
 * Calls `notify` when what is at one of some paths, or in one of some folders, may have changed. Gives the way to stop.
 * It watches the folder of each step, through every link: a file itself is lost to a watcher when it is replaced.
 */
export function watchPaths(
  paths: Iterable<string>,
  folders: Iterable<string>,
  notify: () => void,
  onError: (error: unknown) => void,
): () => void {
  const watchers: fs.FSWatcher[] = [];
  const namesIn = new Map<string, Set<string>>();
  const reals = new Map<string, string>();

  const watch = (folder: string, name: string): void => {
    if (namesIn.get(folder)?.add(folded(name))) return;
    const names = new Set([folded(name)]);
    namesIn.set(folder, names);
    const listener = (_: string, changed: string | null): void => {
      if (changed === null || names.has('/') || names.has(folded(changed))) notify();
    };
    try {
      watchers.push(fs.watch(folder, listener).on('error', notify));
    } catch (error) {
      if (!COVERED.includes((error as NodeJS.ErrnoException).code ?? '')) onError(error);
    }
  };
  // A folder is watched before what is in it is looked at, so no change falls between the two.
  const follow = (target: string): string => {
    const parent = path.dirname(target);
    if (parent === target || reals.has(target)) return reals.get(target) ?? target;
    const [folder, name] = [follow(parent), path.basename(target)];
    const step = path.join(folder, name);
    watch(folder, name);
    reals.set(target, step);
    const link = linkAt(step);
    if (link !== undefined) reals.set(target, follow(path.resolve(folder, link)));
    return reals.get(target) ?? step;
  };

  for (const target of paths) follow(target);
  for (const folder of folders) watch(follow(folder), '/');
  return () => watchers.forEach((watcher) => watcher.close());
}

function linkAt(target: string): string | undefined {
  try {
    return fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink() ? fs.readlinkSync(target) : undefined;
  } catch {
    return undefined;
  }
}

/** Tells whether the running code was started by a callback, however often that has awaited since. */
export const createTrail = (): Trail => new AsyncLocalStorage();

export interface Trail {
  run<T>(mark: true, callback: () => T): T;
  getStore(): unknown;
  disable(): void;
}
