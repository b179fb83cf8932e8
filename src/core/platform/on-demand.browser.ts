// A browser has no `require`, so these packages are imported outright.
import * as braces from 'brace-expansion';
import picomatch from 'picomatch/posix';
import * as exportsReader from 'resolve.exports';

export { requirePeer } from './on-demand-peer.js';
export const requirePicomatch = (): unknown => picomatch;
export const requireBraces = (): unknown => braces;
export const requireExportsReader = (): unknown => exportsReader;

export function requireDotenv(): never {
  throw new TypeError('The option "dotenv" needs Node, as its parser does. Give the values in the option "env".');
}

/** json5 would add 30 kB to every page, for a format that few pages read. */
export const requireJson5 = (): unknown => ({
  parse(): never {
    throw new SyntaxError('A browser reads only strict JSON. For comments or JSON5, give JSON5.parse in "loaders"');
  },
});
