import type { Task, Wait } from '../../tags/vocabulary/work.js';

interface Hooks {
  /** A task threw. If this throws in turn, everything stops. */
  failed(error: unknown, task: Task): void;
  /** Tasks wait for each other in a ring. Says which of them to fail, and with what. */
  looped(ring: Task[]): { blamed: Task; error: Error };
}

/**
 * Runs tasks depth first, in document order, on a stack of its own. A task that waits for a promise is parked and
 * the others go on. Loops are looked for only when nothing can run and no promise is pending, so they cost a
 * sound configuration nothing, and are found whether or not they pass through promises.
 */
export class Scheduler {
  /** Whether any promise has settled yet. */
  hasWaited = false;
  private readonly stack: Task[] = [];
  private inFlight = 0;
  private wake: (() => void) | undefined;

  constructor(
    private readonly concurrency: number,
    private readonly hooks: Hooks,
  ) {}

  /** Runs until `root` is settled. It yields only when everything left is waiting for a promise. */
  *run(root: Task): Generator<Promise<void>, void, void> {
    this.activate(root);
    while (!root.isSettled) {
      if (this.stack.length > 0 && this.inFlight < this.concurrency) this.advance(this.stack[this.stack.length - 1]);
      else if (this.inFlight > 0) yield new Promise<void>((resolve) => (this.wake = resolve));
      else this.breakLoop(root);
    }
  }

  private activate(task: Task): void {
    task.state = 'active';
    this.stack.push(task);
  }

  private park(task: Task): void {
    task.state = 'parked';
    this.stack.pop();
  }

  private advance(task: Task): void {
    const { needs } = task;
    while (needs && task.cursor < needs.length) {
      const need = needs[task.cursor++];
      if (need.isSettled) continue;
      task.pending++;
      if (need.waiters) need.waiters.push(task);
      else need.waiters = [task];
      if (need.state === 'new') return this.activate(need);
    }
    if (task.pending === 0) this.resume(task);
    else this.park(task);
  }

  private resume(task: Task, error?: Error): void {
    let next: IteratorResult<Wait, unknown> | undefined;
    try {
      task.work ??= task.begin?.();
      next = error ? task.work?.throw?.(error) : task.work?.next();
    } catch (thrown) {
      this.hooks.failed(thrown, task);
    }
    task.needs = undefined;
    task.cursor = task.passed = 0;
    task.isTentative = false;
    if (next && !next.done) return this.wait(task, next.value);

    task.state = next ? 'done' : 'failed';
    task.value = next?.value;
    task.work = task.begin = undefined;
    this.stack.pop();
    for (const waiter of task.waiters?.reverse() ?? []) {
      if (--waiter.pending === 0 && waiter.state === 'parked') this.activate(waiter);
    }
    task.waiters = undefined;
  }

  private wait(task: Task, wait: Wait): void {
    if ('length' in wait) {
      task.needs = wait;
    } else if ('tentative' in wait) {
      task.needs = [wait.tentative];
      task.isTentative = true;
    } else {
      this.park(task);
      this.inFlight++;
      void wait.then(() => {
        this.inFlight--;
        this.hasWaited = true;
        this.activate(task);
        this.wake?.();
      });
    }
  }

  /** Every unsettled task now waits for another, so following the waits from the root must lead into a ring. */
  private breakLoop(root: Task): void {
    const trail = new Set<Task>();
    let task = root;
    while (!trail.has(task)) {
      trail.add(task);
      const needs = task.needs ?? [];
      while (needs[task.passed].isSettled) task.passed++;
      task = needs[task.passed];
    }
    const path = [...trail];
    const ring = path.slice(path.indexOf(task));

    const tentative = ring.findLast((member) => member.isTentative);
    const { blamed, error } = tentative ? { blamed: tentative, error: undefined } : this.hooks.looped(ring);
    for (const need of blamed.needs ?? []) need.waiters = need.waiters?.filter((waiter) => waiter !== blamed);
    blamed.pending = 0;
    this.activate(blamed);
    this.resume(blamed, error);
  }
}
