/** A list that does not keep its items alive. */
export class WeakList<T extends object> {
  #refs: WeakRef<T>[] = [];

  prepend(item: T): void {
    this.#refs = [new WeakRef(item), ...this.#refs.filter((ref) => ref.deref())];
  }

  delete(item: T): void {
    this.#refs = this.#refs.filter((ref) => (ref.deref() ?? item) !== item);
  }

  toArray(): T[] {
    return this.#refs.flatMap((ref) => ref.deref() ?? []);
  }
}
