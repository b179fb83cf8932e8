// A bundle has no `require`, so these packages are imported outright.
import * as braces from 'brace-expansion';
import json5 from 'json5';

export { requirePeer } from './on-demand-peer.js';
export const requireBraces = (): unknown => braces;
export const requireJson5 = (): unknown => json5;
