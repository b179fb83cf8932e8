import { memberNames } from '../../../tags/keys/member.js';
import { didYouMean } from '../../../tags/keys/suggest.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import { IF_DISPOSABLE, type Closable } from './disposer.js';
import type { Pass } from './pass.js';
import { isServer, trackConnections } from './servers.js';
import { TimedWait, warnSafely } from './waiting.js';

const { dispose, asyncDispose } = Symbol as { dispose?: symbol; asyncDispose?: symbol };

/** Closes one object. It never rejects: a failure or a timeout is a warning of the pass that made the object. */
export async function release(made: Closable, pass: Pass): Promise<void> {
  const { result, place } = made;
  const warnOfFailure = (text: string): void => pass.warn('DISPOSE_FAILED', text, place);
  try {
    const close = disposerOf(made, pass.isSync);
    if (!close) return;
    const connections = isServer(result) ? trackConnections(result) : undefined;
    // A function of the user's says for itself what to wait for.
    const waits = typeof made.closing !== 'function';
    const closed = Promise.resolve(connections ? connections.closeWith(close, waits) : close());
    const wait = new TimedWait(closed, {
      timeout: pass.settings.timeout,
      what: 'Closing this object',
      keepsAlive: !pass.isSync && !pass.settings.signal?.aborted,
      warn: (text) => pass.warn('STILL_WAITING', text, place),
    });
    await wait.ended;
    if (wait.timeoutText === undefined) return void (await closed);
    connections?.destroyAll();
    warnSafely(warnOfFailure, wait.timeoutText);
  } catch (error) {
    warnSafely(warnOfFailure, `Disposing of an instance failed: ${pass.reporter.describe(error)}`);
  }
}

/** Warns at once if `dispose` names a method that a new object lacks. At shutdown, that would be too late. */
export function warnIfMethodIsMissing({ result, closing, place }: Closable, pass: Pass): void {
  if (typeof closing !== 'string' || result !== Object(result) || mayHaveMethod(result as object, closing)) return;
  const text = `This object has no method ${quote(closing)}, so it cannot be closed.`;
  const names = memberNames(result).filter((name) => !pass.secrets.hides(name));
  warnSafely((words) => pass.warn('DISPOSE_FAILED', words, place), text + didYouMean(closing, names));
}

function mayHaveMethod(holder: object, name: string): boolean {
  try {
    return typeof Reflect.get(holder, name) === 'function';
  } catch {
    // A proxy or a getter has thrown. Closing will tell.
    return true;
  }
}

/** The function that closes an object, or `undefined` if there is nothing to close. */
function disposerOf({ result, closing }: Closable, isSync: boolean): (() => unknown) | undefined {
  if (result === null || result === undefined) return undefined;
  if (typeof closing === 'function') return () => closing(result);

  const holder = Object(result) as Record<string | symbol, (() => unknown) | undefined>;
  const symbols = isSync ? [dispose, asyncDispose] : [asyncDispose, dispose];
  const names = typeof closing === 'string' ? [closing] : symbols;
  const method = names.find((name) => name && typeof holder[name] === 'function');
  if (method) return () => holder[method]?.();
  if (closing === IF_DISPOSABLE) return undefined;
  const wanted = typeof closing === 'string' ? `method ${quote(closing)}` : 'Symbol.asyncDispose or Symbol.dispose';
  throw new Error(`it has no ${wanted}.`);
}
