import { Fault, quote, SKIPPED } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import { isPartial, type CallResult, type PreparedCall } from '../../../tags/vocabulary/tag.js';
import { ABSENT } from '../../../tags/vocabulary/term.js';
import { Done, type Work } from '../../../tags/vocabulary/work.js';
import type { Closing } from '../settings/options.js';
import { ByDataPath } from './by-data-path.js';
import { Disposer, IF_DISPOSABLE, type Closable } from './disposer.js';
import type { Pass } from './pass.js';
import { TimedWait } from './waiting.js';

/** Runs the user's code for a load: functions and classes of the data map, tags, sources, loaders and getters. */
export class Calls {
  readonly disposer: Disposer;
  /** Set as soon as a call has failed, so that no other call starts before the scheduler learns of the error. */
  hasFailed = false;
  private readonly closings: ByDataPath<Closing> | undefined;

  constructor(private readonly pass: Pass) {
    const { settings, isDry } = pass;
    this.disposer = new Disposer(pass);
    this.closings =
      settings.dispose && !isDry ? new ByDataPath('dispose', Object.entries(settings.dispose), settings) : undefined;
  }

  get mayStart(): boolean {
    return !this.hasFailed && this.pass.mayStart();
  }

  closingOf(prepared: PreparedCall): Closable['closing'] {
    if (isPartial(prepared)) return undefined;
    return this.closings?.get(prepared) ?? (prepared.how === 'new' ? IF_DISPOSABLE : undefined);
  }

  attempt(what: string, run: () => unknown, place: Place): unknown {
    const result = this.start(what, run, place, 'returned');
    this.pass.mode.journal?.note(what, 'returned', place, result);
    return result;
  }

  make(prepared: PreparedCall, run: () => unknown, place: Place, closing = this.closingOf(prepared)): Work {
    if (isPartial(prepared)) return new Done(run());
    return this.call(quote(prepared.path), run, place, 'returned', closing);
  }

  call(
    what: string,
    run: () => unknown,
    place: Place,
    kind: CallResult = 'returned',
    closing?: Closable['closing'],
  ): Work {
    const result = this.start(what, run, place, kind);
    const promise = asPromise(result);
    if (promise) return this.await(what, promise, place, kind, closing);
    if (closing) this.disposer.own({ result, closing, place });
    return new Done(this.accept(what, result, place, kind));
  }

  /** Records a result, and masks it in messages. Instances that a function returns are too large to search for secrets. */
  accept(what: string, result: unknown, place: Place, kind: CallResult = 'returned'): unknown {
    this.pass.mode.journal?.note(what, kind, place, result);
    if (isConfigurationOrValidation(kind) && typeof result !== 'string') return result;
    return this.pass.secrets.add(result, kind === 'tag or source' ? 'given' : 'value');
  }

  private start(what: string, run: () => unknown, place: Place, kind: CallResult): unknown {
    const { replay } = this.pass.mode;
    const known = replay ? replay(what, kind, place) : ABSENT;
    if (known !== ABSENT) return known;
    if (!this.mayStart) throw SKIPPED;
    try {
      return run();
    } catch (cause) {
      throw this.failure(what, cause);
    }
  }

  private *await(
    what: string,
    promise: Promise<unknown>,
    place: Place,
    kind: CallResult,
    closing: Closable['closing'],
  ): Work {
    const { pass, disposer } = this;
    let result: unknown;
    let fault: Fault | undefined;
    let wait: TimedWait | undefined = undefined;
    // Both handlers are attached now, so that the rejection is handled even if the load ends first.
    const settled = promise.then(
      (value) => {
        result = value;
        // What a function returns may be shared. Only an abort or a timeout says that nobody wants a late result.
        const isLate = wait?.timeoutText !== undefined || (disposer.isClosed && pass.settings.signal?.aborted);
        if (closing ?? (isLate && !isConfigurationOrValidation(kind)))
          disposer.own({ result, closing: closing ?? IF_DISPOSABLE, place });
      },
      (cause: unknown) => void (fault = this.failure(what, cause)),
    );
    if (pass.isSync) {
      this.hasFailed = true;
      throw new Fault('ASYNC_IN_SYNC', `${what} gave a promise. Use the asynchronous function to wait for it.`);
    }

    const warn = (text: string): void => pass.warn('STILL_WAITING', text, place);
    wait = new TimedWait(settled, { timeout: pass.settings.timeout, what, warn });
    disposer.noteRunning({ place, wait, takesValues: kind !== 'configuration' });
    yield wait.ended;
    if (wait.timeoutText !== undefined) {
      this.hasFailed = true;
      throw new Fault('TIMEOUT', wait.timeoutText);
    }
    if (fault) throw fault;
    return this.accept(what, result, place, kind);
  }

  private failure(what: string, cause: unknown): Fault {
    this.hasFailed = true;
    return new Fault('CALL_FAILED', `${what} failed`, { cause });
  }
}

const isConfigurationOrValidation = (kind: CallResult): boolean => kind === 'configuration' || kind === 'validation';

/** A result as a promise, if it has `then`. A proxy that throws when `then` is read is not a promise. */
function asPromise(value: unknown): Promise<unknown> | undefined {
  if ((typeof value !== 'object' && typeof value !== 'function') || value === null) return undefined;
  try {
    return typeof (value as { then?: unknown }).then === 'function' ? Promise.resolve(value) : undefined;
  } catch {
    return undefined;
  }
}
