import type { Place } from '../../../tags/vocabulary/place.js';
import type { Closing } from '../settings/options.js';
import type { CallGraph } from './call-graph.js';
import type { Pass } from './pass.js';
import { release, warnIfMethodIsMissing } from './release.js';
import type { TimedWait } from './waiting.js';

/** Something that a call made, and how to close it. `IF_DISPOSABLE` uses a dispose symbol, if the object has one. */
export interface Closable {
  readonly result: unknown;
  readonly closing: Closing | typeof IF_DISPOSABLE | undefined;
  readonly place: Place;
}

export const IF_DISPOSABLE = Symbol('if disposable');

/** A call whose promise has neither settled nor timed out. */
export interface RunningCall {
  readonly place: Place;
  readonly wait: TimedWait;
  /** A module or a loader is given nothing that the load made. */
  readonly takesValues: boolean;
}

/** Keeps what a load made, to close it if the load fails. */
export class Disposer {
  /** Set once the load has failed. A result that still arrives is then closed too. */
  private closing: Promise<void> | undefined;
  private readonly identities = new Set<unknown>();
  /** Earliest first. They are closed from the end, as a later object may use an earlier one. */
  private readonly open: Closable[] = [];
  /** After an abort: the running calls that use an object. It stays open until they have ended. */
  private readonly users = new Map<Closable, RunningCall[]>();
  private readonly running = new Set<RunningCall>();

  constructor(private readonly pass: Pass) {}

  get isClosed(): boolean {
    return this.closing !== undefined;
  }

  owns(result: unknown): boolean {
    return this.identities.has(result);
  }

  own(made: Closable): void {
    const identity = identityOf(made);
    if (this.identities.has(identity)) return;
    this.identities.add(identity);
    this.open.push(made);
    if (typeof made.closing === 'string') warnIfMethodIsMissing(made, this.pass);
    this.closeMore();
  }

  noteRunning(call: RunningCall): void {
    this.running.add(call);
    void call.wait.ended.then(() => {
      this.running.delete(call);
      this.closeMore();
    });
  }

  /** Starts every disposer now, for a synchronous load, which cannot wait for one before the next. */
  closeAtOnce(): void {
    this.closing = Promise.resolve();
    for (const made of this.open.splice(0).reverse()) void release(made, this.pass);
  }

  /** Closes one object after another. With `traceCalls`, what a running call uses is closed after that call has ended. */
  close(traceCalls?: () => CallGraph): Promise<void> {
    const graph = this.running.size > 0 && this.open.length > 0 ? traceCalls?.() : undefined;
    for (const call of this.running) {
      const uses = call.takesValues ? graph?.usedBy(call.place) : undefined;
      const used = uses ? this.open.filter(({ place }) => uses(place)) : [];
      for (const made of used) this.users.set(made, [...(this.users.get(made) ?? []), call]);
      // Nothing waits for this call any more, so it needs no warning and no timeout.
      if (used.length === 0) call.wait.stopTimers();
    }
    return (this.closing = this.closeUnused());
  }

  private closeMore(): void {
    this.closing &&= this.closing.then(() => this.closeUnused());
  }

  private async closeUnused(): Promise<void> {
    const { open, pass, running, users } = this;
    const isUnused = (made: Closable): boolean => !users.get(made)?.some((call) => running.has(call));
    for (let index = open.findLastIndex(isUnused); index >= 0; index = open.findLastIndex(isUnused)) {
      const [made] = open.splice(index, 1);
      if (!pass.mode.callCache?.isUsedElsewhere(made.result)) await release(made, pass);
    }
  }
}

/** Two calls that give one object have made one thing. Two that give one number have not. */
export const identityOf = (made: Closable): unknown => (made.result === Object(made.result) ? made.result : made);
