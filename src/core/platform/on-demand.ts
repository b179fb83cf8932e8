// Packages that most loads never need. A synchronous function may be the first to ask for one, so they take `require`.
// Bundlers get on-demand.bundler.ts in this file's place.

/* eslint-disable @typescript-eslint/no-require-imports */

/** The js-yaml that the user installed. */
export const requirePeer = (): object => require('js-yaml') as object;

/** For the package's main file, webpack would give an ES module that has only a default export. */
export const requireJson5 = (): Json5 => ({ parse: require('json5/lib/parse') as Json5['parse'] });

export interface Json5 {
  parse(text: string): unknown;
}
