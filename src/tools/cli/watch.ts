import { Inventory } from '../../live/inventory.js';
import { Rebuilder } from '../../live/rebuilder.js';
import { Watcher } from '../../live/watcher.js';
import { workspaceOn } from '../project/workspace.js';
import type { Operation } from '../../core/resolve/drive.js';
import type { DryOptions } from '../../core/settings/options.js';
import type { Invocation } from './arguments.js';
import { fail, perform } from './perform.js';

/** Does a command again whenever its files change, whatever comes of it, until the process is told to stop. */
export async function keepPerforming(invocation: Invocation, options: DryOptions): Promise<number> {
  const rebuilder = new Rebuilder<unknown>();
  const report = (error: unknown): Promise<number> => fail(error, invocation.flags);
  let wake: (inventory?: Inventory) => void = () => undefined;
  let isStopped = false;
  const watcher = new Watcher(
    undefined,
    (inventory) => wake(inventory),
    (error) => void report(error),
  );
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => ((isStopped = true), wake()));

  for (let next: Inventory | undefined = new Inventory(); next;) {
    const inventory: Inventory = next;
    const load = async <T>(operation: Operation<T>): Promise<T> => {
      const { value, finish } = await rebuilder.rebuild(operation, inventory);
      await finish();
      return value as T;
    };
    const workspace = workspaceOn({}, (settings) => inventory.filesOf(settings));
    await perform(invocation, { options, workspace, load, isWatching: true }).catch(report);
    watcher.watch(inventory);
    next = isStopped ? undefined : await new Promise((resolve) => (wake = resolve));
  }
  watcher.stop();
  await rebuilder.close();
  return 0;
}
