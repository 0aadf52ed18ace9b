import { readSync, writeSync } from 'node:fs';
import { MAX_RECORD, type Records } from '../clone/compact.js';
import { MAX_HELD } from './messages.js';

/** Bytes that a pool and one worker can both get at, even while the worker is in a busy loop or dead. */
export interface Memory {
  /** This side's view of them. */
  readonly bytes: Buffer;
  /** Makes a range of the view visible to the other side. */
  push(start: number, length: number): void;
  /** Brings a range of the view up to date. */
  pull(start: number, length: number): void;
}

/** From the first of some calls to the one after the last. */
export type Calls = readonly [from: number, to: number];

// Cells of four bytes: the worker's three, then the pool's marks. The journal follows.
const [REACHED, RESTED_AT, JOURNAL_LENGTH, MARKS] = [0, 1, 2, 3];
const JOURNAL_START = (MARKS + MAX_HELD) * 4;

export const BOARD_BYTES: number = JOURNAL_START + 4 * MAX_RECORD;

export function sharedMemory(memory: SharedArrayBuffer): Memory {
  return { bytes: Buffer.from(memory), push() {}, pull() {} };
}

/** Node has no memory that processes can share, so they share a small file. */
export function fileMemory(fd: number): Memory {
  const bytes = Buffer.alloc(BOARD_BYTES);
  return {
    bytes,
    push: (start, length) => void writeSync(fd, bytes, start, length, start),
    pull: (start, length) => void readSync(fd, bytes, start, length, start),
  };
}

/**
 * Which call a worker has reached, which calls the pool has withdrawn, and the results that the worker has yet to
 * send. Each side writes its own mark before it reads the other's, so they
 * cannot both miss the other.
 */
export class Board {
  /** For the worker to write its unsent results in. */
  readonly journal: Buffer;
  readonly #memory: Memory;
  readonly #cells: Int32Array;
  #published = 0;

  constructor(memory: Memory) {
    this.#memory = memory;
    this.#cells = new Int32Array(memory.bytes.buffer, memory.bytes.byteOffset, JOURNAL_START / 4);
    this.journal = memory.bytes.subarray(JOURNAL_START);
  }

  /** For the worker: puts the journal so far beyond the reach of this call, and says whether the call may run. */
  begin(call: number, journalLength: number): boolean {
    if (journalLength > this.#published) {
      this.#memory.push(JOURNAL_START + this.#published, journalLength - this.#published);
      Atomics.store(this.#cells, JOURNAL_LENGTH, (this.#published = journalLength));
    }
    Atomics.store(this.#cells, REACHED, call);
    this.#memory.push(0, MARKS * 4);
    return (this.#markOf(call) | 1) !== cancelMark(call);
  }

  /** For the worker: the journal has been sent, and will be written over. */
  clearJournal(): void {
    if (this.#published === 0) return;
    Atomics.store(this.#cells, JOURNAL_LENGTH, (this.#published = 0));
    this.#memory.push(0, MARKS * 4);
  }

  /** For the worker: it has nothing left to do. That holds until it begins another call. */
  rest(): void {
    Atomics.store(this.#cells, RESTED_AT, Atomics.load(this.#cells, REACHED));
    this.#memory.push(0, MARKS * 4);
  }

  /** Whether the worker is out of work, though its answers may be unread. */
  get resting(): boolean {
    return this.#position()[0] === Atomics.load(this.#cells, RESTED_AT);
  }

  isCancelled(call: number): boolean {
    return this.#markOf(call) === cancelMark(call);
  }

  /** The results that wait behind the worker's current call. It gives none if the worker moves on meanwhile. */
  readJournal(): Records {
    const [reached, length] = this.#position();
    if (length === 0) return '';
    this.#memory.pull(JOURNAL_START, length);
    const records = this.journal.toString('latin1', 0, length);
    const [reachedNow, lengthNow] = this.#position();
    return reachedNow === reached && lengthNow === length ? records : '';
  }

  /** Stops the calls from beginning, and tells one that has begun. */
  cancel(calls: Calls): void {
    this.#mark([calls], 1);
  }

  /** Stops the calls from beginning, and leaves alone one that has begun. */
  takeBack(calls: readonly Calls[]): void {
    this.#mark(calls, 0);
  }

  /** The last call that the worker has got to. A cell holds 32 bits of it, and a call `near` it gives the rest. */
  reached(near: number): number {
    return near + ((this.#position()[0] - near) | 0);
  }

  /** A mark holds its call's number, so that cells can be reused without clearing. */
  #mark(ranges: readonly Calls[], cancelled: 0 | 1): void {
    for (const [from, to] of ranges) {
      for (let call = from; call < to; call++)
        Atomics.store(this.#cells, cellOf(call), (call << 1) | cancelled);
    }
    this.#memory.push(MARKS * 4, MAX_HELD * 4);
  }

  #position(): [reached: number, journalLength: number] {
    this.#memory.pull(0, MARKS * 4);
    return [Atomics.load(this.#cells, REACHED), Atomics.load(this.#cells, JOURNAL_LENGTH)];
  }

  #markOf(call: number): number {
    this.#memory.pull(cellOf(call) * 4, 4);
    return Atomics.load(this.#cells, cellOf(call));
  }
}

function cellOf(call: number): number {
  return MARKS + (call % MAX_HELD);
}

function cancelMark(call: number): number {
  return (call << 1) | 1;
}
