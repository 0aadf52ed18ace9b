import { Fifo } from '../../util/fifo.js';
import { Taken } from '../runtime/taken.js';

/** Items in order. One that is taken and then given back regains its place. */
export class ItemBuffer<T> {
  readonly #items = new Fifo<T>();
  /** The items that have been given back, which come before the others. Once sorted, the next to go is last. */
  #returned: [place: number, item: T][] = [];
  #sorted = true;
  #places = 0;
  readonly #onReturn: () => void;

  /** `onReturn` is called when an item has come back. */
  constructor(onReturn: () => void) {
    this.#onReturn = onReturn;
  }

  get size(): number {
    return this.#items.size + this.#returned.length;
  }

  push(item: T): void {
    this.#items.push(item);
  }

  /** Puts items that were taken for good at the front. */
  restore(items: readonly T[]): void {
    this.#items.restore(items);
    this.#onReturn();
  }

  /** Takes the first item, of which there must be one. */
  take(): Taken<T> {
    if (!this.#sorted) this.#returned.sort(([a], [b]) => b - a);
    this.#sorted = true;
    const entry = this.#returned.pop() ?? [this.#places++, this.#items.shift() as T];
    return new Taken(entry[1], () => {
      this.#returned.push(entry);
      this.#sorted = this.#returned.length === 1;
      this.#onReturn();
    });
  }

  /** Takes the first item for good. */
  shift(): T {
    return this.#returned.length > 0 ? this.take().value : (this.#items.shift() as T);
  }
}
