import type { WorkerCrashError } from '../common/errors.js';
import type { TaskRange } from './task-queue.js';

/** What a worker tells its pool. */
export interface WorkerEvents<Worker> {
  /** The worker has started. */
  ready(worker: Worker): void;
  /** The worker can take a batch of any queue. A dedicated worker may say so again while it is free. */
  free(worker: Worker): void;
  /** The worker is at its last batch, and could hold another of the same queue. */
  low(): void;
  /** These tasks, of one queue, did not run and should run elsewhere. */
  unstarted(ranges: TaskRange[]): void;
  /** An error that belongs to no task. */
  stray(error: WorkerCrashError): void;
  /** The worker has been told to end. A thread inside a system call does so only when that returns. */
  killed(worker: Worker): void;
  /** The worker is gone. `error` is set if it never started. */
  ended(worker: Worker, error: WorkerCrashError | undefined): void;
}
