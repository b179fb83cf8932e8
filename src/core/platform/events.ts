import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import path from 'node:path';
import { DENIED, storageError, unlessItFails } from './disk.js';

/** In milliseconds: how often a path is looked at whose folder may not be watched. */
const STAT_INTERVAL_MS = 250;

/** A file system may report a name in another case or Unicode form than it was asked for. */
const folded = (name: string): string => name.normalize().toLowerCase();

/**
 * Calls `notify` when what is at one of some paths, or in one of some folders, may have changed. Gives the way to stop.
 * It watches each folder on the way, through every link, because a watcher on a file stops when the file is replaced.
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
  const closed = new Set<string>();
  const stamps = new Map<string, string | undefined>();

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
      // An absent folder is covered by the one above it.
      const { reason } = storageError(error);
      if (reason === DENIED) closed.add(folder);
      else if (reason !== 'absent') onError(error);
    }
  };
  // A folder is watched before what is in it is looked at, so no change falls between the two.
  const follow = (target: string): string => {
    const parent = path.dirname(target);
    if (parent === target || reals.has(target)) return reals.get(target) ?? target;
    const [folder, name] = [follow(parent), path.basename(target)];
    const step = path.join(folder, name);
    watch(folder, name);
    if (closed.has(folder)) stamps.set(step, stampOf(step));
    reals.set(target, step);
    const link = linkAt(step);
    if (link !== undefined) reals.set(target, follow(path.resolve(folder, link)));
    return reals.get(target) ?? step;
  };

  for (const target of paths) follow(target);
  for (const folder of folders) watch(follow(folder), '/');
  const statAll = (): unknown => [...stamps].some(([step, stamp]) => stampOf(step) !== stamp) && notify();
  const timer = stamps.size > 0 ? setInterval(statAll, STAT_INTERVAL_MS) : undefined;
  return () => {
    clearInterval(timer);
    for (const watcher of watchers) watcher.close();
  };
}

/** Changes when what is at a path is replaced, or a file there is written. */
const stampOf = (target: string): string | undefined =>
  unlessItFails(() => {
    const stats = fs.lstatSync(target, { throwIfNoEntry: false });
    return stats && `${stats.ino} ${stats.isDirectory() ? stats.mode : `${stats.mtimeMs} ${stats.ctimeMs}`}`;
  });

const linkAt = (target: string): string | undefined =>
  unlessItFails(() =>
    fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink() ? fs.readlinkSync(target) : undefined,
  );

/** Tells whether the running code was started by a callback, however often that has awaited since. */
export const createAsyncFlag = (): AsyncFlag => new AsyncLocalStorage();

export interface AsyncFlag {
  run<T>(mark: true, callback: () => T): T;
  getStore(): unknown;
  disable(): void;
}
