import { SKIPPED } from '../../tags/vocabulary/fault.js';
import type { PreparedCall } from '../../tags/vocabulary/tag.js';
import { Future, type Work } from '../../tags/vocabulary/work.js';
import { ByDataPath } from '../core/resolve/by-data-path.js';
import type { CallGraph } from '../core/resolve/call-graph.js';
import type { Pass } from '../core/resolve/pass.js';
import type { Settings } from '../core/settings/settings.js';
import type { CallRecord } from './call-record.js';
import type { EarlierCalls } from './earlier-calls.js';

interface Steps {
  /** Throws if the new files have an error that `check` can find. */
  check(): void;
  /** Finds which call of the last good load uses which. */
  trace(): CallGraph;
  close(ending: readonly CallRecord[], staying: readonly CallRecord[]): Promise<void>;
}

/** The option `exclusive` in one reload: an old object is closed, with its users, before its replacement is made. */
export class ExclusiveCalls {
  private readonly paths: ByDataPath<true>;
  /** The earlier exclusive calls, by function and also by slot. A new call conflicts with those that share either. */
  private readonly rivals = new Map<unknown, Set<CallRecord>>();
  /** The functions and slots of the new calls that are waiting for room. */
  private readonly wanted = new Set<unknown>();
  private graph: CallGraph | undefined;
  /** The latest closing. It is a future, so that the calls which wait for it go on in the order of the file. */
  private closing: Future<void> | undefined;

  constructor(
    paths: readonly string[],
    settings: Settings,
    private readonly earlier: EarlierCalls,
    private readonly steps: Steps,
  ) {
    const entries = paths.map((path) => [path, true] as const);
    this.paths = new ByDataPath('exclusive', entries, settings);
    for (const record of earlier.unclaimed) {
      for (const key of record.isExclusive ? keysOf(record) : [])
        this.rivals.set(key, (this.rivals.get(key) ?? new Set<CallRecord>()).add(record));
    }
  }

  includes(prepared: PreparedCall): boolean {
    return this.paths.get(prepared) === true;
  }

  /**
   * Waits until nothing conflicts with a new call. All else is built first. It is then known which earlier calls are
   * kept, few errors are still to come, and the time without the object is short.
   */
  *makeRoomFor(call: CallRecord, made: readonly CallRecord[], pass: Pass): Work<void> {
    const keys = keysOf(call).filter((key) => this.rivals.get(key)?.size);
    if (keys.length > 0) {
      for (const key of keys) this.wanted.add(key);
      yield 'idle';
      if (!pass.calls.mayStart) throw SKIPPED;
      // The first call that goes on makes room for all that waited with it.
      const rivals = [...this.wanted].flatMap((key) => [...(this.rivals.get(key) ?? [])]);
      for (const key of this.wanted) this.rivals.delete(key);
      this.wanted.clear();
      const conflicts = rivals.filter((record) => this.earlier.unclaimed.has(record));
      if (conflicts.length > 0) this.closeWithUsers(conflicts, made);
    }
    if (this.closing) yield [this.closing];
  }

  private closeWithUsers(conflicts: readonly CallRecord[], made: readonly CallRecord[]): void {
    const { all, unclaimed } = this.earlier;
    if (!this.closing) this.steps.check();
    const results = new Set(conflicts.map(({ result }) => result).filter((result) => result === Object(result)));
    const used = [...conflicts, ...all.filter(({ result }) => results.has(result))];
    const isUser = (this.graph ??= this.steps.trace()).usersOf(used.map(({ place }) => place));

    const ending = [...unclaimed].filter(({ place }) => isUser(place));
    for (const record of ending) {
      unclaimed.delete(record);
      for (const key of keysOf(record)) this.rivals.get(key)?.delete(record);
    }
    const { closing: before, steps } = this;
    this.closing = new Future(conflicts[0].place, function* () {
      if (before) yield [before];
      yield steps.close(ending, [...made, ...unclaimed]);
    });
  }
}

const keysOf = ({ prepared, slot }: CallRecord): unknown[] => [prepared.target, slot];
