// A bundle has no `require`, so these packages are imported outright.
import * as braces from 'brace-expansion';
import json5 from 'json5';
import picomatch from 'picomatch/posix';
import * as exportsReader from 'resolve.exports';

export { requirePeer } from './on-demand-peer.js';
export const requirePicomatch = (): unknown => picomatch;
export const requireBraces = (): unknown => braces;
export const requireExportsReader = (): unknown => exportsReader;
// eslint-disable-next-line @typescript-eslint/no-require-imports -- it requires Node's modules as soon as it is read
export const requireDotenv = (): unknown => require('dotenv');
export const requireJson5 = (): unknown => json5;
