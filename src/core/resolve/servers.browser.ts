// A browser has no Node servers to close.
export const isServer = (): boolean => false;
export const trackConnections = (): undefined => undefined;
