// Packages that most loads never need. A synchronous function may be the first to ask, so they take `require`.
// The ESM build imports this file's CommonJS form, which keeps the calls lazy and still lets a bundler follow them.

/* eslint-disable @typescript-eslint/no-require-imports */

/** The js-yaml that the user installed. */
export const requirePeer = (): object => require('js-yaml') as object;

export const requirePicomatch = (): unknown => require('picomatch/posix');

export const requireBraces = (): unknown => require('brace-expansion');

export const requireExportsReader = (): unknown => require('resolve.exports');
export const requireDotenv = (): unknown => require('dotenv');
