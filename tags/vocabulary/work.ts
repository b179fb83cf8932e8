import { SKIPPED } from './fault.js';
import type { Place } from './place.js';

/**
 * Evaluation is written as generators, so that one piece of code serves the synchronous and the asynchronous
 * functions, and a long chain of references needs no stack. Tags only ever `yield*` what the context gives them.
 */
export interface Work<T = unknown> extends Iterator<Wait, T, void> {
  [Symbol.iterator](): Work<T>;
}

/** What work can pause for. A tentative wait is given up if it turns out to close a loop, and `idle` is when nothing else can go on. */
export type Wait = readonly Future[] | { readonly tentative: Future } | Promise<void> | 'idle';

/** Work that runs at most once, and its result. */
export class Future<T = unknown> {
  state: 'new' | 'active' | 'parked' | 'done' | 'failed' = 'new';
  value: T | undefined = undefined;
  /** The futures that this one waits for, how many of them were looked at, and how many of those are unsettled. */
  needs: readonly Future[] | undefined = undefined;
  cursor = 0;
  pending = 0;
  /** How many of `needs`, from the first, a search for a loop has found settled. */
  passed = 0;
  isTentative = false;
  waiters: Future[] | undefined = undefined;

  /** Made only when the future starts. A large mapping has thousands of futures waiting their turn. */
  work: Work<T> | undefined = undefined;

  constructor(
    readonly place: Place,
    public begin: (() => Work<T>) | undefined,
  ) {}

  get isSettled(): boolean {
    return this.state === 'done' || this.state === 'failed';
  }

  result(): T {
    if (this.state !== 'done') throw SKIPPED;
    return this.value as T;
  }
}

/** Work that is done already. Most calls never wait, and this costs far less than a generator. */
export class Done<T> implements Work<T> {
  readonly done = true;

  constructor(readonly value: T) {}

  next(): this {
    return this;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** The result of work, or another if it is skipped. */
export function* unlessUnknown<T, U>(work: Work<T>, otherwise: U): Work<T | U> {
  try {
    return yield* work;
  } catch (error) {
    if (error === SKIPPED) return otherwise;
    throw error;
  }
}
