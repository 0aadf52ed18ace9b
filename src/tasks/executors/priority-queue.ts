import { type Link, unlink, WaitList } from '../../util/wait-list.js';

/** After this many turns in a row that went by priority, one goes to whoever has waited longest. */
const MAX_PASSED_OVER = 32;

/** Higher priorities first, and in order of arrival within one. No priority waits for ever. */
export class PriorityQueue<T> {
  /** The items of each priority. The priority that has waited longest for a turn is first in the map. */
  readonly #levels = new Map<number, WaitList<T>>();
  /** The keys of `#levels`, in ascending order. A level is empty only if it is the only one. */
  readonly #priorities: number[] = [];
  #turns = 0;

  /** The item whose turn it is. */
  get first(): T | undefined {
    return this.#levels.get(this.#nextPriority)?.first;
  }

  get highest(): number {
    return this.#priorities[this.#priorities.length - 1] ?? 0;
  }

  /** The items: first those whose turn it is, and then the others by priority. */
  *[Symbol.iterator](): Iterator<T> {
    const next = this.#nextPriority;
    yield* this.#levels.get(next) ?? [];
    for (let index = this.#priorities.length; index-- > 0;) {
      const priority = this.#priorities[index]!;
      if (priority !== next) yield* this.#levels.get(priority) ?? [];
    }
  }

  /** Adds an item at the back of its priority, or at the front. Gives the link that `remove` takes. */
  add(item: T, priority: number, atFront = false): Link<T> {
    let level = this.#levels.get(priority);
    if (!level) {
      if (this.first === undefined) this.#dropLevel(this.highest);
      level = new WaitList();
      this.#levels.set(priority, level);
      this.#priorities.splice(this.#placeOf(priority), 0, priority);
    }
    return level.insert(item, atFront);
  }

  remove(link: Link<T>, priority: number): void {
    unlink(link);
    // The last level is kept, since most programs have one priority.
    if (this.#levels.size > 1 && this.#levels.get(priority)?.empty) this.#dropLevel(priority);
  }

  /** Records that this priority has had a turn. Call it before the item is removed. */
  noteTurn(priority: number): void {
    const level = this.#levels.size > 1 && this.#levels.get(priority);
    this.#turns = level && this.#turns < MAX_PASSED_OVER ? this.#turns + 1 : 0;
    if (level && this.#levels.delete(priority)) this.#levels.set(priority, level);
  }

  get #nextPriority(): number {
    return this.#turns < MAX_PASSED_OVER ? this.highest : this.#levels.keys().next().value!;
  }

  #dropLevel(priority: number): void {
    if (this.#levels.delete(priority)) this.#priorities.splice(this.#placeOf(priority), 1);
  }

  #placeOf(priority: number): number {
    let [low, high] = [0, this.#priorities.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#priorities[middle]! < priority) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
