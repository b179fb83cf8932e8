import * as peer from 'js-yaml';

/** The js-yaml that the user installed. It has a file of its own, so that a bundler can leave it out. */
export const requirePeer = (): object => peer;
