import type { AsyncContext } from './events.js';

// A browser's files are in memory, and send no events.
export const watchPaths = () => (): void => undefined;

/** A browser cannot tell which code a callback started, so all code gets the value while the callback is waited for. */
export function createAsyncContext<T>(): AsyncContext<T> {
  let current: T | undefined;
  return {
    run(value, callback) {
      current = value;
      return callback();
    },
    getStore: () => current,
    disable: () => (current = undefined),
  };
}
