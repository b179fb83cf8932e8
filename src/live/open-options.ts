import type { Options } from '../core/settings/options.js';

/** What a reload did. */
export interface Change<T> {
  readonly value: T;
  readonly previous: T;
  /** The key paths whose values differ. */
  readonly changed: string[];
}

export interface OpenOptions<T> extends Options<T> {
  /** Data paths whose results cannot exist twice. The old one is closed just before its replacement is made. Default: none. */
  exclusive?: readonly string[] | undefined;
  /**
   * Reloads when a file changes. `poll`, in milliseconds, is for mounts that send no events. `retry` tries again after
   * a call or `verify` has failed. Default: `false`.
   */
  watch?: boolean | { readonly poll?: number | undefined; readonly retry?: boolean | undefined } | undefined;
  /** Is awaited before a new value is used, also at the first load. If it throws, that load has failed. */
  verify?: ((value: T, previous: T | undefined) => unknown) | undefined;
  /** Is awaited after `value` has changed, and before what was dropped is closed. */
  onChange?: ((change: Change<T>) => unknown) | undefined;
  /** Gets the failure of a reload that `watch` began, and what `onChange` throws. Default: a warning. */
  onError?: ((error: Error) => unknown) | undefined;
}

/** `Symbol.asyncDispose`, for a program whose types have it. */
type AsyncClosable = typeof Symbol extends { asyncDispose: infer Key extends symbol }
  ? Record<Key, () => Promise<void>>
  : unknown;

export type OpenConfig<T> = AsyncClosable & {
  /** The current result. */
  readonly value: T;
  /** Loads again, and keeps each call whose inputs are the same, except those that supply the key paths in `refresh`. */
  reload(options?: { refresh?: readonly string[] | undefined }): Promise<Change<T>>;
  /** Stops watching, and closes each object after all that use it. */
  close(): Promise<void>;
};
