/** The least size of a part. When a Map grows to this size, rehashing it holds up the thread for about one slice. */
const MIN_PART = 2 ** 16;
/** From this many objects on, V8's own garbage collections take longer than rehashing a part that is as large. */
const HUGE = 2 ** 21;

/** A map from objects to numbers that is kept in parts, so that growing it never takes long. */
export class ObjectTable {
  /** The part that gave the last answer is kept first, since it is likely to give the next. */
  readonly #parts: Map<object, number>[] = [];
  #newest: Map<object, number> | undefined;
  #room = 0;
  #size = 0;

  get(object: object): number | undefined {
    const parts = this.#parts;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]!;
      const number = part.get(object);
      if (number === undefined) continue;
      parts[index] = parts[0]!;
      parts[0] = part;
      return number;
    }
    return undefined;
  }

  /** Adds an object that is not in the table. */
  add(object: object, number: number): void {
    if (this.#room === 0) {
      // A search goes through all parts, so their number must grow slowly.
      this.#room = this.#size < HUGE ? Math.max(MIN_PART, this.#size >> 3) : this.#size;
      this.#newest = new Map();
      this.#parts.push(this.#newest);
    }
    this.#newest!.set(object, number);
    this.#room--;
    this.#size++;
  }

  /** Changes the number of the object that `get` has just found. */
  replace(object: object, number: number): void {
    this.#parts[0]!.set(object, number);
  }
}
