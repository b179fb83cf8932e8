export { requirePeer } from './on-demand-peer.js';

/** json5 would add 30 kB to every page, for a format that few pages read. */
export const requireJson5 = (): unknown => ({
  parse(): never {
    throw new SyntaxError('A browser reads only strict JSON. For comments or JSON5, give JSON5.parse in "loaders"');
  },
});
