import type { Medium } from '../clone/pack.js';
import type { Board } from './shared-state.js';
import type { Reply, Request } from './messages.js';

/** One running thread or process, as the pool sees it. */
export interface Link extends Medium {
  readonly board: Board;
  /** True while its replies are left unread, for want of time. */
  readonly paused?: boolean;
  /** Throws, having sent nothing, if the request cannot be cloned or its blocks cannot be moved. */
  send(request: Request, transfer?: ArrayBuffer[]): void;
  /** Whether the worker keeps the program alive. */
  hold(alive: boolean): void;
  kill(): void;
}

export interface LinkEvents {
  reply(reply: Reply): void;
  /** Comes once, after the last reply. `how` completes the sentence "The worker ...". */
  ended(how: string, cause?: unknown): void;
}

export interface WorkerSettings {
  /** Megabytes of JavaScript heap. */
  readonly maxWorkerMemory?: number;
  readonly workerPriority?: 'low' | 'normal';
  /** It starts each call without waiting for the one before to end, and is kept after an uncaught error. */
  readonly dedicated?: boolean;
}

/** Starts a worker. Threads and processes differ in this alone. */
export type Transport = (events: LinkEvents, settings: WorkerSettings) => Link;
