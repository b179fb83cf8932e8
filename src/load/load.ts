import { runAsync, runSync } from '../resolve/drive.js';
import { checkOptions } from '../settings/accept-options.js';
import type { Options, Path } from '../settings/options.js';
import { fileJob, sourceJob, streamJob } from './operations.js';

/** Reads a file and resolves it. */
export async function loadFile<T = unknown>(file: Path, options?: Options<T>): Promise<T> {
  return runAsync(fileJob<T>(file, checkOptions(options)));
}

/** Parses one document, from text or bytes, and resolves it. */
export async function load<T = unknown>(source: string | Uint8Array | ArrayBuffer, options?: Options<T>): Promise<T> {
  return runAsync(sourceJob<T>(source, checkOptions(options)));
}

/** Parses a stream of documents and resolves each. `${self:}` and `validate` apply to one document at a time. */
export async function loadAll<T = unknown>(
  source: string | Uint8Array | ArrayBuffer,
  options?: Options<T>,
): Promise<T[]> {
  return runAsync(streamJob<T>(source, checkOptions(options)));
}

/** As `loadFile`, but meeting a promise is ASYNC_IN_SYNC. */
export function loadFileSync<T = unknown>(file: Path, options?: Options<T>): T {
  return runSync(fileJob<T>(file, checkOptions(options)));
}

/** As `load`, but meeting a promise is ASYNC_IN_SYNC. */
export function loadSync<T = unknown>(source: string | Uint8Array | ArrayBuffer, options?: Options<T>): T {
  return runSync(sourceJob<T>(source, checkOptions(options)));
}
