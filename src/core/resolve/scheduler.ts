import type { Future, Wait } from '../../../tags/vocabulary/work.js';

interface Hooks {
  /** A future threw. If this hook throws too, the scheduler stops. */
  failed(error: unknown, future: Future): void;
  /** Futures wait for each other in a ring. Says which of them to fail, and with what. */
  looped(ring: Future[]): { blamed: Future; error: Error };
}

/**
 * Runs futures depth first, in document order, on a stack of its own. A future that waits for a promise is parked and
 * the others go on. Loops are looked for only when nothing can run and no promise is pending, so they cost a
 * correct configuration nothing, and are found whether or not they pass through promises.
 */
export class Scheduler {
  /** Whether any promise has settled yet. */
  hasWaited = false;
  private readonly stack: Future[] = [];
  private readonly idlers: Future[] = [];
  private inFlight = 0;
  private wake: (() => void) | undefined;

  constructor(
    private readonly concurrency: number,
    private readonly hooks: Hooks,
  ) {}

  /** Runs until `root` is settled. It yields only when everything left is waiting for a promise. */
  *run(root: Future): Generator<Promise<void>, void, void> {
    this.activate(root);
    while (!root.isSettled) {
      if (this.stack.length > 0 && this.inFlight < this.concurrency) this.advance(this.stack[this.stack.length - 1]);
      else if (this.inFlight > 0) yield new Promise<void>((resolve) => (this.wake = resolve));
      else this.unblock(root);
    }
  }

  private activate(future: Future): void {
    future.state = 'active';
    this.stack.push(future);
  }

  private park(future: Future): void {
    future.state = 'parked';
    this.stack.pop();
  }

  private advance(future: Future): void {
    const { needs } = future;
    while (needs && future.cursor < needs.length) {
      const need = needs[future.cursor++];
      if (need.isSettled) continue;
      future.pending++;
      if (need.waiters) need.waiters.push(future);
      else need.waiters = [future];
      if (need.state === 'new') return this.activate(need);
    }
    if (future.pending === 0) this.resume(future);
    else this.park(future);
  }

  private resume(future: Future, error?: Error): void {
    let next: IteratorResult<Wait, unknown> | undefined;
    try {
      future.work ??= future.begin?.();
      next = error ? future.work?.throw?.(error) : future.work?.next();
    } catch (thrown) {
      this.hooks.failed(thrown, future);
    }
    future.needs = undefined;
    future.cursor = future.passed = 0;
    future.isTentative = false;
    if (next && !next.done) return this.wait(future, next.value);

    future.state = next ? 'done' : 'failed';
    future.value = next?.value;
    future.work = future.begin = undefined;
    this.stack.pop();
    for (const waiter of future.waiters?.reverse() ?? []) {
      if (--waiter.pending === 0 && waiter.state === 'parked') this.activate(waiter);
    }
    future.waiters = undefined;
  }

  private wait(future: Future, wait: Wait): void {
    if (wait === 'idle') {
      this.park(future);
      this.idlers.push(future);
    } else if ('length' in wait) {
      future.needs = wait;
    } else if ('tentative' in wait) {
      future.needs = [wait.tentative];
      future.isTentative = true;
    } else {
      this.park(future);
      this.inFlight++;
      void wait.then(() => {
        this.inFlight--;
        this.hasWaited = true;
        this.activate(future);
        this.wake?.();
      });
    }
  }

  /** The futures that wait for `idle`, and those that wait only for such futures. */
  private behindIdlers(): Set<Future> {
    const behind = new Set(this.idlers);
    const left = new Map<Future, number>();
    for (const { waiters = [] } of behind) {
      for (const waiter of waiters) {
        left.set(waiter, (left.get(waiter) ?? waiter.pending) - 1);
        if (left.get(waiter) === 0) behind.add(waiter);
      }
    }
    return behind;
  }

  /** Nothing can run. Either some futures waited for exactly that, and now go on, or the futures wait in a loop. */
  private unblock(root: Future): void {
    const behind = this.behindIdlers();
    if (!behind.has(root)) return this.breakLoop(root, behind);
    this.hasWaited = true;
    for (const future of this.idlers.splice(0).reverse()) this.activate(future);
  }

  private breakLoop(root: Future, behind: Set<Future>): void {
    const trail = new Set<Future>();
    let future = root;
    while (!trail.has(future)) {
      trail.add(future);
      const needs = future.needs ?? [];
      while (needs[future.passed].isSettled) future.passed++;
      future =
        behind.size === 0
          ? needs[future.passed]
          : (needs.find((need) => !need.isSettled && !behind.has(need)) as Future);
    }
    const path = [...trail];
    const ring = path.slice(path.indexOf(future));

    const tentative = ring.findLast((member) => member.isTentative);
    const { blamed, error } = tentative ? { blamed: tentative, error: undefined } : this.hooks.looped(ring);
    for (const need of blamed.needs ?? []) need.waiters = need.waiters?.filter((waiter) => waiter !== blamed);
    blamed.pending = 0;
    this.activate(blamed);
    this.resume(blamed, error);
  }
}
