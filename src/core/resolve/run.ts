import { Place } from '../../../tags/vocabulary/place.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Work } from '../../../tags/vocabulary/work.js';
import { ConfigError } from '../problems/config-error.js';
import type { Settings } from '../settings/settings.js';
import { CallGraph } from './call-graph.js';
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
    pass.calls.disposer.closeAtOnce();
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
    await until(pass.calls.disposer.close(signal?.aborted ? () => traceAgain(operation, pass) : undefined));
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

/** Does work in a second pass, which runs none of the user's code. Its errors and warnings are dropped. */
export function runDryPass(parent: Pass, mode: Mode, work: (pass: Pass, context: Context) => Work<unknown>): void {
  const pass = new Pass(parent.settings, { files: parent.mode.files, ...mode, isSync: true, isDry: true });
  pass.perform(new Place(rootScope(pass)), (context) => work(pass, context)).next();
}

/** Finds which call of an operation uses which, in a dry pass. `inspect` may go on to read more in that pass. */
export function traceCalls(
  operation: Operation<unknown>,
  mode: Mode,
  inspect?: (graph: CallGraph, context: Context) => Work<void>,
): CallGraph {
  const graph = new CallGraph();
  const pass = new Pass(operation.settings, { ...mode, ...graph.mode, isSync: true });
  const place = new Place(rootScope(pass));
  // Each step runs even if the one before has failed.
  pass.perform(place, (context) => operation.work(pass, context)).next();
  pass.perform(place, (context) => graph.complete(context)).next();
  if (inspect) pass.perform(place, (context) => inspect(graph, context)).next();
  return graph;
}

/** The call graph of a pass that has run, from the files that it read and the results that it recorded. */
export function traceAgain(operation: Operation<unknown>, pass: Pass): CallGraph {
  const { journal, parseCache } = pass.mode;
  return traceCalls(operation, { files: (settings) => pass.filesOf(settings), parseCache, replay: journal?.replay() });
}
