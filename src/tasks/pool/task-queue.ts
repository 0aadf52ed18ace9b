// The pool moves ranges of tasks, not tasks: an object for each task would cost more than a small task does.
import { keepLayout } from '../../platform/keep-layout.js';
import { getOrAdd } from '../../util/get-or-add.js';
import type { CallList, Group, Work } from '../executors/executor.js';
import { PriorityQueue } from '../executors/priority-queue.js';
import type { TimeLimit } from '../executors/time-limit.js';
import type { FunctionReference } from '../functions/reference.js';
import { Backlog } from './backlog.js';

/** A worker, as the tasks that it has been sent see it. */
export interface Holder {
  cancel(range: TaskRange): void;
  /** Begins the time limit of the first task, unless that waits behind another. */
  startTimeLimit(range: TaskRange): void;
}

/** A list of calls on its way through the pool. */
export class Submission {
  readonly list: CallList;
  readonly queue: TaskQueue;
  /** How many of its tasks wait in the queue. */
  queued = 0;
  /** Its ranges that workers hold, with the holder of each. */
  readonly sent: Map<TaskRange, Holder> = new Map();
  cancelled = false;
  readonly #onCancel: (submission: Submission) => void;
  /** The few tasks that have needed a timer or a progress callback of their own. */
  #singled: Map<number, Work> | undefined;
  /** The indices of the tasks that have been cancelled alone, as by their own time limit. */
  #withdrawn: Set<number> | undefined;

  constructor(list: CallList, queue: TaskQueue, onCancel: (submission: Submission) => void) {
    this.list = list;
    this.queue = queue;
    this.#onCancel = onCancel;
  }

  isWanted(index: number): boolean {
    return !this.cancelled && !this.#withdrawn?.has(index);
  }

  /** The first index in this range whose task has been cancelled alone, or the range's end. */
  endOfWanted(from: number, to: number): number {
    for (const index of this.#withdrawn ?? []) if (from <= index && index < to) to = index;
    return to;
  }

  readonly cancel = (): void => {
    if (this.cancelled) return;
    this.cancelled = true;
    this.queue.count(this, -this.queued);
    for (const [range, holder] of this.sent) holder.cancel(range);
    this.#onCancel(this);
  };

  /** The sent range that has this task, and its holder. */
  find(index: number): [TaskRange, Holder] | undefined {
    for (const entry of this.sent) if (entry[0].from <= index && index < entry[0].to) return entry;
    return undefined;
  }

  /** The time limit of a task, if it has one and is wanted. */
  timeLimitAt(index: number): TimeLimit | undefined {
    const isTimed = this.isWanted(index) && this.list.calls[index]?.options?.timeout !== undefined;
    return isTimed ? this.#workAt(index).run?.timeLimit : undefined;
  }

  /** Stops the time limits of these tasks, so that each starts afresh later. */
  resetTimeLimits({ from, to }: TaskRange): void {
    this.list.work?.run?.timeLimit?.reset();
    for (const [index, { run }] of this.#singled ?? [])
      if (from <= index && index < to) run?.timeLimit?.reset();
  }

  /** Passes on a task's progress. `isLast` says that its outcome comes next, so the value need not wait for a frame. */
  progress(index: number, value: unknown, isLast: boolean): void {
    if (!this.isWanted(index)) return;
    if (!isLast || this.list.work || this.#singled?.has(index))
      return this.#workAt(index).run?.progress(value);
    try {
      this.list.progress(index, value);
    } catch (error) {
      if (this.isWanted(index)) this.#workAt(index).run!.abort(error);
    }
  }

  /** Takes the results of the tasks from `from` on. */
  resolve(from: number, values: readonly unknown[]): void {
    const singled = this.#singled;
    let start = 0;
    for (let at = 0; singled?.size && at < values.length && !this.cancelled; at++) {
      if (!singled.has(from + at)) continue;
      if (at > start) this.list.resolve(from + start, values.slice(start, at));
      this.#release(from + at).resolve(values[at]);
      start = at + 1;
    }
    if (start < values.length && !this.cancelled)
      this.list.resolve(from + start, start > 0 ? values.slice(start) : values);
  }

  reject(index: number, error: unknown): void {
    if (this.#singled?.has(index)) this.#release(index).reject(error);
    else this.list.reject(index, error);
  }

  #workAt(index: number): Work {
    if (this.list.work) return this.list.work;
    this.#singled ??= new Map();
    return getOrAdd(this.#singled, index, () => this.list.singleOut(index, () => this.#withdraw(index)));
  }

  #release(index: number): Work {
    const work = this.#singled!.get(index)!;
    this.#singled!.delete(index);
    return work;
  }

  #withdraw(index: number): void {
    if (this.cancelled) return;
    (this.#withdrawn ??= new Set()).add(index);
    const [range, holder] = this.find(index) ?? [];
    holder?.cancel(range!.part(index, index + 1));
    this.#onCancel(this);
  }
}

/** Neighbours in a submission that have the same function and priority. */
export class TaskRange {
  readonly submission: Submission;
  readonly priority: number;
  /** How a worker finds the function. It is unset while the function is being looked up. */
  reference: FunctionReference | undefined;
  /** The index of its first task. It moves on as tasks are sent or answered. */
  from: number;
  /** The index after its last task. */
  to: number;
  /** Once sent: the number of the call at `from`. */
  call = 0;
  /** Once sent: how many more calls the worker will answer, for tasks that have been taken back. */
  takenBack = 0;
  /** The index of a task whose worker died just before running it. */
  suspect = -1;
  /** Once sent: set if it is one task whose arguments go in pieces, with the error if they could not. */
  upload: { error?: Error } | undefined;

  constructor(
    submission: Submission,
    priority: number,
    reference: FunctionReference | undefined,
    from: number,
    to: number,
  ) {
    this.submission = submission;
    this.priority = priority;
    this.reference = reference;
    this.from = from;
    this.to = to;
  }

  get size(): number {
    return this.to - this.from;
  }

  /** A range of some of its tasks. */
  part(from: number, to: number): TaskRange {
    const part = new TaskRange(this.submission, this.priority, this.reference, from, to);
    part.call = this.call + from - this.from;
    part.suspect = this.suspect;
    return part;
  }
}

keepLayout(new TaskRange(new Submission(undefined!, undefined!, () => {}), 0, undefined, 0, 0));

const isWaiting = (range: TaskRange): boolean => range.size > 0 && !range.submission.cancelled;

/**
 * The waiting tasks of one `MultiTask`, or all the single ones. Queues take turns, both for workers and for the GUI
 * thread's time, so none starves another.
 */
export class TaskQueue {
  readonly maxWorkers: number;
  /** How many workers hold tasks of this queue. */
  workers = 0;
  /** How many tasks wait. */
  size = 0;
  /** The outcomes and messages that handlers have yet to get. */
  readonly deliveries: Backlog = new Backlog();
  readonly #ranges = new PriorityQueue<TaskRange>(isWaiting);
  readonly #group: Group | undefined;
  readonly #total: { size: number };

  /** `total` counts the waiting tasks of all of a pool's queues. */
  constructor(total: { size: number }, group?: Group) {
    this.#total = total;
    this.#group = group;
    this.maxWorkers = group?.maxWorkers ?? Infinity;
  }

  /** How many of its tasks may start now. */
  get startable(): number {
    return this.#group?.isHeld() ? 0 : this.size;
  }

  /** How many more tasks its `MultiTask` has for it. */
  get unsubmitted(): number {
    return this.#group?.countUnsubmitted() ?? 0;
  }

  /** How many more workers it could use now. */
  get demand(): number {
    return Math.min(this.startable, this.maxWorkers - this.workers);
  }

  get first(): TaskRange | undefined {
    for (;;) {
      const range = this.#ranges.first;
      if (!range || range.submission.isWanted(range.from)) return range;
      // The task at the front has been cancelled alone, so it is dropped.
      this.take(range, 1);
    }
  }

  /** The priority of its most urgent task, as of the last look at `first`. */
  get priority(): number {
    return this.#ranges.highest;
  }

  ranges(): Iterable<TaskRange> {
    return this.first ? this.#ranges : [];
  }

  add(range: TaskRange): void {
    this.#ranges.push(range, range.priority);
    this.count(range.submission, range.size);
  }

  /** Puts back, at the front of their priority or of another, tasks that a worker did not run. */
  restore(ranges: readonly TaskRange[], priority?: number): void {
    const wanted = ranges.filter(isWaiting);
    for (const level of new Set(wanted.map((range) => range.priority)))
      this.#ranges.restore(
        wanted.filter((range) => range.priority === level),
        priority ?? level,
      );
    for (const range of wanted) this.count(range.submission, range.size);
  }

  /** Takes the first tasks of a waiting range out of the queue. */
  take(range: TaskRange, count: number): TaskRange {
    const taken = range.part(range.from, range.from + count);
    range.from += count;
    this.#ranges.noteTurn(range.priority);
    if (!range.submission.cancelled) this.count(range.submission, -count);
    return taken;
  }

  /** Records that tasks of a submission have joined the queue, or have left it. */
  count(submission: Submission, change: number): void {
    submission.queued += change;
    this.#total.size += change;
    this.size += change;
    // Reading `first` drops the spent ranges, which would otherwise keep their tasks' arguments alive.
    if (this.size === 0) void this.#ranges.first;
  }

  /** Adds a step to the deliveries. Those of one task, or of one `MultiTask`, never overlap. */
  deliver(submission: Submission, step: () => void): void {
    this.deliveries.pushOnce(step, this.#group ?? submission);
  }

  /** Adds results to the deliveries. The first is that of the task at `from`. */
  resolve(submission: Submission, from: number, values: unknown[]): void {
    this.deliver(submission, () => submission.resolve(from, values));
  }

  /** Adds a failure for each task of a range to the deliveries. */
  reject({ submission, from, to }: TaskRange, makeError: () => unknown): void {
    if (from === to) return;
    const rejectNext = (): boolean => {
      if (submission.isWanted(from)) submission.reject(from, makeError());
      from++;
      return from === to || submission.cancelled;
    };
    this.deliveries.push(rejectNext, this.#group ?? submission);
  }
}
