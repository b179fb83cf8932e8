import { UNKNOWN_DATA } from '../../tags/fill/data-path.js';
import type { Problem } from '../problems/config-error.js';
import { runAsync, type Operation } from '../resolve/drive.js';
import { enterStream } from '../resolve/entry.js';
import { acceptOptions } from '../settings/accept-options.js';
import type { Options, Path } from '../settings/options.js';
import { fileSettings } from '../settings/settings.js';

export interface CheckResult {
  /** Faults and warnings, in document order. */
  problems: Problem[];
  /** The absolute path of each file that was read. */
  files: string[];
}

/**
 * Finds all that can be known to be wrong without running any function, getter, module, tag, source or loader of
 * yours. What depends on one of those is unknown, not wrong. Data paths are checked if `data` is given.
 */
export async function check(file: Path, options?: Options): Promise<CheckResult> {
  return runAsync(checkOperation(file, acceptOptions(options)));
}

/** @internal */
export function checkOperation(file: Path, options: Options): Operation<CheckResult> {
  const settings = fileSettings(file, { data: UNKNOWN_DATA, ...options });
  return {
    settings,
    mode: { isDry: true },
    *work(pass, context) {
      const documents = enterStream(undefined, pass, true);
      return (yield* context.each(
        documents,
        ({ term }, inner) => inner.value(term),
        ({ place }) => place,
      )) as never;
    },
    conclude: (pass) => ({
      problems: pass.reporter.problems({ withWarnings: true }),
      files: [...pass.filesOf(settings).read],
    }),
  };
}
