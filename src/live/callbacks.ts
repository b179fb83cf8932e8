import { createAsyncContext } from '../core/platform/events.js';
import { platform } from '../core/platform/platform.js';
import { warningOfThrown } from '../core/problems/cause.js';
import { asWarning, ConfigError, problemWithoutFile, type Problem } from '../core/problems/config-error.js';
import type { Secrets } from '../core/problems/secrets.js';
import { TimedWait } from '../core/resolve/waiting.js';
import type { Change, OpenOptions } from './open-options.js';

/** Calls `onChange`, `onError` and `onWarning`, so that what they throw never goes uncaught. */
export class Callbacks<T> {
  /** Inside `onChange`, it holds the function that makes the reload stop waiting for that call of `onChange`. */
  private readonly inOnChange = createAsyncContext<() => void>();

  constructor(private readonly options: OpenOptions<T>) {}

  /** If the running code was started by `onChange`: the function that lets the reload go on without it. */
  get stopWaiting(): (() => void) | undefined {
    return this.inOnChange.getStore();
  }

  async announce(change: Change<T>, secrets: readonly Secrets[]): Promise<void> {
    const { onChange, timeout } = this.options;
    if (!onChange) return;
    const finished = new Promise<void>((resolve) => {
      void this.inOnChange
        .run(resolve, async () => await onChange(change))
        .catch((error: unknown) => void this.tell(error, () => warningOfThrown(error, secrets, 'onChange'), secrets))
        .then(() => resolve());
    });
    const warn = (text: string): void => this.warn('STILL_WAITING', text);
    const wait = new TimedWait(finished, { timeout, what: '"onChange"', warn });
    await wait.ended;
    this.inOnChange.disable();
    if (wait.timeoutText !== undefined)
      this.report(new ConfigError([problemWithoutFile('error', 'TIMEOUT', wait.timeoutText)]), secrets);
  }

  /** Reports a failure that no caller awaits. */
  report(error: unknown, secrets: readonly Secrets[]): void {
    const warning = (): Problem & Error => {
      if (!(error instanceof ConfigError)) return warningOfThrown(error, secrets);
      return Object.assign(asWarning(error.problems[0]), { severity: 'warning', message: error.message } as const);
    };
    void this.tell(error, warning, secrets);
  }

  warn(code: Problem['code'], text: string): void {
    (this.options.onWarning ?? platform.warn)(asWarning(problemWithoutFile('warning', code, text)));
  }

  private async tell(cause: unknown, warning: () => Problem & Error, secrets: readonly Secrets[]): Promise<void> {
    const { onError, onWarning = platform.warn } = this.options;
    try {
      const error = cause === Object(cause) ? (cause as Error) : new Error(String(cause), { cause });
      await (onError ? onError(error) : onWarning(warning()));
    } catch (error) {
      platform.warn(warningOfThrown(error, secrets, onError ? 'onError' : 'onWarning'));
    }
  }
}
