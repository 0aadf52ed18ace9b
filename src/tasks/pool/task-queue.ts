import type { Link } from '../../util/wait-list.js';
import type { Group } from '../executors/executor.js';
import { PriorityQueue } from '../executors/priority-queue.js';
import { Backlog } from './backlog.js';
import type { Call } from './call.js';

/**
 * The waiting tasks of one `MultiTask`, or all the single ones. Queues take turns, both for workers and for the GUI
 * thread's time, so none starves another. Only their `QueueSet` changes them.
 */
export class TaskQueue {
  readonly group: Group | undefined;
  readonly calls: PriorityQueue<Call> = new PriorityQueue();
  /** The outcomes and messages that handlers have yet to get. */
  readonly deliveries: Backlog = new Backlog();
  /** How many tasks wait. */
  size = 0;
  /** How many workers hold tasks of this queue. */
  workers = 0;
  /** Its place among the queues that want a worker, while it is one of them. */
  turn: { readonly link: Link<TaskQueue>; readonly priority: number } | undefined;

  constructor(group?: Group) {
    this.group = group;
  }

  get maxWorkers(): number {
    return this.group?.maxWorkers ?? Infinity;
  }

  /** How many of its tasks may start now. */
  get startable(): number {
    return this.group?.isHeld() ? 0 : this.size;
  }

  /** How many more workers it could use now. */
  get demand(): number {
    return Math.min(this.startable, this.maxWorkers - this.workers);
  }
}
