import { isInData } from '../../tags/fill/data-path.js';
import { isAtOrBelow, splitPath } from '../../tags/keys/key-path.js';
import { didYouMean } from '../../tags/keys/suggest.js';
import { quote, type LimitValues } from '../../tags/vocabulary/fault.js';
import type { Signal } from '../../tags/vocabulary/user-functions.js';
import { copyEnvironment } from '../core/files/environment.js';
import { fileOperation } from '../core/load/operations.js';
import { platform } from '../core/platform/platform.js';
import { ConfigError } from '../core/problems/config-error.js';
import type { Operation } from '../core/resolve/run.js';
import type { Path } from '../core/settings/options.js';
import { Callbacks } from './callbacks.js';
import { observed } from './observed-promise.js';
import type { Change, OpenOptions } from './open-options.js';
import { ReadLog } from './read-log.js';
import { Rebuilder } from './rebuilder.js';
import { Watcher } from './watcher.js';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;

/** Runs reloads and the closing one after another, and tells the watcher what to look at between them. */
export class Session<T> {
  readonly rebuilder: Rebuilder<T>;
  private readonly callbacks: Callbacks<T>;
  private readonly watcher: Watcher | undefined;
  private running: Promise<unknown> | undefined;
  /** The one reload that stands for all that were asked for while another ran. */
  private queued: { refresh: Set<string>; done: Promise<Change<T>> } | undefined;
  private closing: Promise<void> | undefined;
  /** Under `watch.retry`, after a failed call: the keys that are still to be refreshed, and the time to the next try. */
  private retry: { refresh: readonly string[]; delay: number } | undefined;

  constructor(
    private readonly file: Path,
    private readonly options: OpenOptions<T>,
  ) {
    const { exclusive, verify, watch } = options;
    const callbacks = (this.callbacks = new Callbacks(options));
    this.rebuilder = new Rebuilder({ exclusive, verify, announce: callbacks.announce.bind(callbacks) });
    if (!watch) return;
    const report = (error: unknown): void => callbacks.report(error, this.rebuilder.secrets);
    const reload = (log: ReadLog, isRetry: boolean): void => void this.run([], log, isRetry).catch(report);
    this.watcher = new Watcher(watch === true ? undefined : watch.poll, reload, report);
  }

  async start(signal: Signal | undefined): Promise<void> {
    const log = new ReadLog();
    await this.rebuilder.rebuild(this.operation(signal), log);
    this.watcher?.watch(log);
  }

  reload(refresh: readonly string[] = []): Promise<Change<T>> {
    if (this.closing) return Promise.reject(new Error('The configuration is closed, so it cannot be reloaded.'));
    if (!this.running && !this.queued) return this.run(refresh);
    const queued = (this.queued ??= this.queue());
    for (const key of refresh) queued.refresh.add(key);
    // An onChange that awaits this reload would deadlock. One that only starts it is still waited for.
    const { stopWaiting } = this.callbacks;
    return stopWaiting ? observed(queued.done, stopWaiting) : queued.done;
  }

  close(): Promise<void> {
    this.watcher?.stop();
    // close() inside onChange would deadlock.
    this.callbacks.stopWaiting?.();
    return (this.closing ??= Promise.resolve(this.running).then(() => this.rebuilder.close()));
  }

  private queue(): NonNullable<Session<T>['queued']> {
    const refresh = new Set<string>();
    const done = Promise.resolve(this.running).then(() => {
      this.queued = undefined;
      const { value } = this.rebuilder;
      return this.closing ? { value, previous: value, changed: [] } : this.run([...refresh]);
    });
    return { refresh, done };
  }

  /** `settled` has the files as the watcher saw them, if the watcher started this reload. */
  private async run(asked: readonly string[], settled?: ReadLog, isRetry = false): Promise<Change<T>> {
    const { retry } = this;
    const log = settled ?? new ReadLog();
    // A timer that refreshes a token does not mean to accept a file that the watcher has refused.
    if (settled || (this.watcher && asked.length > 0)) log.guard = this.rebuilder.emptyFileGuard();
    const refresh = [...new Set([...(retry?.refresh ?? []), ...asked])];
    let release = (): void => undefined;
    this.running = new Promise<void>((resolve) => (release = resolve));
    this.watcher?.stop();
    let delay: number | undefined;
    try {
      const change = await this.rebuild(refresh, log);
      this.retry = undefined;
      return change;
    } catch (error) {
      if (this.isWorthRetrying(error)) {
        delay = retry && isRetry ? Math.min(2 * retry.delay, LONGEST_RETRY_MS) : FIRST_RETRY_MS;
        this.retry = { refresh, delay };
      }
      throw error;
    } finally {
      this.running = undefined;
      if (!this.closing) this.watcher?.watch(log, delay);
      release();
    }
  }

  /** An error in the files stays until they change, and the watcher sees that. */
  private isWorthRetrying(error: unknown): boolean {
    const { watch } = this.options;
    if (typeof watch !== 'object' || !watch.retry || !(error instanceof ConfigError)) return false;
    return error.problems.some(({ code }) => code === 'CALL_FAILED' || code === 'TIMEOUT');
  }

  private async rebuild(keys: readonly string[], log: ReadLog): Promise<Change<T>> {
    const operation = this.operation();
    const { key, limits } = operation.settings;
    const paths = keys.map((path) => splitPath([key, path].filter(Boolean).join('.'), limits).join('.'));
    const refresh = paths.length > 0 ? this.rebuilder.planRefresh(paths, operation, log) : undefined;
    const change = await this.rebuilder.rebuild(operation, log, refresh);
    for (const [index, path] of paths.entries())
      if (!refresh?.supplied.has(path)) this.warnOfUnknownKey(keys[index], path, limits);
    return change;
  }

  /** A misspelt key would leave an old secret in use with no word. */
  private warnOfUnknownKey(given: string, path: string, limits: LimitValues): void {
    const { callPaths, value } = this.rebuilder;
    if (given === '' || callPaths.some((other) => isAtOrBelow(other, path))) return;
    if (isInData(given, { data: Object(value) as object, limits })) return;
    this.callbacks.warn('KEY_NOT_FOUND', `There is no key ${quote(path)} to refresh.${didYouMean(path, callPaths)}`);
  }

  /** With `exclusive`, the last good load may have to be repeated, so it gets copies of what the program may change. */
  private operation(signal?: Signal): Operation<T> {
    const { exclusive, env = platform.env(), opt = {}, overrides } = this.options;
    const copies = exclusive?.length && { env: copyEnvironment(env), opt: copy(opt), overrides: copy(overrides) };
    return fileOperation(this.file, { ...this.options, ...(copies || {}), signal });
  }
}

/** A shallow copy, in which getters are copied and not run. */
function copy<V extends object | undefined>(values: V): V {
  if (Array.isArray(values)) return [...values] as V;
  return values && (Object.defineProperties({}, Object.getOwnPropertyDescriptors(values)) as V);
}
