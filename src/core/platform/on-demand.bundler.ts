// A bundle has no `require`, so packages are imported outright.
import json5 from 'json5';

export { requirePeer } from './on-demand-peer.js';
export const requireJson5 = (): unknown => json5;
