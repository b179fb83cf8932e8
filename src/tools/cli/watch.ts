import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions } from '../../core/settings/options.js';
import { ReadLog } from '../../live/read-log.js';
import { Rebuilder } from '../../live/rebuilder.js';
import { Watcher } from '../../live/watcher.js';
import { workspaceOn } from '../project/workspace.js';
import type { Invocation } from './arguments.js';
import { fail, runCommand } from './run-command.js';

/** Does a command again whenever its files change, even after an error, until the process is told to stop. */
export async function runOnEachChange(invocation: Invocation, options: DryOptions): Promise<number> {
  const rebuilder = new Rebuilder<unknown>();
  const report = (error: unknown): Promise<number> => fail(error, invocation.flags);
  let wake: (log?: ReadLog) => void = () => undefined;
  let isStopped = false;
  const watcher = new Watcher(
    undefined,
    (log) => wake(log),
    (error) => void report(error),
  );
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => ((isStopped = true), wake()));

  for (let next: ReadLog | undefined = new ReadLog(); next;) {
    const log: ReadLog = next;
    const load = async <T>(operation: Operation<T>): Promise<T> => (await rebuilder.rebuild(operation, log)).value as T;
    const workspace = workspaceOn({}, (settings) => log.filesOf(settings));
    await runCommand(invocation, { options, workspace, load, isWatching: true }).catch(report);
    watcher.watch(log);
    next = isStopped ? undefined : await new Promise((resolve) => (wake = resolve));
  }
  watcher.stop();
  await rebuilder.close();
  return 0;
}
