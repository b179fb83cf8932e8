// A browser has no `require`, so these packages are bundled outright.
import * as braces from 'brace-expansion';
import * as peer from 'js-yaml';
import picomatch from 'picomatch/posix';
import * as exportsReader from 'resolve.exports';

export const requirePeer = (): object => peer;
export const requirePicomatch = (): unknown => picomatch;
export const requireBraces = (): unknown => braces;
export const requireExportsReader = (): unknown => exportsReader;

export function requireDotenv(): never {
  throw new TypeError('The option "dotenv" needs Node, as its parser does. Give the values in the option "env".');
}
