import type { CallRecord } from './call-record.js';
import { SnapshotHasher } from './snapshot-hasher.js';

/** The calls of the last good load, from which a reload takes those that it would only make again. */
export class EarlierCalls {
  /** The calls that are open and have not been kept so far, each after all that it uses. */
  readonly unclaimed = new Set<CallRecord>();
  private readonly bySlot = new Map<string, CallRecord[]>();
  /** The items of a list share a slot. They are found by a hash, so that each is not compared with every other. */
  private readonly byHash = new Map<string, Map<number, Set<CallRecord>>>();
  private readonly hasher = new SnapshotHasher();

  constructor(readonly all: readonly CallRecord[]) {
    for (const record of all) {
      if (record.isClosed) continue;
      this.unclaimed.add(record);
      if (!this.bySlot.get(record.slot)?.push(record)) this.bySlot.set(record.slot, [record]);
    }
  }

  /** Takes an earlier call with the same slot, function and arguments, if there is one. */
  claim(call: CallRecord): CallRecord | undefined {
    const inSlot = this.bySlot.get(call.slot);
    if (!inSlot) return undefined;
    if (inSlot.length === 1)
      return inSlot[0].canAnswer(call) && this.unclaimed.delete(inSlot[0]) ? inSlot[0] : undefined;

    const candidates = this.hashed(call.slot, inSlot).get(this.hashOf(call)) ?? new Set();
    for (const record of candidates) {
      if (this.unclaimed.has(record) && !record.canAnswer(call)) continue;
      candidates.delete(record);
      if (this.unclaimed.delete(record)) return record;
    }
    return undefined;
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
