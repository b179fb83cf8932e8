import { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { ConfigError } from '../problems/config-error.js';
import type { Settings } from '../settings/settings.js';
import { rootScope } from './entry.js';
import type { Mode } from './mode.js';
import { Pass } from './pass.js';

/** What a public function does, written once for both `runSync` and `runAsync`. */
export interface Operation<T> {
  readonly settings: Settings;
  readonly mode?: Mode;
  work(pass: Pass, context: Context): Work<T>;
  /** Gives the result even if there were errors. Without `conclude`, the errors are thrown. */
  readonly conclude?: ((pass: Pass) => T) | undefined;
}

/** An operation's steps between waits. */
type Steps<T> = Generator<Promise<void>, T, void>;

function* stepsOf<T>(operation: Operation<T>, pass: Pass): Steps<T> {
  const future = yield* pass.perform(new Place(rootScope(pass)), (context) => operation.work(pass, context));
  if (operation.conclude) return operation.conclude(pass);
  if (pass.reporter.hasFaults) throw new ConfigError(pass.reporter.problems());
  return future.result();
}

export function runSync<T>(operation: Operation<T>): T {
  const { signal } = operation.settings;
  const pass = new Pass(operation.settings, { ...operation.mode, isSync: true });
  try {
    signal?.throwIfAborted();
    // It never waits: in this mode a promise is the error ASYNC_IN_SYNC.
    const result = stepsOf(operation, pass).next().value as T;
    signal?.throwIfAborted();
    return result;
  } catch (error) {
    for (const started of pass.calls.disposer.close()) void started;
    throw signal?.aborted ? signal.reason : error;
  }
}

export async function runAsync<T>(operation: Operation<T>): Promise<T> {
  const { signal } = operation.settings;
  const pass = new Pass(operation.settings, operation.mode ?? {});
  const steps = stepsOf(operation, pass);
  let interrupt = (): void => undefined;
  const onAbort = (): void => interrupt();
  const until = (wait: Promise<void>): Promise<void> =>
    new Promise((resolve) => {
      interrupt = resolve;
      if (signal?.aborted) resolve();
      else void wait.then(resolve);
    });

  signal?.addEventListener('abort', onAbort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const step = steps.next();
      signal?.throwIfAborted();
      if (step.done) return step.value;
      await until(step.value);
    }
  } catch (error) {
    // After an error the load waits for the closing, so that the caller may simply exit. After an abort it does not.
    await until(inTurn(pass.calls.disposer.close()));
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

async function inTurn(steps: Iterable<Promise<void>>): Promise<void> {
  for (const step of steps) await step;
}

/** Does work in a second pass, which runs none of the user's code. Its errors and warnings are dropped. */
export function runDryPass(parent: Pass, mode: Mode, work: (pass: Pass, context: Context) => Work<unknown>): void {
  const pass = new Pass(parent.settings, { files: parent.mode.files, ...mode, isSync: true, isDry: true });
  pass.perform(new Place(rootScope(pass)), (context) => work(pass, context)).next();
}
