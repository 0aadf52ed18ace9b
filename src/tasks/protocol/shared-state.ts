import { readSync, writeSync } from 'node:fs';
import { MAX_HELD } from './messages.js';
import { MAX_PACKET_BYTES } from './packets.js';

/** Bytes that a pool and one worker can both get at, even while the worker is in a busy loop or dead. */
export interface Memory {
  /** This side's view of them. */
  readonly bytes: Buffer;
  /** Makes a range of the view visible to the other side. Memory that is truly shared needs neither this nor the next. */
  push?(start: number, length: number): void;
  /** Brings a range of the view up to date. */
  pull?(start: number, length: number): void;
}

/** From the first of some calls to the one after the last. */
export type Calls = readonly [from: number, to: number];

// Cells of four bytes: the worker's five, then the pool's marks. The unsent replies follow.
const [REACHED, IDLE_AT, UNSENT_LENGTH, UNSENT_PACKET, PAUSES, MARKS] = [0, 1, 2, 3, 4, 5];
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

/**
 * Which call a worker has reached, which calls the pool has withdrawn, and the replies that the worker has yet to
 * send. Each side writes its own mark before it reads the other's, so they cannot both miss the other.
 */
export class SharedWorkerState {
  /** For the worker to write its next packet in. */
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

  /** For the worker: puts the replies so far beyond the reach of this call, and says whether the call may run. */
  begin(call: number, unsentLength: number): boolean {
    const cells = this.#cells;
    const cell = cellOf(call);
    this.#publish(unsentLength);
    Atomics.store(cells, REACHED, call);
    this.#memory.push?.(0, MARKS * 4);
    this.#memory.pull?.(cell * 4, 4);
    return (Atomics.load(cells, cell) | 1) !== ((call << 1) | 1);
  }

  /** For the worker: lets the pool read this much of the next packet. */
  publish(unsentLength: number): void {
    this.#publish(unsentLength);
    this.#memory.push?.(0, MARKS * 4);
  }

  /** For the worker: that packet has been sent, and will be written over. */
  onSent(): void {
    this.#packetsSent++;
    if (this.#published === 0) return;
    Atomics.store(this.#cells, UNSENT_LENGTH, (this.#published = 0));
    this.#memory.push?.(0, MARKS * 4);
  }

  /** For the worker: it has nothing left to do. That holds until it begins another call. */
  setIdle(): void {
    Atomics.store(this.#cells, IDLE_AT, Atomics.load(this.#cells, REACHED));
    this.#memory.push?.(0, MARKS * 4);
  }

  /** Whether the worker is out of work, though its replies may be unread. */
  get idle(): boolean {
    return this.#read(REACHED) === Atomics.load(this.#cells, IDLE_AT);
  }

  /** For the worker: a debugger has paused it, or let it go on. */
  countPause(): void {
    Atomics.add(this.#cells, PAUSES, 1);
    this.#memory.push?.(PAUSES * 4, 4);
  }

  /** It is odd while the worker is paused. */
  get pauseCount(): number {
    return this.#read(PAUSES);
  }

  isCancelled(call: number): boolean {
    this.#memory.pull?.(cellOf(call) * 4, 4);
    return Atomics.load(this.#cells, cellOf(call)) === ((call << 1) | 1);
  }

  /** What there is so far of the packet that comes after `count` others. It gives nothing if the worker is at another. */
  readUnsent(count: number): string {
    const isThatPacket = (): boolean => Atomics.load(this.#cells, UNSENT_PACKET) === (count | 0);
    if (this.#read(UNSENT_LENGTH) === 0 || !isThatPacket()) return '';
    const length = Atomics.load(this.#cells, UNSENT_LENGTH);
    this.#memory.pull?.(UNSENT_START, length);
    const messages = this.unsent.toString('latin1', 0, length);
    return this.#read(UNSENT_LENGTH) >= length && isThatPacket() ? messages : '';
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
    return near + ((this.#read(REACHED) - near) | 0);
  }

  #publish(length: number): void {
    if (length <= this.#published) return;
    this.#memory.push?.(UNSENT_START + this.#published, length - this.#published);
    if (this.#published === 0) Atomics.store(this.#cells, UNSENT_PACKET, this.#packetsSent);
    Atomics.store(this.#cells, UNSENT_LENGTH, (this.#published = length));
  }

  /** A mark holds its call's number, so that cells can be reused without clearing. */
  #mark(ranges: readonly Calls[], cancelled: 0 | 1): void {
    for (const [from, to] of ranges) {
      for (let call = from; call < to; call++)
        Atomics.store(this.#cells, cellOf(call), (call << 1) | cancelled);
    }
    this.#memory.push?.(MARKS * 4, MAX_HELD * 4);
  }

  #read(cell: number): number {
    this.#memory.pull?.(0, MARKS * 4);
    return Atomics.load(this.#cells, cell);
  }
}

function cellOf(call: number): number {
  return MARKS + (call % MAX_HELD);
}
