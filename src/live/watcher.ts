import { watchPaths } from '../core/platform/events.js';
import { ReadLog } from './read-log.js';

/** In milliseconds: from an event to a look, and for how long content must stay the same. */
const DEBOUNCE_MS = 20;
const SETTLE_MS = 90;
/** A file that is empty or gone is most likely in the middle of a save, and would merge as nothing. */
const EMPTY_FILE_GRACE_MS = 1000;
/** Content that never settles is taken as it is after this long. */
const MAX_SETTLE_MS = 1500;

type Answers = ReadonlyMap<string, string>;

/** Says when the files of a run have changed and settled. An event only prompts a look at the files' content. */
export class Watcher {
  private loaded: ReadLog | undefined;
  private stopEvents: (() => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** What the last look saw, which may lead to more folders than the run did. */
  private seen: ReadLog | undefined;
  private pending: { answers: Answers; since: number; emptySince: Map<string, number> } | undefined;
  private lookTime = 0;
  private retryTimer: ReturnType<typeof setTimeout> | undefined;
  private isRetryDue = false;

  /** After `onChange`, it does nothing until `watch` is called again. With `poll`, it asks for no events. */
  constructor(
    private readonly poll: number | undefined,
    private readonly onChange: (log: ReadLog, isRetry: boolean) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** With `retryDelay`, it calls `onChange` after that time even if nothing has changed. */
  watch(loaded: ReadLog, retryDelay?: number): void {
    this.stop();
    this.loaded = this.seen = loaded;
    // Something may have changed while the run was under way.
    this.lookIn(this.poll ?? DEBOUNCE_MS);
    if (retryDelay === undefined) return;
    this.retryTimer = setTimeout(() => {
      this.isRetryDue = true;
      if (!this.pending) this.lookNow();
    }, retryDelay);
  }

  stop(): void {
    clearTimeout(this.timer);
    clearTimeout(this.retryTimer);
    this.isRetryDue = false;
    this.stopEvents?.();
    this.loaded = this.seen = this.pending = this.timer = this.stopEvents = undefined;
  }

  private lookIn(milliseconds: number): void {
    this.timer ??= setTimeout(() => this.lookNow(), milliseconds);
  }

  private lookNow(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      if (this.loaded && this.seen) this.look(this.loaded, this.seen);
    } catch (error) {
      // An error that left this timer would end the process.
      if (this.poll !== undefined && this.loaded) this.lookIn(this.poll);
      this.onError(error);
    }
  }

  private look(loaded: ReadLog, seen: ReadLog): void {
    const now = performance.now();
    if (this.poll === undefined) this.listen(seen);
    const current = (this.seen = loaded.reread());
    const [before, answers] = [loaded.answers(), current.answers()];
    this.lookTime = performance.now() - now;

    if (areEqual(before, answers)) {
      if (this.isRetryDue) return this.reload(current, true);
      this.pending = undefined;
      const leadsFurther =
        [...current.folders].some((folder) => !seen.folders.has(folder)) ||
        [...current.paths].some((path) => !seen.paths.has(path));
      if (this.poll ?? leadsFurther) this.lookIn(this.poll ?? DEBOUNCE_MS);
      return;
    }
    const { pending } = this;
    const emptySince = new Map(emptied(before, answers).map((key) => [key, pending?.emptySince.get(key) ?? now]));
    const hasSettled = pending && (areEqual(pending.answers, answers) || now - pending.since >= MAX_SETTLE_MS);
    this.pending = { answers, since: pending?.since ?? now, emptySince };
    if (!hasSettled || [...emptySince.values()].some((since) => now - since < EMPTY_FILE_GRACE_MS))
      return this.lookIn(SETTLE_MS);
    this.reload(current, false);
  }

  private reload({ texts }: ReadLog, isRetry: boolean): void {
    this.stop();
    this.onChange(new ReadLog(texts), isRetry);
  }

  /** A folder may have been replaced, so the watchers are made anew. A storm of events takes a third of the time at most. */
  private listen(log: ReadLog): void {
    const stopOld = this.stopEvents;
    this.stopEvents = watchPaths(log, () => this.lookIn(Math.max(DEBOUNCE_MS, 2 * this.lookTime)), this.onError);
    stopOld?.();
  }
}

const areEqual = (a: Answers, b: Answers): boolean =>
  a.size === b.size && [...a].every(([key, answer]) => b.get(key) === answer);

/** The files that are now empty or gone, and were not so before. */
function emptied(before: Answers, after: Answers): string[] {
  const keys = new Set([...before.keys(), ...after.keys()]);
  return [...keys].filter(
    (key) => key.startsWith('text ') && before.get(key) !== after.get(key) && !after.get(key)?.trim(),
  );
}
