import type { CallRecord } from './call-record.js';
import { SnapshotHasher } from './snapshot-hasher.js';
import { haveSameItems } from './snapshot.js';

/** The calls of the last good load, from which a reload takes those that it would only make again. */
export class EarlierCalls {
  /** The calls that are open and have not been kept so far, each after all that it uses. */
  readonly unclaimed = new Set<CallRecord>();
  private readonly byRank: CallRecord[] = [];
  /** While each call is the same as the one that started at its turn before, no search is needed. */
  private isInStep = true;
  private bySlot: Map<string, CallRecord[]> | undefined;
  /** The items of a list share a slot. They are found by a hash, so that each is not compared with every other. */
  private readonly byHash = new Map<string, Map<number, Set<CallRecord>>>();
  private readonly hasher = new SnapshotHasher();

  constructor(readonly all: readonly CallRecord[]) {
    for (const record of all) {
      if (!record.isClosed) this.unclaimed.add(record);
      this.byRank[record.rank] = record;
    }
  }

  /** Takes an earlier call with the same slot, function and arguments, if there is one. */
  claim(call: CallRecord): CallRecord | undefined {
    const next = this.byRank[call.rank] as CallRecord | undefined;
    this.isInStep &&=
      next !== undefined && haveSameItems(next.keys, call.keys) && next.canAnswer(call) && this.unclaimed.delete(next);
    return this.isInStep ? next : this.search(call);
  }

  private search(call: CallRecord): CallRecord | undefined {
    const { slot } = call;
    const inSlot = (this.bySlot ??= this.slots()).get(slot);
    if (!inSlot) return undefined;
    if (inSlot.length === 1)
      return inSlot[0].canAnswer(call) && this.unclaimed.delete(inSlot[0]) ? inSlot[0] : undefined;

    const candidates = this.hashed(slot, inSlot).get(this.hashOf(call)) ?? new Set();
    for (const record of candidates) {
      if (this.unclaimed.has(record) && !record.canAnswer(call)) continue;
      candidates.delete(record);
      if (this.unclaimed.delete(record)) return record;
    }
    return undefined;
  }

  private slots(): Map<string, CallRecord[]> {
    const slots = new Map<string, CallRecord[]>();
    for (const record of this.unclaimed) {
      const { slot } = record;
      if (!slots.get(slot)?.push(record)) slots.set(slot, [record]);
    }
    return slots;
  }

  private hashed(slot: string, records: CallRecord[]): Map<number, Set<CallRecord>> {
    let groups = this.byHash.get(slot);
    if (groups) return groups;
    this.byHash.set(slot, (groups = new Map<number, Set<CallRecord>>()));
    // Equal calls keep their positions, whichever of them finished first.
    for (const record of records.sort((a, b) => a.rank - b.rank)) {
      const hash = this.hashOf(record);
      groups.set(hash, (groups.get(hash) ?? new Set<CallRecord>()).add(record));
    }
    return groups;
  }

  private hashOf({ prepared, inputs }: CallRecord): number {
    return this.hasher.hash(inputs) ^ this.hasher.hash(prepared.target);
  }
}
