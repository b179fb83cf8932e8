/** A promise that tells when something waits for its value. A mere `catch` does not count. */
class ObservedPromise<T> extends Promise<T> {
  onAwait: (() => void) | undefined;

  override then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    if (onFulfilled) this.onAwait?.();
    return Object.assign(super.then(onFulfilled, onRejected), { onAwait: this.onAwait });
  }
}

/** A promise like another, which calls `onAwait` when it is awaited, directly or through `catch`. */
export function observed<T>(promise: Promise<T>, onAwait: () => void): Promise<T> {
  return Object.assign(new ObservedPromise<T>((resolve) => resolve(promise)), { onAwait });
}
