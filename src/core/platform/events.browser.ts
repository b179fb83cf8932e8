import type { AsyncFlag } from './events.js';

// A browser's files are in memory, and send no events.
export const watchPaths = () => (): void => undefined;

/** Without Node's help, only what a callback does before its first `await` can be known for its own. */
export function createAsyncFlag(): AsyncFlag {
  let flag: unknown;
  return {
    run(given, callback) {
      flag = given;
      try {
        return callback();
      } finally {
        flag = undefined;
      }
    },
    getStore: () => flag,
    disable: () => undefined,
  };
}
