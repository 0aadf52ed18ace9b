// Messages are not enough between a pool and a worker. A worker in a busy loop reads none, so it would never hear of a
// cancellation. A worker that has crashed sends none, so the pool would not know which call of a batch killed it, and
// would lose the results of the calls before. A message for each call's start and end would cost more than a small call
// does.
//
// So the two share a few bytes, which either can read at any time. For a thread they are shared memory. For a process
// they are an unlinked file, and each side copies ranges to and from it. The worker writes which call it has reached,
// how many messages it has written, and the replies that it has yet to send. The pool writes a mark for each call that
// it has withdrawn, and how much progress it has read.
//
// There is no lock, since either side may die or be stuck while it holds one. Each cell has only one writer, and each
// side writes its own cell before it reads the other's. The worker records that it has reached a call, and then looks
// for a mark. The pool marks a call, and then reads how far the worker has got. So at least one of them sees the other,
// and a call that the pool gives to another worker never runs here too.
//
// The marks are a ring of `MAX_HELD` cells. Each holds its call's number, so a cell can be reused without being
// cleared, and its lowest bit says whether the call is cancelled or only taken back.
import { readSync, writeSync } from 'node:fs';
import { MAX_HELD } from './messages.js';
import { MAX_PACKET_BYTES } from './packets.js';

/** Bytes that a pool and one worker can both get at, even while the worker is in a busy loop or dead. */
export interface Memory {
  /** This side's view of the bytes. */
  readonly bytes: Buffer;
  /** Makes a range of the view visible to the other side. Memory that is truly shared has no `push` or `pull`. */
  push?(start: number, length: number): void;
  /** Brings a range of the view up to date. */
  pull?(start: number, length: number): void;
}

// The state begins with cells of four bytes. These are their indices, and the worker writes those before `PROGRESS_READ`.
/** The last call that the worker has got to. */
const REACHED = 0;
/** How many messages the worker has written, with the outcome of a call that has just ended. */
const MESSAGES = 1;
/** How many bytes of unsent replies the pool may read. */
const UNSENT_LENGTH = 2;
/** How many packets the worker had sent before those replies. */
const UNSENT_PACKET = 3;
const PAUSES = 4;
/** The total weight of the progress reports that the pool has read. */
const PROGRESS_READ = 5;
const MARKS = 6;
/** The size of the worker's cells. */
const OWN_BYTES = PROGRESS_READ * 4;
/** The unsent replies follow the cells, at this byte. */
const UNSENT_START = (MARKS + MAX_HELD) * 4;

export const STATE_BYTES: number = UNSENT_START + MAX_PACKET_BYTES;

export function sharedMemory(memory: SharedArrayBuffer): Memory {
  return { bytes: Buffer.from(memory) };
}

/** Node has no memory that processes can share, so they share a small file. */
export function fileMemory(fd: number): Required<Memory> {
  const bytes = Buffer.alloc(STATE_BYTES);
  return {
    bytes,
    push: (start, length) => void writeSync(fd, bytes, start, length, start),
    pull: (start, length) => void readSync(fd, bytes, start, length, start),
  };
}

/** One side's view of the shared state. */
export class SharedWorkerState {
  /** The bytes in which the worker writes its next packet. */
  readonly unsent: Buffer;
  readonly #memory: Memory;
  readonly #cells: Int32Array;
  #published = 0;
  #packetsSent = 0;

  constructor(memory: Memory) {
    this.#memory = memory;
    this.#cells = new Int32Array(memory.bytes.buffer, memory.bytes.byteOffset, UNSENT_START / 4);
    this.unsent = memory.bytes.subarray(UNSENT_START);
  }

  /** For the worker: publishes the replies so far, in case this call hangs or crashes, and says whether it may run. */
  begin(call: number, unsentLength: number): boolean {
    const cells = this.#cells;
    const cell = cellOf(call);
    this.#publish(unsentLength);
    Atomics.store(cells, REACHED, call);
    this.#memory.push?.(0, OWN_BYTES);
    this.#memory.pull?.(cell * 4, 4);
    return (Atomics.load(cells, cell) | 1) !== ((call << 1) | 1);
  }

  /** For the worker: lets the pool read this much of the next packet. */
  publish(unsentLength: number): void {
    this.#publish(unsentLength);
    this.#memory.push?.(0, OWN_BYTES);
  }

  /** For the worker: withdraws the published replies, because they have been sent and will be written over. */
  onSent(): void {
    this.#packetsSent++;
    if (this.#published === 0) return;
    this.#published = 0;
    Atomics.store(this.#cells, UNSENT_LENGTH, 0);
    this.#memory.push?.(0, OWN_BYTES);
  }

  /** For the worker: counts a message. The pool may see the count only after the next `begin` or `publish`. */
  countMessage(): void {
    Atomics.add(this.#cells, MESSAGES, 1);
  }

  get messageCount(): number {
    return this.#read(MESSAGES);
  }

  setProgressRead(weight: number): void {
    Atomics.store(this.#cells, PROGRESS_READ, weight);
    this.#memory.push?.(PROGRESS_READ * 4, 4);
  }

  /** For the worker: the total weight of its progress reports that the pool has read. */
  get progressRead(): number {
    this.#memory.pull?.(PROGRESS_READ * 4, 4);
    return Atomics.load(this.#cells, PROGRESS_READ);
  }

  /** For the worker: records that a debugger has paused it, or let it go on. */
  countPause(): void {
    Atomics.add(this.#cells, PAUSES, 1);
    this.#memory.push?.(PAUSES * 4, 4);
  }

  /** How often a debugger has paused the worker or let it go on. The count is odd while the worker is paused. */
  get pauseCount(): number {
    return this.#read(PAUSES);
  }

  /** For the worker: whether the pool has cancelled this call. */
  isCancelled(call: number): boolean {
    this.#memory.pull?.(cellOf(call) * 4, 4);
    return Atomics.load(this.#cells, cellOf(call)) === ((call << 1) | 1);
  }

  /** Reads the published part of the packet that follows `count` others. It is empty if the worker is at another. */
  readUnsent(count: number): string {
    const isThatPacket = (): boolean => Atomics.load(this.#cells, UNSENT_PACKET) === (count | 0);
    if (this.#read(UNSENT_LENGTH) === 0 || !isThatPacket()) return '';
    const length = Atomics.load(this.#cells, UNSENT_LENGTH);
    this.#memory.pull?.(UNSENT_START, length);
    const messages = this.unsent.toString('latin1', 0, length);
    // The worker may have sent the packet and begun to write over it during the copy.
    return this.#read(UNSENT_LENGTH) >= length && isThatPacket() ? messages : '';
  }

  /** Stops a call from beginning. If it has begun, it finds that it is cancelled. */
  cancel(call: number): void {
    Atomics.store(this.#cells, cellOf(call), (call << 1) | 1);
    this.#memory.push?.(cellOf(call) * 4, 4);
  }

  /** Stops the calls from beginning, and leaves alone one that has begun. */
  takeBack(calls: readonly number[]): void {
    for (const call of calls) Atomics.store(this.#cells, cellOf(call), call << 1);
    this.#memory.push?.(MARKS * 4, MAX_HELD * 4);
  }

  /** The last call that the worker has got to. A cell holds 32 bits of it, and a call `near` it gives the rest. */
  reached(near: number): number {
    return near + ((this.#read(REACHED) - near) | 0);
  }

  #publish(length: number): void {
    if (length <= this.#published) return;
    this.#memory.push?.(UNSENT_START + this.#published, length - this.#published);
    if (this.#published === 0) Atomics.store(this.#cells, UNSENT_PACKET, this.#packetsSent);
    this.#published = length;
    Atomics.store(this.#cells, UNSENT_LENGTH, length);
  }

  #read(cell: number): number {
    this.#memory.pull?.(0, OWN_BYTES);
    return Atomics.load(this.#cells, cell);
  }
}

function cellOf(call: number): number {
  return MARKS + (call % MAX_HELD);
}
