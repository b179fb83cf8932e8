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

/** Says when the files of a run have changed and settled. Events only prompt a look; what counts is the content. */
export class Watcher {
  private loaded: ReadLog | undefined;
  private stopEvents: (() => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** What the last look saw, which may lead to more folders than the run did. */
  private seen: ReadLog | undefined;
  private pending: { answers: Answers; since: number; emptySince: Map<string, number> } | undefined;
  private lookTime = 0;

  /** After `onChange`, it rests until `watch` is called again. With `poll`, it asks for no events. */
  constructor(
    private readonly poll: number | undefined,
    private readonly onChange: (log: ReadLog) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  watch(loaded: ReadLog): void {
    this.stop();
    this.loaded = this.seen = loaded;
    // Something may have changed while the run was under way.
    this.lookIn(this.poll ?? DEBOUNCE_MS);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.stopEvents?.();
    this.loaded = this.seen = this.pending = this.timer = this.stopEvents = undefined;
  }

  private lookIn(milliseconds: number): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (this.loaded && this.seen) this.look(this.loaded, this.seen);
    }, milliseconds);
  }

  private look(loaded: ReadLog, seen: ReadLog): void {
    const now = performance.now();
    if (this.poll === undefined) this.listen(seen);
    const current = (this.seen = loaded.reread());
    const [before, answers] = [loaded.answers(), current.answers()];
    this.lookTime = performance.now() - now;

    if (areEqual(before, answers)) {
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
    this.stop();
    this.onChange(new ReadLog(current.texts));
  }

  /** A folder may have been replaced, so the watchers are made anew. A storm of events takes a third of the time at most. */
  private listen({ paths, folders }: ReadLog): void {
    const stopOld = this.stopEvents;
    this.stopEvents = watchPaths(
      paths,
      folders,
      () => this.lookIn(Math.max(DEBOUNCE_MS, 2 * this.lookTime)),
      this.onError,
    );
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
