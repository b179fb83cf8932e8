import type { Trail } from './events.js';

// A browser's files are in memory, and send no events.
export const watchPaths = () => (): void => undefined;

/** Without Node's help, only what a callback does before its first `await` can be known for its own. */
export function createTrail(): Trail {
  let mark: unknown;
  return {
    run(given, callback) {
      mark = given;
      try {
        return callback();
      } finally {
        mark = undefined;
      }
    },
    getStore: () => mark,
    disable: () => undefined,
  };
}
