import { LimitError } from '../common/errors.js';
import { takeOver } from './transfer.js';

/** The most bytes of strings and binary data in one value. */
const MAX_BYTES = 2 ** 30;
/** How many characters of a long string, or bytes of a copy, are handled in one step. */
export const STEP_BYTES: number = 2 ** 18;

/** How many attachments a long string becomes. */
export function partCountOf(text: string): number {
  return Math.ceil(text.length / STEP_BYTES);
}

/**
 * What travels ahead of a message, one item at a time: the pieces of a large value as `Uint8Array`s, and its long
 * strings, large `ArrayBuffer`s and host objects. In a second reading of the value, it is given the `earlier`
 * attachments. It then compares each new one with those, and keeps nothing.
 */
export class Attachments {
  /** True once a second reading has met something that the first did not. */
  differs = false;
  /** How many there are so far. */
  count = 0;
  #items: unknown[];
  readonly #isCheck: boolean;
  #bytes = 0;

  constructor(earlier?: Attachments) {
    this.#isCheck = earlier !== undefined;
    this.#items = earlier ? earlier.#items : [];
  }

  /** Whether a second reading, once it has ended, has met exactly the attachments of the first. */
  get isSame(): boolean {
    return !this.differs && this.count === this.#items.length;
  }

  /** Counts strings and binary data against the limit. */
  charge(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes <= MAX_BYTES) return;
    throw new LimitError(
      `A value of ${this.#bytes} bytes or more is too large to cross to or from a worker: the limit is 1 GiB. Send it in pieces, or as a file.`,
    );
  }

  /** Adds an item without copying it. It must be a string, a host object, or a block that will be moved. */
  add(item: unknown): void {
    if (!this.#isCheck) this.#items.push(item);
    else if (this.#items[this.count] !== item) this.differs = true;
    this.count++;
  }

  addPiece(bytes: Buffer): void {
    const earlier = this.#items[this.count++];
    if (!this.#isCheck) this.#items.push(new Uint8Array(bytes));
    else if (!(earlier instanceof Uint8Array && bytes.equals(earlier))) this.differs = true;
  }

  /** Reserves a place for a copy of these bytes. The generator makes the copy in steps, or compares with it. */
  addCopy(source: Uint8Array): Generator<void> {
    if (!this.#isCheck) this.#items.push(undefined);
    return this.#copy(source, source.length, this.count++);
  }

  *#copy(source: Uint8Array, length: number, index: number): Generator<void> {
    if (!this.#isCheck) this.#items[index] = new ArrayBuffer(length);
    const block = this.#items[index];
    if (!(block instanceof ArrayBuffer) || block.byteLength !== length) {
      this.differs = true;
      return;
    }
    const copy = Buffer.from(block);
    for (let start = 0; start < length; start += STEP_BYTES) {
      const part = source.subarray(start, start + STEP_BYTES);
      if (!this.#isCheck) copy.set(part, start);
      else if (!copy.subarray(start, start + STEP_BYTES).equals(part)) this.differs = true;
      yield;
    }
  }

  /**
   * Detaches these blocks from the program, without copying them. With `isFirstPosted`, the first attachment is left
   * for the port to detach.
   */
  move(all: ArrayBuffer[], isFirstPosted: boolean): void {
    // Each move of a large block costs a garbage collection, so a block is not moved twice if that can be helped.
    const blocks = all.filter((block) => !isFirstPosted || block !== this.#items[0]);
    const moved = new Map<unknown, unknown>(takeOver(blocks).map((block, index) => [blocks[index], block]));
    this.#items = this.#items.map((item) => (typeof item === 'object' && moved.get(item)) || item);
  }

  /** Yields each attachment once, a long string in parts, and drops it so that its memory can be freed. */
  *drain(): Generator<unknown> {
    const items = this.#items;
    for (const [index, item] of items.entries()) {
      items[index] = undefined;
      if (typeof item !== 'string') yield item;
      else for (let at = 0; at < item.length; at += STEP_BYTES) yield item.slice(at, at + STEP_BYTES);
    }
  }
}
