import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import path from 'node:path';
import { DENIED, storageError, unlessItFails } from './disk.js';

/** In milliseconds: how often a path is looked at whose folder may not be watched. */
const STAT_INTERVAL_MS = 250;

/** A file system may report a name in another case or Unicode form than it was asked for. */
const folded = (name: string): string => name.normalize().toLowerCase();

export interface Watched {
  readonly paths: Iterable<string>;
  /** The folders that were listed. */
  readonly folders: Iterable<string>;
  /** Whether a listing could include a file of this name. */
  mayList(name: string): boolean;
}

/** Stands among a folder's watched names for any name, when the folder was listed. */
const LISTED = '/';

/**
 * Calls `notify` when what is at one of some paths, or in one of some folders, may have changed. Gives the way to stop.
 * It watches each folder on the way, through every link, because a watcher on a file stops when the file is replaced.
 */
export function watchPaths(watched: Watched, notify: () => void, onError: (error: unknown) => void): () => void {
  const watchers: fs.FSWatcher[] = [];
  const namesIn = new Map<string, Set<string>>();
  const reals = new Map<string, string>();
  const unwatchable = new Set<string>();
  const stamps = new Map<string, string | undefined>();

  const watch = (folder: string, name: string): void => {
    if (namesIn.get(folder)?.add(folded(name))) return;
    const names = new Set([folded(name)]);
    namesIn.set(folder, names);
    const listener = (event: string, changed: string | null): void => {
      if (changed === null || names.has(folded(changed))) return notify();
      // A write to a file that was not read, such as a log, changes no listing.
      if (!names.has(LISTED) || event === 'change') return;
      if (watched.mayList(changed) || isFolderOrLink(path.join(folder, changed))) notify();
    };
    try {
      watchers.push(fs.watch(folder, listener).on('error', notify));
    } catch (error) {
      // An absent folder is covered by the one above it.
      const { reason } = storageError(error);
      if (reason === DENIED) unwatchable.add(folder);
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
    if (unwatchable.has(folder)) stamps.set(step, stampOf(step));
    reals.set(target, step);
    const link = linkAt(step);
    if (link !== undefined) reals.set(target, follow(path.resolve(folder, link)));
    return reals.get(target) ?? step;
  };

  for (const target of watched.paths) follow(target);
  for (const folder of watched.folders) watch(follow(folder), LISTED);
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

function isFolderOrLink(target: string): boolean {
  try {
    return !fs.lstatSync(target).isFile();
  } catch {
    // It is gone. If a load had entered it, its name would be among the watched ones.
    return false;
  }
}

const linkAt = (target: string): string | undefined =>
  unlessItFails(() =>
    fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink() ? fs.readlinkSync(target) : undefined,
  );

/** Holds a value for the code that a callback starts, however often that code has awaited since. */
export const createAsyncContext = <T>(): AsyncContext<T> => new AsyncLocalStorage<T>();

export interface AsyncContext<T> {
  run<R>(value: T, callback: () => R): R;
  getStore(): T | undefined;
  /** Says that no callback is waited for any more. */
  disable(): void;
}
