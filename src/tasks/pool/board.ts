import { readSync, writeSync } from 'node:fs';
import { MAX_BATCH } from './protocol.js';

/** Numbers that a pool and one worker can both read at once, even while the worker is in a busy loop. */
export interface Cells {
  get(index: number): number;
  set(index: number, value: number): void;
}

export const BOARD_BYTES: number = (MAX_BATCH + 1) * 4;

export function memoryCells(memory: SharedArrayBuffer): Cells {
  const cells = new Int32Array(memory);
  return {
    get: (index) => Atomics.load(cells, index),
    set: (index, value) => Atomics.store(cells, index, value),
  };
}

/** Node has no memory that processes can share, so they share a small file. */
export function fileCells(fd: number): Cells {
  const cell = new Int32Array(1);
  return {
    get(index) {
      readSync(fd, cell, 0, 4, index * 4);
      return cell[0]!;
    },
    set(index, value) {
      cell[0] = value;
      writeSync(fd, cell, 0, 4, index * 4);
    },
  };
}

/**
 * Which call a worker has reached, and which calls the pool has withdrawn. Both sides number the calls from 1.
 * Each side writes its own mark before it reads the other's, so they cannot both miss the other.
 */
export class Board {
  readonly #cells: Cells;

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  /** For the worker: says whether the call may run. */
  begin(call: number): boolean {
    this.#cells.set(0, call);
    return (this.#markOf(call) | 1) !== cancelMark(call);
  }

  isCancelled(call: number): boolean {
    return this.#markOf(call) === cancelMark(call);
  }

  /** Stops the call from beginning, and tells it if it has begun. */
  cancel(call: number): void {
    this.#mark(call, cancelMark(call));
  }

  /** Stops the call from beginning, and leaves it alone if it has begun. */
  takeBack(call: number): void {
    this.#mark(call, call << 1);
  }

  /** Whether the worker has got as far as this call. */
  reached(call: number): boolean {
    return ((this.#cells.get(0) - call) | 0) >= 0;
  }

  #markOf(call: number): number {
    return this.#cells.get(1 + (call % MAX_BATCH));
  }

  #mark(call: number, mark: number): void {
    this.#cells.set(1 + (call % MAX_BATCH), mark);
  }
}

/** A mark holds its call's number, so that cells can be reused without clearing. */
function cancelMark(call: number): number {
  return (call << 1) | 1;
}
