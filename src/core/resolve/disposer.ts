import { quote } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Closing } from '../settings/options.js';
import type { Pass } from './pass.js';

const { dispose, asyncDispose } = Symbol as { dispose?: symbol; asyncDispose?: symbol };

/** Something that a call made, and how to close it. `IF_DISPOSABLE` uses a dispose symbol, if the object has one. */
export interface Closable {
  readonly result: unknown;
  readonly closing: Closing | typeof IF_DISPOSABLE | undefined;
  readonly place: Place;
}

export const IF_DISPOSABLE = Symbol('if disposable');

/** Keeps what a load made, to close it if its owner will never get it. */
export class Disposer {
  /** Once the load has failed, what still arrives is closed as it comes. */
  isClosed = false;
  private readonly owned = new Map<unknown, Closable>();

  constructor(private readonly pass: Pass) {}

  own(made: Closable): void {
    const identity = identityOf(made);
    if (this.owned.has(identity) || this.pass.mode.callCache?.holds(made.result)) return;
    this.owned.set(identity, made);
    if (this.isClosed) void release(made, this.pass);
  }

  /** Latest first, as one may use an earlier one. Each step is a promise that never rejects. */
  *close(): Generator<Promise<void>> {
    this.isClosed = true;
    for (const made of [...this.owned.values()].reverse()) yield release(made, this.pass);
  }
}

/** Two calls that give one object have made one thing. Two that give one number have not. */
export const identityOf = (made: Closable): unknown => (made.result === Object(made.result) ? made.result : made);

/** Closes one thing. A failure is a warning of the pass that made it. */
export async function release({ result, closing, place }: Closable, pass: Pass): Promise<void> {
  if (result === null || result === undefined) return;
  try {
    if (typeof closing === 'function') return void (await closing(result));
    const holder = Object(result) as Record<string | symbol, (() => unknown) | undefined>;
    const names =
      typeof closing === 'string' ? [closing] : pass.isSync ? [dispose, asyncDispose] : [asyncDispose, dispose];
    const method = names.find((name) => name && typeof holder[name] === 'function');
    if (method) await holder[method]?.();
    else if (closing !== IF_DISPOSABLE)
      throw new Error(
        `it has no ${closing === true ? 'Symbol.asyncDispose or Symbol.dispose' : `method ${quote(closing as string)}`}.`,
      );
  } catch (error) {
    try {
      pass.warn('DISPOSE_FAILED', `Disposing of an instance failed: ${pass.reporter.describe(error)}`, place);
    } catch {
      // An `onWarning` that throws must not keep the rest open.
    }
  }
}
