import { LimitError } from '../common/errors.js';
import { takeOver } from './transfer.js';

/** The most bytes of strings and binary data in one value. */
const MAX_BYTES = 2 ** 30;
/** How many characters of a long string, or bytes of a copy, are handled in one step. */
const STEP_BYTES = 2 ** 18;

/** How many attachments a long string becomes. */
export function partCountOf(text: string): number {
  return Math.ceil(text.length / STEP_BYTES);
}

/**
 * What travels ahead of a message, an item at a time: the pieces of a large value as `Uint8Array`s, and its long
 * strings, large `ArrayBuffer`s and host objects. Given `earlier` ones, it compares with those and keeps nothing.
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

  /** For the end of a second reading. */
  get isSame(): boolean {
    return !this.differs && this.count === this.#items.length;
  }

  /** Counts strings and binary data against the limit. */
  charge(bytes: number): void {
    if ((this.#bytes += bytes) <= MAX_BYTES) return;
    throw new LimitError(
      `A value of ${this.#bytes} bytes or more is too large to cross to or from a worker: the limit is 1 GiB. Send it in pieces, or as a file.`,
    );
  }

  /** For what cannot change, or is not copied. */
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

  /** Takes a place for a copy of these bytes. The generator makes the copy. */
  addCopy(source: Uint8Array): Generator<void> {
    if (!this.#isCheck) this.#items.push(undefined);
    return this.#copy(source, source.length, this.count++);
  }

  *#copy(source: Uint8Array, length: number, index: number): Generator<void> {
    const block = this.#isCheck ? this.#items[index] : (this.#items[index] = new ArrayBuffer(length));
    if (!(block instanceof ArrayBuffer) || block.byteLength !== length) return void (this.differs = true);
    const copy = Buffer.from(block);
    for (let start = 0; start < length; start += STEP_BYTES) {
      const part = source.subarray(start, start + STEP_BYTES);
      if (!this.#isCheck) copy.set(part, start);
      else if (!copy.subarray(start, start + STEP_BYTES).equals(part)) this.differs = true;
      yield;
    }
  }

  /** Takes these blocks from the program, but for the first attachment if `isFirstPosted`. None is copied. */
  move(all: ArrayBuffer[], isFirstPosted: boolean): void {
    // Each move of a large block costs a garbage collection.
    const blocks = all.filter((block) => !isFirstPosted || block !== this.#items[0]);
    const moved = new Map<unknown, unknown>(takeOver(blocks).map((block, index) => [blocks[index], block]));
    this.#items = this.#items.map((item) => (typeof item === 'object' && moved.get(item)) || item);
  }

  /** Gives each once, and lets go of it. */
  *drain(): Generator<unknown> {
    const items = this.#items;
    for (const [index, item] of items.entries()) {
      items[index] = undefined;
      if (typeof item !== 'string') yield item;
      else for (let at = 0; at < item.length; at += STEP_BYTES) yield item.slice(at, at + STEP_BYTES);
    }
  }
}
