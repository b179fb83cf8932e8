import type { Context } from '../../tags/vocabulary/tag.js';
import { unlessUnknown, type Work } from '../../tags/vocabulary/work.js';
import { chosenPart } from '../core/load/roots.js';
import type { Problem } from '../core/problems/config-error.js';
import type { Entry } from '../core/resolve/entry.js';
import type { Pass } from '../core/resolve/pass.js';
import { runAsync, type Operation } from '../core/resolve/run.js';
import { acceptOptions, BOOLEAN } from '../core/settings/accept-options.js';
import type { DryOptions, Path } from '../core/settings/options.js';
import { LayerCheck } from '../layer-check/layer-check.js';
import { dryOperation } from './dry-run.js';

export interface CheckResult {
  /** Errors and warnings, in document order. */
  problems: Problem[];
  /** The absolute path of each file that was read. */
  files: string[];
}

/**
 * Finds all that can be known to be wrong without running any function, getter, module, tag, source or loader of
 * yours. What depends on one of those is unknown, not wrong. Data paths are checked if `data` is given. Each layer
 * is compared with the layers under it, for misspelt keys and values of another kind.
 */
export async function check(file: Path, options?: DryOptions): Promise<CheckResult> {
  return runAsync(checkOperation(file, acceptOptions(options, { anyEnv: BOOLEAN })));
}

/** @internal */
export function checkOperation(file: Path, options: DryOptions): Operation<CheckResult> {
  const layerCheck = new LayerCheck();
  let files: string[] | undefined;
  const filesRead = (pass: Pass): string[] => [...pass.filesOf(pass.settings).read];
  return dryOperation(file, options, {
    mode: layerCheck.mode,
    *work(roots, context, pass) {
      function* evaluate(root: Entry, inner: Context): Work {
        return yield* inner.value(yield* chosenPart(root, pass.settings, inner));
      }
      yield* unlessUnknown(
        context.each(roots, evaluate, ({ place }) => place),
        undefined,
      );
      // The comparison may read an import that a later layer replaces, which is no part of the configuration.
      files = filesRead(pass);
      yield* layerCheck.compare(pass, context);
      return undefined;
    },
    conclude: (pass) => ({
      problems: pass.reporter.problems({ withWarnings: true }),
      files: files ?? filesRead(pass),
    }),
  });
}
