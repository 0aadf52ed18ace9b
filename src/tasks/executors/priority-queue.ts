import { Fifo } from '../../util/fifo.js';

/** After this many turns in a row that went by priority, one goes to whoever has waited longest. */
export const MAX_PASSED_OVER = 32;

/** Higher priorities first, and in order of arrival within one. No priority waits for ever. */
export class PriorityQueue<T> {
  /** The items of each priority. The priority that has waited longest for a turn is first in the map. */
  readonly #levels = new Map<number, Fifo<T>>();
  /** The keys of `#levels`, in ascending order. */
  readonly #priorities: number[] = [];
  readonly #isWaiting: (item: T) => boolean;
  #turns = 0;

  /** Items are never removed by hand. One for which `isWaiting` is false is dropped when it reaches the front. */
  constructor(isWaiting: (item: T) => boolean) {
    this.#isWaiting = isWaiting;
  }

  /** The item whose turn it is. */
  get first(): T | undefined {
    for (const priorities = this.#priorities; priorities.length > 0;) {
      const priority = this.#turns < MAX_PASSED_OVER ? priorities.at(-1)! : this.#levels.keys().next().value!;
      const level = this.#levels.get(priority)!;
      while (level.size > 0 && !this.#isWaiting(level.first!)) level.shift();
      // The last level is kept, since most programs have one priority.
      if (level.size > 0 || priorities.length === 1) return level.first;
      this.#levels.delete(priority);
      priorities.splice(this.#placeOf(priority), 1);
    }
    return undefined;
  }

  /** The highest priority, as of the last look at `first`. */
  get highest(): number {
    return this.#priorities.at(-1) ?? 0;
  }

  /** The waiting items, by priority. */
  *[Symbol.iterator](): Iterator<T> {
    for (let index = this.#priorities.length; index-- > 0;) {
      for (const item of this.#levels.get(this.#priorities[index]!)!) if (this.#isWaiting(item)) yield item;
    }
  }

  push(item: T, priority: number): void {
    this.#levelOf(priority).push(item);
  }

  /** Puts items at the front of their priority. */
  restore(items: readonly T[], priority: number): void {
    this.#levelOf(priority).restore(items);
  }

  /** Records that this priority has had a turn. */
  noteTurn(priority: number): void {
    const level = this.#levels.size > 1 && this.#levels.get(priority);
    this.#turns = level && this.#turns < MAX_PASSED_OVER ? this.#turns + 1 : 0;
    if (level && this.#levels.delete(priority)) this.#levels.set(priority, level);
  }

  #levelOf(priority: number): Fifo<T> {
    let level = this.#levels.get(priority);
    if (!level) {
      level = new Fifo();
      this.#levels.set(priority, level);
      this.#priorities.splice(this.#placeOf(priority), 0, priority);
    }
    return level;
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
