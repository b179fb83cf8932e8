import { SKIPPED } from '../../tags/vocabulary/fault.js';
import { ABSENT } from '../../tags/vocabulary/term.js';
import { ConfigError } from '../core/problems/config-error.js';
import { ByDataPath } from '../core/resolve/by-data-path.js';
import { Journal, type Replay } from '../core/resolve/journal.js';
import type { Mode } from '../core/resolve/mode.js';
import { runAsync, runSync, type Operation } from '../core/resolve/run.js';
import { Generation } from './generation.js';
import type { Change } from './open-options.js';
import { ParseCache } from './parse-cache.js';
import type { ReadLog } from './read-log.js';
import { differences } from './snapshot.js';

/** A result that has just taken the place of another. */
export interface Switch<T> extends Change<T> {
  /** Closes what only the previous result used. */
  readonly finish: () => Promise<void>;
}

interface Built<T> {
  readonly value: T;
  readonly snapshot: unknown;
  readonly generation: Generation;
  /** What it takes to build it again. */
  readonly operation: Operation<T>;
  readonly log: ReadLog;
  readonly journal: Journal | undefined;
}

/** Builds one result after another, each from what it can keep of the last. Its caller sees that no two overlap. */
export class Rebuilder<T> {
  private good: Built<T> | undefined;
  private readonly parseCache = new ParseCache();

  constructor(private readonly exclusive: readonly string[] = []) {}

  get value(): T {
    return this.good?.value as T;
  }

  async rebuild(operation: Operation<T>, log: ReadLog, refresh: readonly string[] = []): Promise<Switch<T>> {
    try {
      return this.switchTo(await this.build(operation, log, refresh));
    } catch (error) {
      if (this.good?.generation.made.some(({ isClosed }) => isClosed)) await this.restore(this.good, error);
      throw error;
    }
  }

  /** The key path of each call that is in use. */
  get callPaths(): string[] {
    return this.good?.generation.made.map(({ path }) => path) ?? [];
  }

  async close(): Promise<void> {
    await this.good?.generation.close();
  }

  private async build(
    operation: Operation<T>,
    log: ReadLog,
    refresh: readonly string[],
    replay?: Replay,
  ): Promise<Built<T>> {
    const { settings } = operation;
    const reading: Mode = { files: (one) => log.filesOf(one), parseCache: this.parseCache };
    const exclusive =
      this.exclusive.length > 0
        ? new ByDataPath(
            'exclusive',
            this.exclusive.map((path) => [path, true] as const),
            settings,
          )
        : undefined;
    const generation = new Generation(this.good?.generation, {
      exclusive,
      refresh,
      check: () => check(operation, reading),
    });
    const journal = operation.mode?.journal ?? (exclusive && new Journal());
    try {
      const value = await runAsync({
        ...operation,
        mode: { ...operation.mode, ...reading, callCache: generation, journal, replay },
      });
      return {
        value,
        snapshot: generation.snapshots.retake(value, this.good?.snapshot),
        generation,
        operation,
        log,
        journal,
      };
    } finally {
      this.parseCache.sweep();
    }
  }

  private switchTo(built: Built<T>): Switch<T> {
    const { good, value: previous } = this;
    const changed = good ? differences(good.snapshot, built.snapshot) : [];
    this.good = good && changed.length === 0 && !built.generation.dropsAnything ? { ...built, value: previous } : built;
    return { value: this.value, previous, changed, finish: () => built.generation.takeOver() };
  }

  /** Makes again what was closed for a load that then failed, from the files and the answers that the last good one had. */
  private async restore({ operation, log, journal }: Built<T>, failure: unknown): Promise<void> {
    const answers = journal?.replay();
    const replay: Replay = (what, kind, place) =>
      answers && (kind === 'tag or source' || kind === 'configuration') ? answers(what, kind, place) : ABSENT;
    const mode = { ...operation.mode, journal: new Journal() };
    // The signal was for that load alone.
    const again = {
      ...operation,
      mode,
      settings: operation.settings.signal ? { ...operation.settings, signal: undefined } : operation.settings,
    };
    try {
      await this.switchTo(await this.build(again, log, [], replay)).finish();
    } catch (error) {
      if (!(failure instanceof ConfigError && error instanceof ConfigError))
        throw new AggregateError([failure, error], NOT_RESTORED, { cause: error });
      const both = new ConfigError([...failure.problems, ...error.problems]);
      throw Object.assign(both, { message: `${failure.message}\n${NOT_RESTORED}\n${error.message}` });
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
