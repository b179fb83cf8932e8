import * as yaml4 from 'js-yaml-4';
import { runSync } from '../core/resolve/run.js';
import type { DumpOptions } from '../dump/options.js';
import { numbersOfVersion41, quoting } from './older-numbers.js';
import { loadOperation, resolveOperation } from './yaml-boost-dialect.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- yaml-boost has no types, so its callers expect `any` */

/** Reads a file, with `vars` as its `${opt:}` values. */
export function load(filePath: string, vars?: object): any {
  return runSync(loadOperation(filePath, vars));
}

/** Resolves YAML text as if it stood in the file `refPath`. */
export function resolve(refPath: string, content: string | Uint8Array, vars?: object): any {
  return runSync(resolveOperation(refPath, content, vars));
}

/** js-yaml 4's `dump`. It protects no variable, as those in the output are meant for Serverless to resolve. */
export function dump(value: unknown, options?: DumpOptions): string {
  const schema = (options?.schema ?? yaml4.DEFAULT_SCHEMA) as yaml4.Schema;
  const isOurs = schema instanceof yaml4.DEFAULT_SCHEMA.constructor;
  return yaml4.dump(
    value,
    isOurs ? { ...options, schema: schema.extend({ implicit: [quoting(numbersOfVersion41)] }) } : options,
  );
}

export default { load, resolve, dump };
