import { killIfStuck } from './kill-after.js';
import type { PoolWorker } from './pool-worker.js';
import type { Submission, TaskQueue, TaskRange } from './task-queue.js';

interface WaitingTask {
  readonly range: TaskRange;
  readonly index: number;
  readonly killAfter: number | undefined;
}

/**
 * Counts the start of a worker against the limits of the task that waits for it. The task stays in its queue
 * meanwhile, so that a worker which comes free sooner can take it.
 */
export class StartTimers {
  readonly #waiting = new Map<PoolWorker, WaitingTask>();

  get active(): boolean {
    return this.#waiting.size > 0;
  }

  isFor(submission: Submission): boolean {
    return this.active && [...this.#waiting.values()].some(({ range }) => range.submission === submission);
  }

  /** Call it when tasks have been handed out, or one has been cancelled. */
  update(starting: ReadonlySet<PoolWorker>, queues: Iterable<TaskQueue>): void {
    for (const [worker, { range, index, killAfter }] of this.#waiting) {
      const { submission } = range;
      if (submission.isWanted(index) && range.from <= index && starting.has(worker)) continue;
      this.#waiting.delete(worker);
      const [sent, holder] = submission.find(index) ?? [];
      if (!submission.isWanted(index)) {
        const isOver = (): boolean => !starting.has(worker);
        const { label } = range.reference ?? {};
        killIfStuck(worker, { label, killAfter, isOver, isAtIt: () => false, isNext: () => true });
      } else if (holder !== worker || sent!.from !== index) {
        // The task did not end up first on the worker that it waited for, so that wait was only time in the queue.
        submission.resetTimeLimits(range.part(index, index + 1));
        if (sent?.from === index && !sent.upload) holder!.startTimeLimit(sent);
      }
    }
    if (starting.size === this.#waiting.size) return;

    const timed = [...this.#waiting.values()];
    const next = nextInLine(queues, starting.size).filter(
      ({ range, index }) => !timed.some((task) => task.range === range && task.index === index),
    );
    for (const worker of starting) {
      const task = this.#waiting.has(worker) ? undefined : next.shift();
      if (!task) continue;
      this.#waiting.set(worker, task);
      task.range.submission.timeLimitAt(task.index)?.enter('start');
    }
  }
}

/** The tasks, among the next `count` to start, that have a `timeout` or a `killAfter`. */
function nextInLine(queues: Iterable<TaskQueue>, count: number): WaitingTask[] {
  const tasks: WaitingTask[] = [];
  for (const queue of queues) {
    let room = Math.min(count, queue.demand);
    for (const range of queue.ranges()) {
      if (room <= 0) break;
      for (let index = range.from; index < range.to && room > 0; index++) {
        if (!range.submission.isWanted(index)) continue;
        const { timeout, killAfter } = range.submission.list.calls[index]?.options ?? {};
        if ((timeout ?? killAfter) !== undefined) tasks.push({ range, index, killAfter });
        room--;
        count--;
      }
    }
    if (count <= 0) break;
  }
  return tasks;
}
