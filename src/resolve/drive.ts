import { Place } from '../../tags/vocabulary/place.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import type { Work } from '../../tags/vocabulary/work.js';
import { ConfigError } from '../problems/config-error.js';
import type { Settings } from '../settings/settings.js';
import { rootScope } from './entry.js';
import { Run, type Mode } from './pass.js';

/** What a public function does, written once for both drivers. */
export interface Job<T> {
  readonly settings: Settings;
  readonly mode?: Mode;
  work(run: Run, context: Context): Work<T>;
  /** Gives the result whether or not there were faults. Without it, they are thrown. */
  conclude?(run: Run): T;
}

/** A job's steps between waits. */
type Steps<T> = Generator<Promise<void>, T, void>;

function* stepsOf<T>(job: Job<T>, run: Run): Steps<T> {
  const task = yield* run.perform(new Place(rootScope(run)), (context) => job.work(run, context));
  if (job.conclude) return job.conclude(run);
  if (run.reporter.hasFaults) throw new ConfigError(run.reporter.problems());
  return task.result();
}

export function runSync<T>(job: Job<T>): T {
  const { signal } = job.settings;
  const run = new Run(job.settings, { ...job.mode, isSync: true });
  try {
    signal?.throwIfAborted();
    // It never waits: in this mode a promise is a fault.
    const result = stepsOf(job, run).next().value as T;
    signal?.throwIfAborted();
    return result;
  } catch (error) {
    for (const started of dispose(run)) void started;
    throw signal?.aborted ? signal.reason : error;
  }
}

export async function runAsync<T>(job: Job<T>): Promise<T> {
  const { signal } = job.settings;
  const run = new Run(job.settings, job.mode ?? {});
  const steps = stepsOf(job, run);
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
    // An abort does not wait for the disposal, but a fault does, so that the caller may simply exit.
    await until(inTurn(dispose(run)));
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

async function inTurn(steps: Iterable<Promise<void>>): Promise<void> {
  for (const step of steps) await step;
}

function dispose(run: Run): Iterable<Promise<void>> {
  return run.calls.disposer.close(run.isSync, (error) => {
    const message = `Disposing of an instance failed: ${run.reporter.describe(error)}`;
    run.warn('DISPOSE_FAILED', message, new Place(rootScope(run)));
  });
}
