import type * as Dotenv from 'dotenv';
import type { Entries } from '../../../tags/keys/mapping.js';
import { requireDotenv } from '../platform/on-demand.js';
import type { ConfinedFiles } from './files.js';

/** An environment with .env files under it. Later files win, and missing ones are skipped. */
export function withDotenv(env: Readonly<Entries>, paths: readonly string[], files: ConfinedFiles): Entries {
  const all: Entries = {};
  for (const text of paths.map((path) => files.givenText(path))) {
    if (text) Object.assign(all, (requireDotenv() as typeof Dotenv).parse(text));
  }
  for (const [name, own] of Object.entries(Object.getOwnPropertyDescriptors(env))) {
    if (own.get ?? own.value !== undefined) Object.defineProperty(all, name, own);
  }
  return all;
}
