import { hasTime } from '../../time/slices.js';
import { Fifo } from '../../util/fifo.js';
import { guard } from '../../util/guard.js';
import { NO_MESSAGE, Reply } from '../protocol/messages.js';
import { joinAttachments, type Messages, type Packet, PacketReader } from '../protocol/packets.js';
import type { SharedWorkerState } from '../protocol/shared-state.js';
import { Backlog } from './backlog.js';

/** How much of a packet is read between two looks at the clock. */
const STEP_BYTES = 4 * 1024;

export interface ReplyHandler {
  /** Whether the value of the next message is still of use. */
  wants(reader: PacketReader): boolean;
  /** Takes one message from the reader. */
  read(reader: PacketReader): void;
  /** Called after each step of reading, whether or not more is left. */
  afterReading(): void;
}

/** Reads all that one worker says, in order and in slices. */
export class ReplyReceiver {
  /** The total weight of the progress reports that have been read. */
  progressRead = 0;
  readonly #backlog = new Backlog();
  readonly #handler: ReplyHandler;
  readonly #onFailure: (error: unknown) => void;
  /** How many packets of messages have come. */
  #packets = 0;
  /** How many bytes of the next packet have been read early, from the shared state. They are skipped when it comes. */
  #collected = 0;
  #failed = false;
  #isOver = false;
  /** How many messages have been read. Like the worker's own count, it wraps around at 32 bits. */
  #count = 0;
  /** Those who wait for the message with a certain number, in order. */
  readonly #waiters = new Fifo<{ readonly count: number; readonly resume: () => void }>();

  /** `onFailure` is called if a message cannot be read, since none after it can be trusted. */
  constructor(handler: ReplyHandler, onFailure: (error: unknown) => void) {
    this.#handler = handler;
    this.#onFailure = onFailure;
  }

  /** Whether replies wait to be read. */
  get busy(): boolean {
    return this.#backlog.size > 0;
  }

  readonly receive: (packet: Packet) => void = joinAttachments((messages, attachments) => {
    const collected = this.#collected;
    this.#packets++;
    this.#collected = 0;
    this.#add(collected > 0 ? messages.slice(collected) : messages, attachments);
  });

  /** Reads the replies that wait in the worker, behind the call that it is at. */
  collect(state: SharedWorkerState): void {
    const unsent = guard(() => state.readUnsent(this.#packets), this.#onFailure);
    const messages = unsent?.slice(this.#collected);
    if (!messages) return;
    this.#collected += messages.length;
    this.#add(messages);
  }

  /** Calls `then` once this many messages have been read, or the worker has ended. */
  afterMessage(count: number, then: () => void): void {
    this.#waiters.push({ count, resume: then });
    this.#resumeWaiters();
  }

  /** Calls `last` once all that has come has been read. */
  finish(last: () => void): void {
    this.#backlog.pushOnce(() => {
      this.#isOver = true;
      last();
      this.#resumeWaiters();
    });
    this.#backlog.flush();
  }

  #add(messages: Messages, attachments?: unknown[]): void {
    const reader = new PacketReader(messages, attachments);
    const step = (): boolean => {
      const isDone = this.#read(reader);
      this.#handler.afterReading();
      this.#resumeWaiters();
      return isDone;
    };
    // The reader keeps its place, so a handler's modal dialog need not hold up the worker's later replies.
    this.#backlog.push(step, null);
    this.#backlog.flush();
  }

  #resumeWaiters(): void {
    const waiters = this.#waiters;
    while (waiters.first && (this.#isOver || ((this.#count - waiters.first.count) | 0) >= 0))
      waiters.shift()!.resume();
  }

  #read(reader: PacketReader): boolean {
    const handler = this.#handler;
    try {
      if (reader.isLarge && !handler.wants(reader)) reader.discard();
      while (reader.isLarge && !this.#failed && !reader.step()) if (!hasTime()) return false;
      const limit = reader.position + STEP_BYTES;
      while (reader.type !== NO_MESSAGE && !this.#failed) {
        if (reader.position >= limit) return false;
        this.#count = (this.#count + 1) | 0;
        if (reader.type === Reply.Progress) this.progressRead = (this.progressRead + reader.detail) | 0;
        handler.read(reader);
      }
    } catch (error) {
      this.#failed = true;
      this.#onFailure(error);
    }
    return true;
  }
}
