/** After this long, a warning says what is being waited for. */
const SLOW_WAIT_MS = 10_000;
/** `setTimeout` fires at once for a longer delay than this. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export interface WaitLimits {
  /** The option `timeout`. */
  readonly timeout: number | undefined;
  /** What is waited for, as the subject of a sentence. */
  readonly what: string;
  /** Gets the text of the warning STILL_WAITING. */
  readonly warn: (text: string) => void;
  /** Keeps the process alive until that warning, as it would otherwise end in silence with its work half done. */
  readonly keepsAlive?: boolean;
}

/** A wait for the user's code. It warns when that is slow, and gives up when the option `timeout` says so. */
export class TimedWait {
  /** Resolves when the promise has settled or the time is up. It never rejects. */
  readonly ended: Promise<void>;
  /** Once the time is up: a sentence that says so. */
  timeoutText: string | undefined = undefined;
  private readonly timers: ReturnType<typeof setTimeout>[] = [];

  constructor(promise: Promise<unknown>, { timeout = Infinity, what, warn, keepsAlive }: WaitLimits) {
    const hasLimit = timeout <= MAX_DELAY_MS;
    // An audio worklet has no timers.
    if (timeout > SLOW_WAIT_MS && typeof setTimeout === 'function') {
      const advice = hasLimit ? '' : ' The option "timeout" sets a limit.';
      const text = `${what} has not finished after ${SLOW_WAIT_MS / 1000} seconds.${advice}`;
      const timer = setTimeout(() => warnSafely(warn, text), SLOW_WAIT_MS);
      // A browser's timer is a number, and has no `unref`.
      if (!keepsAlive) timer.unref?.();
      this.timers.push(timer);
    }
    this.ended = new Promise((resolve) => {
      const end = (): void => {
        this.stopTimers();
        resolve();
      };
      const giveUp = (): void => {
        this.timeoutText = `${what} did not finish within the timeout of ${timeout} ms.`;
        end();
      };
      if (hasLimit) this.timers.push(setTimeout(giveUp, timeout));
      promise.then(end, end);
    });
  }

  stopTimers(): void {
    for (const timer of this.timers) clearTimeout(timer);
  }
}

/** An `onWarning` that throws must not crash the process from a timer, or leave the other objects open. */
export function warnSafely(warn: (text: string) => void, text: string): void {
  try {
    warn(text);
  } catch {
    // There is nobody left to tell.
  }
}
