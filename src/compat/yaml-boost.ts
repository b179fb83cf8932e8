import { runAsync } from '../core/resolve/run.js';
import { loadOperation, resolveOperation } from './yaml-boost-dialect.js';
import { dump } from './yaml-boost-sync.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- yaml-boost has no types, so its callers expect `any` */

/** Reads a file, with `vars` as its `${opt:}` values. Functions in modules may be async. */
export async function load(filePath: string, vars?: object): Promise<any> {
  return runAsync(loadOperation(filePath, vars));
}

/** Resolves YAML text as if it stood in the file `refPath`. */
export async function resolve(refPath: string, content: string | Uint8Array, vars?: object): Promise<any> {
  return runAsync(resolveOperation(refPath, content, vars));
}

export { dump };
export default { load, resolve, dump };
