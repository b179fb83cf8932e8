import { Fault, SKIPPED } from '../../tags/vocabulary/fault.js';
import type { CallResult } from '../../tags/vocabulary/tag.js';
import { Done, type Work } from '../../tags/vocabulary/work.js';
import type { Secrets } from '../problems/secrets.js';
import { Disposer } from './disposer.js';

interface Conditions {
  readonly isSync: boolean;
  /** Whether the user's code may be started now. */
  readonly mayStart: () => boolean;
  readonly isAborted: () => boolean;
  readonly secrets: Secrets;
}

/** The one door through which a load runs code that is not ours. */
export class Calls {
  readonly disposer = new Disposer();
  /** Set as soon as a call has failed, even before its future hears of it. */
  hasFailed = false;

  constructor(private readonly conditions: Conditions) {}

  attempt(what: string, run: () => unknown): unknown {
    if (this.hasFailed || !this.conditions.mayStart()) throw SKIPPED;
    try {
      return run();
    } catch (cause) {
      throw this.failure(what, cause);
    }
  }

  call(what: string, run: () => unknown, kind: CallResult = 'returned'): Work {
    const result = this.attempt(what, run);
    const promise = asPromise(result);
    if (promise) return this.await(what, promise, kind);
    if (kind === 'constructed') this.disposer.own(result);
    return new Done(this.concealed(result, kind));
  }

  /** A function may hand on a secret. The instances that it makes are too large to search for more. */
  private concealed(result: unknown, kind: CallResult): unknown {
    if (kind === 'borrowed' && typeof result !== 'string') return result;
    return this.conditions.secrets.add(result, kind === 'fetched' ? 'given' : 'value');
  }

  private *await(what: string, promise: Promise<unknown>, kind: CallResult): Work {
    let result: unknown;
    let fault: Fault | undefined;
    // Both handlers go on at once, so that no rejection is unhandled whatever becomes of the load.
    const settled = promise.then(
      (value) => {
        result = value;
        // What a function returns may be shared. Only an abort says that nobody wants what is still to come.
        const isUnwanted = kind !== 'borrowed' && this.disposer.isClosed && this.conditions.isAborted();
        if (kind === 'constructed' || isUnwanted) this.disposer.own(value);
      },
      (cause: unknown) => void (fault = this.failure(what, cause)),
    );
    if (this.conditions.isSync) {
      this.hasFailed = true;
      throw new Fault('ASYNC_IN_SYNC', `${what} gave a promise. Use the asynchronous function to wait for it.`);
    }
    yield settled;
    if (fault) throw fault;
    return this.concealed(result, kind);
  }

  private failure(what: string, cause: unknown): Fault {
    this.hasFailed = true;
    return new Fault('CALL_FAILED', `${what} failed`, { cause });
  }
}

/** A result as a promise, if it is one. Asking a proxy for `then` may throw, and then it is none. */
function asPromise(value: unknown): Promise<unknown> | undefined {
  if ((typeof value !== 'object' && typeof value !== 'function') || value === null) return undefined;
  try {
    return typeof (value as { then?: unknown }).then === 'function' ? Promise.resolve(value) : undefined;
  } catch {
    return undefined;
  }
}
