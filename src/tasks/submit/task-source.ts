import { InvalidStateError } from '../../util/errors.js';
import type { Submittable } from './task-run.js';

/** Matches the iterators of the built-in collections. They would see later changes, so they are copied too. */
const COLLECTION_ITERATOR = /^\[object (?:Array|Map|Set) Iterator\]$/;

/** Iterators that a run has begun to read. */
const used = new WeakSet<object>();

/** The tasks that a `MultiTask` was given. A collection is copied, so that later changes to it do not count. */
export class TaskSource {
  /** How many there are, unless they are made as they are read. */
  readonly size: number | undefined;
  /** Throws unless the item at this place is a task. */
  readonly check: (item: unknown, place: number) => Submittable;
  /** If a collection is read by priority: the place that each task had in it. */
  readonly places: readonly number[] | undefined;
  readonly #tasks: Iterable<unknown>;
  /** The iterator that was used up to make the copy. Its `MultiTask` may run only once, as with any iterator. */
  readonly #copied: object | undefined;

  /** `priority` applies to the tasks that have none of their own. */
  constructor(tasks: Iterable<unknown>, check: TaskSource['check'], priority = 0) {
    if (COLLECTION_ITERATOR.test(Object.prototype.toString.call(tasks))) this.#copied = tasks;
    const { size, length = size } = tasks as { size?: unknown; length?: unknown };
    const copy = this.#copied || Number.isInteger(length) ? Array.from(tasks) : undefined;
    let hasPriorities = false;
    for (let place = 0, isArray = Array.isArray(tasks); copy && place < copy.length; place++) {
      const task = isArray ? check(copy[place], place) : (copy[place] as Submittable | undefined);
      if (task?.options?.priority !== undefined) hasPriorities = true;
    }
    const priorityOf = (task: unknown): number =>
      (task as Submittable | undefined)?.options?.priority ?? priority;
    // A run reads only so far ahead, and would not see an urgent task near the end.
    if (copy && hasPriorities)
      this.places = [...copy.keys()].sort((a, b) => priorityOf(copy[b]) - priorityOf(copy[a]));
    this.#tasks = this.places?.map((place) => copy![place]) ?? copy ?? tasks;
    this.size = copy?.length;
    this.check = check;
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
