import { isAtOrBelow } from '../../tags/keys/key-path.js';
import { isMapping } from '../../tags/keys/mapping.js';
import { quote, SKIPPED } from '../../tags/vocabulary/fault.js';
import type { Place } from '../../tags/vocabulary/place.js';
import { isPartial, type PreparedCall } from '../../tags/vocabulary/tag.js';
import type { Work } from '../../tags/vocabulary/work.js';
import type { ByDataPath } from '../core/resolve/by-data-path.js';
import { identityOf, IF_DISPOSABLE, release } from '../core/resolve/disposer.js';
import type { CallCache } from '../core/resolve/mode.js';
import type { Pass } from '../core/resolve/pass.js';
import { CallRecord } from './call-record.js';
import { SnapshotTaker } from './snapshot-taker.js';
import { objectsIn } from './snapshot.js';

export interface ReloadOptions {
  readonly exclusive: ByDataPath<true> | undefined;
  /** Key paths at and below which no call is kept. */
  readonly refresh: readonly string[];
  /** Throws if the load has a fault that `check` can find. */
  readonly check: () => void;
}

/** The calls of one load. It keeps those of the load before that it would only make again. */
export class Generation implements CallCache {
  /** Each after all that it uses. */
  readonly made: CallRecord[] = [];
  readonly snapshots = new SnapshotTaker();
  private readonly holders = new Map<unknown, unknown>();
  private pass: Pass | undefined;
  /** The earlier calls that have not been kept so far, by slot. */
  private readonly unclaimed = new Map<string, CallRecord[]>();
  private readonly open = new Set<unknown>();
  private clearing: Promise<void> | undefined;

  constructor(
    private earlier: Generation | undefined,
    private options: ReloadOptions | undefined,
  ) {
    for (const made of earlier?.made ?? []) {
      if (made.isClosed) continue;
      if (!this.unclaimed.get(made.slot)?.push(made)) this.unclaimed.set(made.slot, [made]);
      if (made.closing) this.open.add(made.result);
    }
  }

  holds(result: unknown): boolean {
    return result === Object(result) && this.open.has(result);
  }

  noteMember(holder: unknown, member: unknown): void {
    if (member === Object(member) && this.options?.exclusive) this.holders.set(member, holder);
  }

  *make(prepared: PreparedCall, run: () => unknown, place: Place, pass: Pass): Work {
    this.pass = pass;
    const isExclusive = this.options?.exclusive?.get(prepared) === true && !isPartial(prepared);
    const made = new CallRecord(prepared, place, this.snapshots.take(prepared.args), isExclusive);
    const kept = this.claim(made);
    made.closing = kept?.closing ?? pass.calls.closingOf(prepared) ?? (isExclusive ? IF_DISPOSABLE : undefined);
    if (!kept && isExclusive) yield* this.closeConflicting(made, pass);
    const result = kept
      ? pass.calls.accept(quote(prepared.path), kept.result, place)
      : yield* pass.calls.make(prepared, run, place, made.closing);

    if (result === Object(result) && (made.closing ?? !(Array.isArray(result) || isMapping(result))))
      this.snapshots.compareByIdentity(result);
    this.snapshots.reuse(kept?.output);
    made.result = result;
    made.output = this.snapshots.take(result);
    this.made.push(made);
    return result;
  }

  private claim(call: CallRecord): CallRecord | undefined {
    if (this.options?.refresh.some((key) => key === '' || isAtOrBelow(call.path, key))) return undefined;
    const candidates = this.unclaimed.get(call.slot) ?? [];
    const index = candidates.findIndex((made) => made.isLike(call));
    return index < 0 ? undefined : candidates.splice(index, 1)[0];
  }

  /**
   * Closes what an exclusive call replaces. It first lets all else be built, so that it is known which earlier
   * calls are kept, as few faults as possible are still to come, and the gap is short.
   */
  private *closeConflicting({ prepared, slot }: CallRecord, pass: Pass): Work<void> {
    const conflicting = (): CallRecord[] =>
      this.dropped().filter(
        (made) => made.isExclusive && (made.prepared.target === prepared.target || made.slot === slot),
      );
    if (conflicting().length > 0) {
      yield 'idle';
      if (!pass.calls.mayStart) throw SKIPPED;
      if (!this.clearing) this.options?.check();
      const users = this.earlier?.usersOf(conflicting()) ?? new Set();
      const replaced = this.dropped().filter((made) => users.has(made));
      for (const made of replaced) {
        this.unclaimed.set(made.slot, this.unclaimed.get(made.slot)?.filter((other) => other !== made) ?? []);
        this.open.delete(made.result);
      }
      this.clearing = (this.clearing ?? Promise.resolve()).then(() =>
        this.earlier?.close(replaced, [...this.made, ...this.dropped()]),
      );
    }
    if (this.clearing) yield this.clearing;
  }

  /** Some calls, and all that were given their results or parts of them, at any remove. */
  private usersOf(used: readonly CallRecord[]): Set<CallRecord> {
    const users = new Set(used);
    const results = new Set<unknown>();
    const isOfResult = (object: unknown): boolean => {
      const chain = new Set([object]);
      for (const link of chain) if (this.holders.has(link)) chain.add(this.holders.get(link));
      return [...chain].some((link) => results.has(link));
    };
    for (const made of this.made) {
      if (users.has(made) || [...objectsIn(made.inputs)].some(isOfResult)) {
        users.add(made);
        results.add(made.result);
      }
    }
    return users;
  }

  private dropped(): CallRecord[] {
    const left = new Set([...this.unclaimed.values()].flat());
    return this.earlier?.made.filter((made) => left.has(made)) ?? [];
  }

  /** Closes what the earlier load made and this one did not keep, and lets go of that load. */
  async takeOver(): Promise<void> {
    const [earlier, dropped] = [this.earlier, this.dropsAnything ? this.dropped() : []];
    this.earlier = this.options = undefined;
    this.unclaimed.clear();
    this.open.clear();
    await earlier?.close(dropped, this.made);
  }

  get dropsAnything(): boolean {
    return [...this.unclaimed.values()].some(({ length }) => length > 0);
  }

  /** Closes each object once, latest first. One that a call which stays has given too is left to that call. */
  async close(ending: readonly CallRecord[] = this.made, staying: readonly CallRecord[] = []): Promise<void> {
    const closables = new Map<unknown, CallRecord>();
    for (const made of ending) {
      if (made.closing && !made.isClosed && !closables.has(identityOf(made))) closables.set(identityOf(made), made);
      made.isClosed = true;
    }
    for (const made of closables.size > 0 ? staying : []) {
      made.closing ??= closables.get(made.result)?.closing;
      closables.delete(made.result);
    }
    for (const made of [...closables.values()].reverse()) await release(made, this.pass as Pass);
  }
}
