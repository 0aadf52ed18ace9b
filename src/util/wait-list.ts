/** A waiter's place in a `WaitList`. */
export interface Link<T> {
  readonly waiter: T | undefined;
  previous: Link<T>;
  next: Link<T>;
}

/** Waiters in order. Adding, leaving and taking the first all take constant time, which a Set's first does not. */
export class WaitList<T> {
  /** The list is a ring, and this link, which has no waiter, joins its two ends. */
  readonly #ends = { waiter: undefined } as Link<T>;

  constructor() {
    this.#ends.previous = this.#ends.next = this.#ends;
  }

  get empty(): boolean {
    return this.#ends.next === this.#ends;
  }

  get first(): T | undefined {
    return this.#ends.next.waiter;
  }

  /** The number of waiters. It walks the whole list, so use `empty` where speed matters. */
  get size(): number {
    let size = 0;
    for (let link = this.#ends.next; link !== this.#ends; link = link.next) size++;
    return size;
  }

  /** The waiter that was just given may leave the list before the next is asked for. */
  *[Symbol.iterator](): Iterator<T> {
    // A link that has left points at itself, and ends the loop.
    for (let link = this.#ends.next; link !== this.#ends && link.next !== link;) {
      const { waiter, next } = link;
      yield waiter!;
      link = next;
    }
  }

  /** Gives the function that takes the waiter out again, if it is still in. */
  add(waiter: T): () => void {
    const link = this.insert(waiter);
    return () => unlink(link);
  }

  /** Adds a waiter at the back or at the front, and gives the link that `unlink` takes. */
  insert(waiter: T, atFront = false): Link<T> {
    const next = atFront ? this.#ends.next : this.#ends;
    const link: Link<T> = { waiter, previous: next.previous, next };
    link.previous.next = next.previous = link;
    return link;
  }

  shift(): T | undefined {
    const first = this.#ends.next;
    if (first !== this.#ends) unlink(first);
    return first.waiter;
  }

  /** Takes all out. Those that are added from now on wait for the next time. */
  drain(): T[] {
    const waiters: T[] = [];
    while (!this.empty) waiters.push(this.shift()!);
    return waiters;
  }
}

/** Takes a waiter out of its list, if it is still in. */
export function unlink<T>(link: Link<T>): void {
  link.previous.next = link.next;
  link.next.previous = link.previous;
  link.previous = link.next = link;
}
