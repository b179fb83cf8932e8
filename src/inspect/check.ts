import { UNKNOWN_DATA } from '../../tags/fill/data-path.js';
import { chosenPart, rootsOf } from '../core/load/roots.js';
import type { Problem } from '../core/problems/config-error.js';
import { openStream } from '../core/resolve/entry.js';
import { runAsync, type Operation } from '../core/resolve/run.js';
import { acceptOptions, BOOLEAN } from '../core/settings/accept-options.js';
import type { DryOptions, Path } from '../core/settings/options.js';
import { fileSettings } from '../core/settings/settings.js';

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
export async function check(file: Path, options?: DryOptions): Promise<CheckResult> {
  return runAsync(checkOperation(file, acceptOptions(options, { anyEnv: BOOLEAN })));
}

/** @internal */
export function checkOperation(file: Path, options: DryOptions): Operation<CheckResult> {
  const settings = fileSettings(file, { data: UNKNOWN_DATA, ...options });
  return {
    settings,
    mode: { isDry: true },
    *work(pass, context) {
      const documents = yield* rootsOf(openStream, pass, context);
      return (yield* context.each(
        documents,
        function* (entry, inner) {
          return yield* inner.value(yield* chosenPart(entry, settings, inner));
        },
        ({ place }) => place,
      )) as never;
    },
    conclude: (pass) => ({
      problems: pass.reporter.problems({ withWarnings: true }),
      files: [...pass.filesOf(settings).read],
    }),
  };
}
