const { dispose, asyncDispose } = Symbol as { dispose?: symbol; asyncDispose?: symbol };

/** Keeps the instances that a load made, to dispose of them if their owner will never get them. */
export class Disposer {
  /** Once the load has failed, what still arrives is disposed of as it comes. */
  isClosed = false;
  private readonly owned = new Set<unknown>();
  private onError: (error: unknown) => void = () => undefined;

  own(instance: unknown): void {
    if (this.owned.has(instance)) return;
    this.owned.add(instance);
    if (this.isClosed) void this.release(instance, [asyncDispose, dispose]);
  }

  /** Latest first, as an instance may use an earlier one. Each step is a promise that never rejects. */
  *close(isSync: boolean, onError: (error: unknown) => void): Generator<Promise<void>> {
    this.isClosed = true;
    this.onError = onError;
    const methods = isSync ? [dispose, asyncDispose] : [asyncDispose, dispose];
    for (const instance of [...this.owned].reverse()) yield this.release(instance, methods);
  }

  private async release(instance: unknown, methods: (symbol | undefined)[]): Promise<void> {
    try {
      const holder = Object(instance) as Record<symbol, (() => unknown) | undefined>;
      const method = methods.find((name) => name && typeof holder[name] === 'function');
      if (method) await holder[method]?.();
    } catch (error) {
      this.onError(error);
    }
  }
}
