// Packages that most loads never need. A synchronous function may be the first to ask for one, so they take `require`.
// Bundlers get on-demand.bundler.ts in this file's place.

/* eslint-disable @typescript-eslint/no-require-imports */

/** The js-yaml that the user installed. */
export const requirePeer = (): object => require('js-yaml') as object;

export const requireJson5 = (): Json5 => require('json5') as Json5;

export interface Json5 {
  parse(text: string): unknown;
}
