import { isInData } from '../../tags/fill/data-path.js';
import { isAtOrBelow, splitPath } from '../../tags/keys/key-path.js';
import { didYouMean } from '../../tags/keys/suggest.js';
import { quote, type LimitValues } from '../../tags/vocabulary/fault.js';
import type { Signal } from '../../tags/vocabulary/user-functions.js';
import { fileOperation } from '../core/load/operations.js';
import { createAsyncFlag } from '../core/platform/events.js';
import { platform } from '../core/platform/platform.js';
import { ConfigError, problemWithoutFile, type Problem } from '../core/problems/config-error.js';
import type { Operation } from '../core/resolve/run.js';
import type { Path } from '../core/settings/options.js';
import type { Change, OpenOptions } from './open-options.js';
import { ReadLog } from './read-log.js';
import { Rebuilder } from './rebuilder.js';
import { Watcher } from './watcher.js';

/** Puts reloads, their callbacks and the closing in one order. */
export class Session<T> {
  readonly rebuilder: Rebuilder<T>;
  private readonly watcher: Watcher | undefined;
  private running: Promise<unknown> | undefined;
  /** The one reload that stands for all that were asked for while another ran. */
  private queued: { refresh: string[]; done: Promise<Change<T>> } | undefined;
  private closing: Promise<void> | undefined;
  private readonly inOnChange = createAsyncFlag();
  private stopWaiting: (() => void) | undefined;

  constructor(
    private readonly file: Path,
    private readonly options: OpenOptions<T>,
  ) {
    const { exclusive, watch } = options;
    const report = (error: unknown): void => void this.report(error);
    this.rebuilder = new Rebuilder(exclusive);
    if (watch)
      this.watcher = new Watcher(
        watch === true ? undefined : watch.poll,
        (log) => void this.reload([], log).catch(report),
        report,
      );
  }

  async start(signal: Signal | undefined): Promise<void> {
    const log = new ReadLog();
    await (await this.rebuilder.rebuild(this.operation(signal), log)).finish();
    this.watcher?.watch(log);
  }

  reload(refresh: readonly string[] = [], log?: ReadLog): Promise<Change<T>> {
    if (this.closing) return Promise.reject(new Error('The configuration is closed, so it cannot be reloaded.'));
    if (this.queued) this.queued.refresh.push(...refresh.filter((key) => !this.queued?.refresh.includes(key)));
    else if (!this.running) return this.run(refresh, log);
    else {
      const keys = [...refresh];
      const done = this.running.then(() => {
        this.queued = undefined;
        const { value } = this.rebuilder;
        return this.closing ? { value, previous: value, changed: [] } : this.run(keys);
      });
      this.queued = { refresh: keys, done };
    }
    return this.queued.done;
  }

  close(): Promise<void> {
    this.watcher?.stop();
    // close() inside onChange would deadlock.
    if (this.inOnChange.getStore()) this.stopWaiting?.();
    return (this.closing ??= Promise.resolve(this.running).then(() => this.rebuilder.close()));
  }

  private run(refresh: readonly string[], log = new ReadLog()): Promise<Change<T>> {
    this.watcher?.stop();
    let release = (): void => undefined;
    this.running = new Promise<void>((resolve) => (release = resolve));
    return this.rebuild(refresh, log).finally(() => {
      this.running = undefined;
      if (!this.closing) this.watcher?.watch(log);
      release();
    });
  }

  private async rebuild(refresh: readonly string[], log: ReadLog): Promise<Change<T>> {
    const operation = this.operation();
    const { key, limits } = operation.settings;
    const paths = refresh.map((path) => splitPath([key, path].filter(Boolean).join('.'), limits).join('.'));
    const { finish, ...change } = await this.rebuilder.rebuild(operation, log, paths);
    if (change.changed.length > 0) await this.announce(change);
    await finish();
    for (const [index, path] of paths.entries()) this.warnOfUnknownKey(refresh[index], path, limits);
    return change;
  }

  /** A misspelt key would leave an old secret in use with no word. */
  private warnOfUnknownKey(given: string, path: string, limits: LimitValues): void {
    const { callPaths, value } = this.rebuilder;
    if (given === '' || callPaths.some((other) => isAtOrBelow(other, path))) return;
    if (isInData(given, { data: Object(value) as object, limits })) return;
    const problem = problemWithoutFile(
      'warning',
      'KEY_NOT_FOUND',
      `There is no key ${quote(path)} to refresh.${didYouMean(path, callPaths)}`,
    );
    (this.options.onWarning ?? platform.warn)(Object.assign(new Error(), problem, { name: 'ConfigWarning' }));
  }

  private async announce(change: Change<T>): Promise<void> {
    const { onChange } = this.options;
    if (!onChange) return;
    await new Promise<void>((resolve) => {
      this.stopWaiting = resolve;
      const call = async (): Promise<unknown> => await onChange(change);
      void this.inOnChange
        .run(true, call)
        .catch((error: unknown) => void this.report(error))
        .then(() => resolve());
    });
    this.stopWaiting = undefined;
    this.inOnChange.disable();
  }

  /** To go back to the last good configuration, what it had from outside must not change under it. */
  private operation(signal?: Signal): Operation<T> {
    const { exclusive, env = platform.env(), opt = {}, overrides } = this.options;
    const copy = <V extends object>(values: V): V =>
      Array.isArray(values)
        ? ([...values] as V)
        : (Object.defineProperties({}, Object.getOwnPropertyDescriptors(values)) as V);
    const frozen = exclusive?.length ? { env: copy(env), opt: copy(opt), overrides: overrides && copy(overrides) } : {};
    return fileOperation(this.file, { ...this.options, ...frozen, signal });
  }

  private async report(cause: unknown): Promise<void> {
    const { onError, onWarning = platform.warn } = this.options;
    try {
      const error = cause === Object(cause) ? (cause as Error) : new Error(String(cause), { cause });
      await (onError ? onError(error) : onWarning(asWarning(error)));
    } catch (error) {
      platform.warn(asWarning(error));
    }
  }
}

function asWarning(cause: unknown): Problem & Error {
  const { message = String(cause) } = Object(cause) as Partial<Error>;
  const problem =
    cause instanceof ConfigError
      ? cause.problems[0]
      : { ...problemWithoutFile('warning', 'CALL_FAILED', message), cause };
  return Object.assign(new Error(), problem, {
    name: 'ConfigWarning',
    severity: 'warning',
    message: cause instanceof ConfigError ? message : problem.message,
  } as const);
}
