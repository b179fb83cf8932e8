import { isMapping } from '../../tags/keys/mapping.js';
import { workingFolder } from '../core/platform/paths.js';
import { acceptBy, acceptOptions, BOOLEAN, FUNCTION, STRING_LIST, type Rule } from '../core/settings/accept-options.js';
import { absolute } from '../core/settings/locate.js';
import type { Path } from '../core/settings/options.js';
import type { OpenConfig, OpenOptions } from './open-options.js';
import { Session } from './session.js';

const OWN_RULES: Record<string, Rule> = {
  exclusive: STRING_LIST,
  watch: [
    'true, false or { poll: milliseconds, retry: true }',
    (value) => typeof value === 'boolean' || isMapping(value),
  ],
  verify: FUNCTION,
  onChange: FUNCTION,
  onError: FUNCTION,
};

const WATCH_RULES: Record<string, Rule> = {
  poll: ['a number of milliseconds above 0', (value) => Number.isFinite(value) && Number(value) > 0],
  retry: BOOLEAN,
};

export async function open<T>(file: Path, given: OpenOptions<T> | undefined): Promise<OpenConfig<T>> {
  const { signal, ...options } = acceptOptions(given, OWN_RULES);
  if (isMapping(options.watch)) acceptBy(options.watch, WATCH_RULES, 'watch.');
  // The program may change its working folder later.
  const { cwd = workingFolder() || undefined, root } = options;
  const pinned = {
    ...options,
    cwd: cwd && absolute(cwd),
    root: root && [root].flat().map((folder) => absolute(folder)),
  };
  const session = new Session(file, pinned);
  await session.start(signal);

  const close = (): Promise<void> => session.close();
  const { asyncDispose = Symbol.for('Symbol.asyncDispose') } = Symbol as { asyncDispose?: symbol };
  return {
    get value() {
      return session.rebuilder.value;
    },
    reload(reloadOptions) {
      try {
        // An async function would await the promise, which inside onChange must be left to the caller.
        return session.reload(
          (acceptBy(reloadOptions, { refresh: STRING_LIST }, '') as { refresh?: string[] }).refresh,
        );
      } catch (error) {
        return Promise.reject(error as Error);
      }
    },
    close,
    [asyncDispose]: close,
  } as OpenConfig<T>;
}
