import { ChangedCall } from '../../tags/fill/call-in.js';
import { missIn, splitPath } from '../../tags/keys/key-path.js';
import { argumentsOf } from '../../tags/merge/reach.js';
import { SKIPPED } from '../../tags/vocabulary/fault.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { ABSENT, type Term } from '../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../tags/vocabulary/work.js';
import { noSuchKey } from '../core/load/roots.js';
import { enterDocument } from '../core/resolve/entry.js';
import { runAsync, type Operation } from '../core/resolve/run.js';
import { acceptOptions, BOOLEAN } from '../core/settings/accept-options.js';
import type { Path } from '../core/settings/options.js';
import type { DisplayOptions } from './display-options.js';
import { Display } from './display.js';
import { dryOperation } from './dry-run.js';
import { History } from './history.js';
import type { Step } from './step.js';

export interface Explanation {
  /** The value, with each call shown as it was written. `undefined` if `!reset` removed the key. */
  value: unknown;
  /** First the line that set it, then the imports and variables behind that, then earlier layers, latest first. */
  steps: Step[];
}

/** Says where the value at a key path came from. Like `check`, it runs none of your code. */
export async function explain(file: Path, keyPath: string, options?: DisplayOptions): Promise<Explanation> {
  if (typeof keyPath !== 'string') throw new TypeError('The key path must be a string, such as "db.host".');
  return runAsync(explainOperation(file, keyPath, acceptOptions(options, { reveal: BOOLEAN, anyEnv: BOOLEAN })));
}

/** @internal */
export function explainOperation(file: Path, keyPath: string, options: DisplayOptions): Operation<Explanation> {
  return dryOperation(file, options, {
    mode: { isTraced: true },
    open: (pass) => [enterDocument(undefined, pass)],
    *work([root], context, pass) {
      const { settings } = pass;
      const display = new Display(options.reveal ? undefined : pass.secrets);
      const history = new History(root.term, pass.locator, display, pass.dotenvOf(settings));
      const keys = [settings.key, keyPath].flatMap((path) => (path ? splitPath(path, settings.limits) : []));
      yield* descend(history, keys, context);
      yield* unlessUnknown(context.value(history.term), undefined);
      return { value: display.valueOf(history), steps: history.steps() };
    },
  });
}

/**
 * Follows a key path. It stops at a call, whose result is unknown, unless the key is in an argument that a `!patch` or
 * an override changed.
 *
 * @internal
 */
export function* descend(history: History, keys: readonly string[], context: Context): Work<void> {
  for (let from = 0, end = 1; from < keys.length; end++) {
    if (end > keys.length)
      throw noSuchKey(keys.join('.'), missIn(yield* context.open(history.term), keys, from, context), context.place);
    const key = keys.slice(from, end).join('.');
    let child = yield* unlessUnknown(inChangedArgument(history.term, key, context), ABSENT);
    if (child === ABSENT) {
      // `child` answers for a mapping's own key without doing its `<<` merge. `open` does it, so the history has every layer.
      yield* unlessUnknown(context.open(history.term), undefined);
      child = yield* unlessUnknown(context.child(history.term, key), SKIPPED);
    }
    if (child === SKIPPED) return;
    if (child === ABSENT) continue;
    history.enter(key, child);
    from = end;
  }
}

function* inChangedArgument(term: Term, key: string, context: Context): Work<Term> {
  const target = yield* context.layer(term);
  if (!(target instanceof ChangedCall)) return ABSENT;
  const { args, first } = yield* argumentsOf(target.call, context);
  return yield* context.child(first < 0 ? target.call.parameters : args[first], key);
}
