import { UNKNOWN_DATA } from '../../tags/fill/data-path.js';
import type { Fault } from '../../tags/vocabulary/fault.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import type { Term } from '../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../tags/vocabulary/work.js';
import { rootsOf } from '../core/load/roots.js';
import { openStream, type Entry, type Opener } from '../core/resolve/entry.js';
import type { Mode } from '../core/resolve/mode.js';
import type { Pass } from '../core/resolve/pass.js';
import type { Operation } from '../core/resolve/run.js';
import type { DryOptions, Path } from '../core/settings/options.js';
import { fileSettings } from '../core/settings/settings.js';

/** A question for a configuration that is answered without running any of the user's code. */
export interface DryRun<T> {
  /** Hooks into the pass, such as tracing. The pass is dry whatever this says. */
  readonly mode?: Mode;
  /** Default: each written document of the file. */
  readonly open?: Opener;
  /** Gets the root documents, with the overrides over them. */
  work(roots: Entry[], context: Context, pass: Pass): Work<T | undefined>;
  /** Gives the answer whether or not there were errors. Without it, errors are thrown and `work` gives the answer. */
  readonly conclude?: (pass: Pass) => T;
}

/** Without `data` in the options, every short-hand counts as a call whose result is unknown. */
export function dryOperation<T>(file: Path, options: DryOptions, run: DryRun<T>): Operation<T> {
  return {
    settings: fileSettings(file, { data: UNKNOWN_DATA, ...options }),
    mode: { ...run.mode, isDry: true },
    *work(pass, context) {
      return (yield* run.work(yield* rootsOf(run.open ?? openStream, pass, context), context, pass)) as T;
    },
    conclude: run.conclude,
  };
}

/** Evaluates terms as far as a dry pass can, so that their nodes can be read afterwards. */
export function* evaluateKnown(terms: readonly Term[], context: Context): Work<void> {
  yield* unlessUnknown(
    context.each(terms, (term, inner) => inner.value(term)),
    undefined,
  );
}

/** Whether an error only says that a variable, a required value or a secret file is missing on this machine. */
export const isOnlyMissing = ({ code, details }: Fault): boolean =>
  code === 'VARIABLE_NOT_FOUND' || code === 'VALUE_REQUIRED' || details.isOfSecret === true;
