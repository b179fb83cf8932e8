import { SKIPPED } from '../../tags/vocabulary/fault.js';
import { ABSENT } from '../../tags/vocabulary/term.js';
import { ConfigError } from '../core/problems/config-error.js';
import { ByDataPath } from '../core/resolve/by-data-path.js';
import { runAsync, runSync, type Operation } from '../core/resolve/drive.js';
import { Journal, type Replay } from '../core/resolve/journal.js';
import type { Mode } from '../core/resolve/mode.js';
import { Generation } from './generation.js';
import type { Inventory } from './inventory.js';
import type { Change } from './open-file.js';
import { Parses } from './parses.js';
import { differences } from './picture.js';

/** A result that has just taken the place of another. */
export interface Switch<T> extends Change<T> {
  /** Closes what only the previous result used. */
  readonly finish: () => Promise<void>;
}

interface Built<T> {
  readonly value: T;
  readonly picture: unknown;
  readonly generation: Generation;
  /** What it takes to build it again. */
  readonly operation: Operation<T>;
  readonly inventory: Inventory;
  readonly journal: Journal | undefined;
}

/** Builds one result after another, each from what it can keep of the last. Its caller sees that no two overlap. */
export class Rebuilder<T> {
  private good: Built<T> | undefined;
  private readonly parses = new Parses();

  constructor(private readonly exclusive: readonly string[] = []) {}

  get value(): T {
    return this.good?.value as T;
  }

  async rebuild(operation: Operation<T>, inventory: Inventory, refresh: readonly string[] = []): Promise<Switch<T>> {
    try {
      return this.switchTo(await this.build(operation, inventory, refresh));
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
    inventory: Inventory,
    refresh: readonly string[],
    replay?: Replay,
  ): Promise<Built<T>> {
    const { settings } = operation;
    const reading: Mode = { files: (one) => inventory.filesOf(one), parses: this.parses };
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
        mode: { ...operation.mode, ...reading, keeper: generation, journal, replay },
      });
      return {
        value,
        picture: generation.camera.retake(value, this.good?.picture),
        generation,
        operation,
        inventory,
        journal,
      };
    } finally {
      this.parses.sweep();
    }
  }

  private switchTo(built: Built<T>): Switch<T> {
    const { good, value: previous } = this;
    const changed = good ? differences(good.picture, built.picture) : [];
    this.good = good && changed.length === 0 && !built.generation.dropsAnything ? { ...built, value: previous } : built;
    return { value: this.value, previous, changed, finish: () => built.generation.takeOver() };
  }

  /** Makes again what was closed for a load that then failed, from the files and the answers that the last good one had. */
  private async restore({ operation, inventory, journal }: Built<T>, failure: unknown): Promise<void> {
    const answers = journal?.replay();
    const replay: Replay = (what, kind, place) =>
      answers && (kind === 'fetched' || kind === 'borrowed') ? answers(what, kind, place) : ABSENT;
    const mode = { ...operation.mode, journal: new Journal() };
    // The signal was for that load alone.
    const again = {
      ...operation,
      mode,
      settings: operation.settings.signal ? { ...operation.settings, signal: undefined } : operation.settings,
    };
    try {
      await this.switchTo(await this.build(again, inventory, [], replay)).finish();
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
