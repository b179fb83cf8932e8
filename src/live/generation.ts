import { quote } from '../../tags/vocabulary/fault.js';
import { keysTo, type Place } from '../../tags/vocabulary/place.js';
import { isPartial, type PreparedCall } from '../../tags/vocabulary/tag.js';
import { Done, type Work } from '../../tags/vocabulary/work.js';
import { identityOf, IF_DISPOSABLE } from '../core/resolve/disposer.js';
import type { CallCache } from '../core/resolve/mode.js';
import type { Pass } from '../core/resolve/pass.js';
import { release } from '../core/resolve/release.js';
import { isServer, trackConnections } from '../core/resolve/servers.js';
import { CallRecord } from './call-record.js';
import type { EarlierCalls } from './earlier-calls.js';
import type { ExclusiveCalls } from './exclusive-calls.js';
import { SnapshotTaker } from './snapshot-taker.js';

/** What a load needs while it runs. All of it leads to the load before, so it is let go afterwards. */
export interface ReloadPlan {
  readonly earlier: EarlierCalls;
  readonly exclusive: ExclusiveCalls | undefined;
  /** Whether the call at a place must run again even if nothing has changed. */
  readonly isRefreshed: ((place: Place) => boolean) | undefined;
}

/** The calls of one load. It keeps those of the load before that it would only make again. */
export class Generation implements CallCache {
  /** Each after all that it uses. */
  readonly records: CallRecord[] = [];
  readonly snapshots = new SnapshotTaker();
  private readonly byResult = new Map<unknown, CallRecord[]>();
  private pass: Pass | undefined;
  private started = 0;

  constructor(
    private plan: ReloadPlan | undefined,
    /** The last good load and the running load, at the time of asking. */
    private readonly active: () => readonly (Generation | undefined)[],
  ) {}

  isUsedElsewhere(result: unknown): boolean {
    return this.active().some((other) => other !== this && other?.hasOpen(result));
  }

  private hasOpen(result: unknown): boolean {
    const records = this.byResult.get(result);
    return records ? records.some(({ isClosed }) => !isClosed) : this.pass?.calls.disposer.owns(result) === true;
  }

  make(prepared: PreparedCall, run: () => unknown, place: Place, pass: Pass): Work {
    const { earlier, exclusive, isRefreshed } = this.plan as ReloadPlan;
    this.pass = pass;
    const isExclusive = exclusive?.includes(prepared) === true && !isPartial(prepared);
    const inputs = this.snapshots.take(prepared.args);
    const record = new CallRecord(prepared, place, keysTo(place), inputs, isExclusive, this.started++);
    const kept = isRefreshed?.(place) ? undefined : earlier.claim(record);
    record.closing = kept?.closing ?? pass.calls.closingOf(prepared) ?? (isExclusive ? IF_DISPOSABLE : undefined);
    if (!kept) return this.makeAnew(record, run, pass);

    record.inputs = kept.inputs;
    this.snapshots.reuse(kept.output);
    return new Done(this.add(record, pass.calls.accept(quote(prepared.path), kept.result, place)));
  }

  private *makeAnew(record: CallRecord, run: () => unknown, pass: Pass): Work {
    const exclusive = this.plan?.exclusive;
    if (exclusive && record.isExclusive) yield* exclusive.makeRoomFor(record, this.records, pass);
    const result = yield* pass.calls.make(record.prepared, run, record.place, record.closing);
    if (record.closing && isServer(result)) trackConnections(result);
    return this.add(record, result);
  }

  private add(record: CallRecord, result: unknown): unknown {
    record.result = result;
    record.output = this.snapshots.takeResult(result, record.closing !== undefined);
    this.records.push(record);
    if (result === Object(result) && !this.byResult.get(result)?.push(record)) this.byResult.set(result, [record]);
    return result;
  }

  /** Ends the load. Gives the calls of the load before that it did not keep. */
  finish(): CallRecord[] {
    const dropped = [...(this.plan?.earlier.unclaimed ?? [])];
    this.plan = undefined;
    this.snapshots.forget();
    // Places are kept for warnings. The terms that they lead to are not needed again, and are most of a load's memory.
    for (const { place } of this.records) place.scope.root.term = undefined;
    return dropped;
  }

  /** Closes each object once, latest first. An object that one of `staying` also gave is left to that call. */
  async close(ending: readonly CallRecord[] = this.records, staying: readonly CallRecord[] = []): Promise<void> {
    const closables = new Map<unknown, CallRecord>();
    for (const record of ending) {
      if (record.closing && !record.isClosed && !closables.has(identityOf(record)))
        closables.set(identityOf(record), record);
      record.isClosed = true;
    }
    for (const record of closables.size > 0 ? staying : []) {
      record.closing ??= closables.get(record.result)?.closing;
      closables.delete(record.result);
    }
    for (const record of [...closables.values()].reverse()) await release(record, this.pass as Pass);
  }
}
