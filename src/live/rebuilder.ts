import { SKIPPED } from '../../tags/vocabulary/fault.js';
import { keyPathOf } from '../../tags/vocabulary/place.js';
import { ABSENT } from '../../tags/vocabulary/term.js';
import { ConfigError } from '../core/problems/config-error.js';
import { MASK, type Secrets } from '../core/problems/secrets.js';
import { Journal, type Replay } from '../core/resolve/journal.js';
import type { Mode } from '../core/resolve/mode.js';
import type { Pass } from '../core/resolve/pass.js';
import { runAsync, runSync, traceAgain, type Operation } from '../core/resolve/run.js';
import { changedPaths } from './changed-paths.js';
import { EarlierCalls } from './earlier-calls.js';
import { refuseEmptied } from './empty-files.js';
import { ExclusiveCalls } from './exclusive-calls.js';
import { Generation, type ReloadPlan } from './generation.js';
import type { TextGuard } from './logged-files.js';
import type { Change, OpenOptions } from './open-options.js';
import { ParseCache } from './parse-cache.js';
import type { ReadLog } from './read-log.js';
import { Refresh } from './refresh.js';
import { isInterchangeable } from './snapshot.js';

interface RebuildOptions<T> extends Pick<OpenOptions<T>, 'exclusive' | 'verify'> {
  /** Is awaited after `value` has changed, and before what was dropped is closed. It must not reject. */
  readonly announce?: (change: Change<T>, secrets: readonly Secrets[]) => Promise<void>;
}

/** One successful load. */
interface Built<T> {
  readonly value: T;
  readonly snapshot: unknown;
  readonly generation: Generation;
  /** What it takes to trace it or to build it again. */
  readonly operation: Operation<T>;
  readonly log: ReadLog;
  readonly pass: Pass;
}

/** Builds one result after another, each from what it can keep of the last. Its caller sees that no two overlap. */
export class Rebuilder<T> {
  private good: Built<T> | undefined;
  private building: Generation | undefined;
  private readonly parseCache = new ParseCache();
  private readonly activeGenerations = (): (Generation | undefined)[] => [this.good?.generation, this.building];

  constructor(private readonly options: RebuildOptions<T> = {}) {}

  get value(): T {
    return this.good?.value as T;
  }

  /** The secrets of the load that is in use. */
  get secrets(): Secrets[] {
    return this.good ? [this.good.pass.secrets] : [];
  }

  /** The key path of each call that is in use. */
  get callPaths(): string[] {
    return this.good?.generation.records.map(({ place }) => keyPathOf(place)) ?? [];
  }

  /** A guard for the log of a reload that must not take an emptied file. */
  emptyFileGuard(): TextGuard | undefined {
    return this.good && refuseEmptied(this.good.log, this.good.pass);
  }

  planRefresh(paths: readonly string[], operation: Operation<T>, log: ReadLog): Refresh {
    const mode = { ...this.reading(log), replay: this.good?.pass.mode.journal?.replay() };
    return new Refresh(paths, this.good?.generation.records ?? [], operation, mode);
  }

  /** Builds a result, switches to it, announces it, and closes what was dropped. */
  async rebuild(operation: Operation<T>, log: ReadLog, refresh?: Refresh): Promise<Change<T>> {
    let built: Built<T>;
    try {
      built = await this.build(operation, log, { refresh, verify: this.options.verify });
    } catch (error) {
      if (this.good?.generation.records.some(({ isClosed }) => isClosed)) await this.restore(this.good, error);
      throw error;
    }
    return this.switchTo(built);
  }

  async close(): Promise<void> {
    await this.good?.generation.close();
  }

  private reading(log: ReadLog): Mode {
    return { files: (settings) => log.filesOf(settings), parseCache: this.parseCache };
  }

  private async build(
    operation: Operation<T>,
    log: ReadLog,
    how: { refresh?: Refresh | undefined; replay?: Replay; verify?: OpenOptions<T>['verify'] },
  ): Promise<Built<T>> {
    const generation = new Generation(this.planOf(operation, log, how.refresh), this.activeGenerations);
    const mode = { ...operation.mode, ...this.reading(log), journal: new Journal(), replay: how.replay };
    const { verify } = how;
    const passes: Pass[] = [];
    const verifyValue = verify && ((value: T): unknown => verify(value, this.good?.value));
    this.building = generation;
    try {
      const value = await runAsync({
        ...operation,
        mode: { ...mode, callCache: generation },
        *work(pass, context) {
          passes.push(pass);
          const result = yield* operation.work(pass, context);
          if (verifyValue && !pass.reporter.hasFaults)
            yield* context.call('"verify"', () => verifyValue(result), 'validation');
          return result;
        },
      });
      const snapshot = generation.snapshots.retake(value, this.good?.snapshot);
      return { value, snapshot, generation, operation, log, pass: passes[0] };
    } finally {
      this.building = undefined;
      this.parseCache.sweep();
    }
  }

  private planOf(operation: Operation<T>, log: ReadLog, refresh: Refresh | undefined): ReloadPlan {
    const good = this.good as Built<T>;
    const { exclusive: paths = [] } = this.options;
    const earlier = new EarlierCalls(this.good?.generation.records ?? []);
    const isRefreshed = refresh?.includes.bind(refresh);
    if (paths.length === 0) return { earlier, isRefreshed, exclusive: undefined };
    const exclusive = new ExclusiveCalls(paths, operation.settings, earlier, {
      check: () => check(operation, this.reading(log)),
      trace: () => traceAgain(good.operation, good.pass),
      close: (ending, staying) => good.generation.close(ending, staying),
    });
    return { earlier, isRefreshed, exclusive };
  }

  private async switchTo(built: Built<T>): Promise<Change<T>> {
    const { good, value: previous } = this;
    const secrets = [built.pass.secrets, ...this.secrets];
    const showKey = (key: string): string => (secrets.some((one) => one.isSecretKey(key)) ? MASK : key);
    const changed = good ? changedPaths(good.snapshot, built.snapshot, showKey) : [];
    const dropped = built.generation.finish();
    const isSame =
      good && changed.length === 0 && dropped.length === 0 && isInterchangeable(good.snapshot, built.snapshot);
    this.good = isSame ? { ...built, value: previous } : built;

    const change = { value: this.value, previous, changed };
    if (changed.length > 0) await this.options.announce?.(change, secrets);
    await good?.generation.close(dropped, built.generation.records);
    return change;
  }

  /** Makes again what was closed for a load that then failed, from the files and the answers that the last good one had. */
  private async restore({ operation, log, pass }: Built<T>, failure: unknown): Promise<void> {
    let answers = pass.mode.journal?.replay();
    const replay: Replay = (what, kind, place) =>
      answers && (kind === 'tag or source' || kind === 'configuration') ? answers(what, kind, place) : ABSENT;
    // The signal was for the first load alone.
    const { settings } = operation;
    const again = settings.signal ? { ...operation, settings: { ...settings, signal: undefined } } : operation;
    try {
      await this.switchTo(await this.build(again, log, { replay }));
    } catch (error) {
      if (!(failure instanceof ConfigError && error instanceof ConfigError))
        throw new AggregateError([failure, error], NOT_RESTORED, { cause: error });
      const both = new ConfigError([...failure.problems, ...error.problems]);
      throw Object.assign(both, { message: `${failure.message}\n${NOT_RESTORED}\n${error.message}` });
    } finally {
      // The new pass keeps `replay`, which must not keep the old pass alive.
      answers = undefined;
    }
  }
}

const NOT_RESTORED = 'What was closed for the reload could not be made again from the last good configuration either.';

function check(operation: Operation<unknown>, reading: Mode): void {
  try {
    runSync({ ...operation, mode: { ...reading, isDry: true } });
  } catch (error) {
    if (error !== SKIPPED) throw error;
  }
}
