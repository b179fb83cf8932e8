import { runAsync, runSync } from '../resolve/run.js';
import { acceptOptions } from '../settings/accept-options.js';
import type { Options, Path } from '../settings/options.js';
import { fileOperation, sourceOperation, streamOperation } from './operations.js';

/** Reads a file and resolves it. A folder is read by node-config's convention. */
export async function loadFile<T = unknown>(file: Path, options?: Options<T>): Promise<T> {
  return runAsync(fileOperation<T>(file, acceptOptions(options)));
}

/** Parses one document, from text or bytes, and resolves it. */
export async function load<T = unknown>(source: string | Uint8Array | ArrayBuffer, options?: Options<T>): Promise<T> {
  return runAsync(sourceOperation<T>(source, acceptOptions(options)));
}

/** Parses a stream of documents and resolves each. `${self:}` and `validate` apply to one document at a time. */
export async function loadAll<T = unknown>(
  source: string | Uint8Array | ArrayBuffer,
  options?: Options<T>,
): Promise<T[]> {
  return runAsync(streamOperation<T>(source, acceptOptions(options)));
}

/** As `loadFile`, but meeting a promise is ASYNC_IN_SYNC. */
export function loadFileSync<T = unknown>(file: Path, options?: Options<T>): T {
  return runSync(fileOperation<T>(file, acceptOptions(options)));
}

/** As `load`, but meeting a promise is ASYNC_IN_SYNC. */
export function loadSync<T = unknown>(source: string | Uint8Array | ArrayBuffer, options?: Options<T>): T {
  return runSync(sourceOperation<T>(source, acceptOptions(options)));
}
