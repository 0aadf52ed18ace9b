import { InvalidArgumentError, InvalidStateError, show } from '../../core/errors.js';
import { noteUse } from '../../core/never-run.js';
import { Task } from '../task.js';

/** These read a collection as it is at each step. */
const COLLECTION_ITERATOR = /^\[object (?:Array|Map|Set) Iterator\]$/;

/** Iterators that a run has begun to read. */
const used = new WeakSet<object>();

export function checkTask(value: unknown, index: number): asserts value is Task {
  if (value instanceof Task) return noteUse(value);
  throw new InvalidArgumentError(
    `Item ${index} of a MultiTask is ${show(value)}, not a task. To wait for other operations, use all([...]).`,
  );
}

/** The tasks that a `MultiTask` was given. A collection is copied, so that later changes to it do not count. */
export class TaskSource {
  /** How many there are, unless they are made as they are read. */
  readonly size: number | undefined;
  readonly #tasks: Iterable<unknown>;
  /** An iterator that the copy has spent. It runs once, like any other. */
  readonly #copied: object | undefined;

  constructor(tasks: Iterable<unknown>) {
    if (COLLECTION_ITERATOR.test(Object.prototype.toString.call(tasks))) this.#copied = tasks;
    const { size, length = size } = tasks as { size?: unknown; length?: unknown };
    const copy = this.#copied || Number.isInteger(length) ? Array.from(tasks) : undefined;
    if (Array.isArray(tasks)) copy!.forEach(checkTask);
    this.#tasks = copy ?? tasks;
    this.size = copy?.length;
  }

  /** Begins a run. */
  open(): Iterator<unknown> {
    const iterator = this.#tasks[Symbol.iterator]();
    const origin = this.#copied ?? iterator;
    if (used.has(origin)) {
      throw new InvalidStateError(
        'The tasks of this MultiTask come from a generator or other iterator, which an earlier run has read. ' +
          'Make a new one for each run, or pass an array.',
      );
    }
    used.add(origin);
    return iterator;
  }
}
