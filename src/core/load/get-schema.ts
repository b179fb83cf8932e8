import { requirePeer } from '../platform/on-demand.js';
import { runAsync, runSync, type Operation } from '../resolve/run.js';
import { languageSchema, unwrapYaml } from '../schema/build.js';
import { originOfSchema, typesOf } from '../schema/origin.js';
import { acceptOptions } from '../settings/accept-options.js';
import type { Options } from '../settings/options.js';
import { tagsOf } from '../settings/settings.js';
import { parsedOperation, schemaOperation } from './parsed.js';

/**
 * A schema for the installed js-yaml (3.14 or later, 4 or 5) whose types give thunks. Parsing with it reads and
 * calls nothing; `resolve` does that afterwards.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` fits the Schema type of every js-yaml
export function getSchema(data?: object, options?: Options): any {
  const origin = { ...acceptOptions(options), ...acceptOptions({ data: data ?? undefined }) };
  const yaml = unwrapYaml(origin.yaml ?? requirePeer());
  return languageSchema(tagsOf(origin), yaml, origin.baseSchema, origin);
}

/**
 * Evaluates a parsed document, or any JavaScript value, without changing it. The second argument is the schema
 * it was parsed with, or options. It may be left out if the document holds a thunk, as those remember their schema.
 */
export function resolve<T = unknown>(document: unknown, options?: Options<T>): Promise<T>;
export function resolve<T = unknown>(document: unknown, schema: object): Promise<T>;
export async function resolve<T>(document: unknown, schemaOrOptions?: object): Promise<T> {
  return runAsync(operationOf<T>(document, schemaOrOptions));
}

/** As `resolve`, but meeting a promise is ASYNC_IN_SYNC. */
export function resolveSync<T = unknown>(document: unknown, options?: Options<T>): T;
export function resolveSync<T = unknown>(document: unknown, schema: object): T;
export function resolveSync<T>(document: unknown, schemaOrOptions?: object): T {
  return runSync(operationOf<T>(document, schemaOrOptions));
}

function operationOf<T>(document: unknown, given: object | undefined | null): Operation<T> {
  if (given === undefined || given === null) return parsedOperation(document, undefined);
  if (typeof given !== 'object' || !typesOf(given)) return parsedOperation(document, acceptOptions(given));
  const origin = originOfSchema(given);
  if (!origin) throw new TypeError('The schema must be one from getSchema, or built on one.');
  return schemaOperation(document, origin);
}
