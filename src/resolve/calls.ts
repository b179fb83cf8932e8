import { Fault, quote, SKIPPED } from '../../tags/vocabulary/fault.js';
import type { Place } from '../../tags/vocabulary/place.js';
import type { CallResult, Recipe } from '../../tags/vocabulary/tag.js';
import { ABSENT } from '../../tags/vocabulary/term.js';
import { Done, type Work } from '../../tags/vocabulary/work.js';
import type { Secrets } from '../problems/secrets.js';
import { Disposer } from './disposer.js';
import type { Mode } from './pass.js';

interface Conditions {
  readonly mode: Mode;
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

  attempt(what: string, run: () => unknown, place: Place): unknown {
    const { journal, replay } = this.conditions.mode;
    const known = replay ? replay(what, 'returned', place) : ABSENT;
    const result = known === ABSENT ? this.start(what, run) : known;
    journal?.note(what, 'returned', place, result);
    return result;
  }

  make(recipe: Recipe, run: () => unknown, place: Place): Work {
    if (recipe.how.startsWith('partial')) return new Done(run());
    return this.call(quote(recipe.path), run, place, recipe.how === 'new' ? 'constructed' : 'returned');
  }

  call(what: string, run: () => unknown, place: Place, kind: CallResult = 'returned'): Work {
    const { journal, replay } = this.conditions.mode;
    const known = replay ? replay(what, kind, place) : ABSENT;
    const result = known === ABSENT ? this.start(what, run) : known;
    const promise = asPromise(result);
    if (promise) return this.await(what, promise, place, kind);
    if (kind === 'constructed') this.disposer.own(result);
    journal?.note(what, kind, place, result);
    return new Done(this.concealed(result, kind));
  }

  private start(what: string, run: () => unknown): unknown {
    if (this.hasFailed || !this.conditions.mayStart()) throw SKIPPED;
    try {
      return run();
    } catch (cause) {
      throw this.failure(what, cause);
    }
  }

  /** A function may hand on a secret. The instances that it makes are too large to search for more. */
  private concealed(result: unknown, kind: CallResult): unknown {
    if (isLent(kind) && typeof result !== 'string') return result;
    return this.conditions.secrets.add(result, kind === 'fetched' ? 'given' : 'value');
  }

  private *await(what: string, promise: Promise<unknown>, place: Place, kind: CallResult): Work {
    let result: unknown;
    let fault: Fault | undefined;
    // Both handlers go on at once, so that no rejection is unhandled whatever becomes of the load.
    const settled = promise.then(
      (value) => {
        result = value;
        // What a function returns may be shared. Only an abort says that nobody wants what is still to come.
        const isUnwanted = !isLent(kind) && this.disposer.isClosed && this.conditions.isAborted();
        if (kind === 'constructed' || isUnwanted) this.disposer.own(value);
      },
      (cause: unknown) => void (fault = this.failure(what, cause)),
    );
    if (this.conditions.mode.isSync) {
      this.hasFailed = true;
      throw new Fault('ASYNC_IN_SYNC', `${what} gave a promise. Use the asynchronous function to wait for it.`);
    }
    yield settled;
    if (fault) throw fault;
    this.conditions.mode.journal?.note(what, kind, place, result);
    return this.concealed(result, kind);
  }

  private failure(what: string, cause: unknown): Fault {
    this.hasFailed = true;
    return new Fault('CALL_FAILED', `${what} failed`, { cause });
  }
}

const isLent = (kind: CallResult): boolean => kind === 'borrowed' || kind === 'verdict';

/** A result as a promise, if it is one. Asking a proxy for `then` may throw, and then it is none. */
function asPromise(value: unknown): Promise<unknown> | undefined {
  if ((typeof value !== 'object' && typeof value !== 'function') || value === null) return undefined;
  try {
    return typeof (value as { then?: unknown }).then === 'function' ? Promise.resolve(value) : undefined;
  } catch {
    return undefined;
  }
}
