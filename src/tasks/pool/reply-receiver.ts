import { hasTime } from '../../time/slices.js';
import { guard } from '../../util/guard.js';
import { NO_MESSAGE } from '../protocol/messages.js';
import { joinAttachments, type Messages, type Packet, PacketReader } from '../protocol/packets.js';
import type { SharedWorkerState } from '../protocol/shared-state.js';
import { Backlog } from './backlog.js';

/** How much of a packet is read between two looks at the clock. */
const STEP_BYTES = 16 * 1024;

export interface ReplyHandler {
  /** Whether the value of the next message is still of use. */
  wants(reader: PacketReader): boolean;
  /** Takes one message or more from the reader, but begins none past `limit`. */
  read(reader: PacketReader, limit: number): void;
  /** Called after each step of reading, whether or not more is left. */
  afterReading(): void;
}

/** Reads all that one worker says, in order and in slices. */
export class ReplyReceiver {
  readonly #backlog = new Backlog();
  readonly #handler: ReplyHandler;
  readonly #onFailure: (error: unknown) => void;
  /** How many packets of messages have come. */
  #packets = 0;
  /** How many bytes of the next packet have been read early, from the shared state. They are skipped when it comes. */
  #collected = 0;
  #failed = false;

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

  /** Calls `last` once all that has come has been read. */
  finish(last: () => void): void {
    this.#backlog.pushOnce(last);
    this.#backlog.flush();
  }

  #add(messages: Messages, attachments?: unknown[]): void {
    const reader = new PacketReader(messages, attachments);
    const step = (): boolean => {
      const isDone = this.#read(reader);
      this.#handler.afterReading();
      return isDone;
    };
    // The reader keeps its place, so a handler's modal dialog need not hold up the worker's later replies.
    this.#backlog.push(step, null);
    this.#backlog.flush();
  }

  #read(reader: PacketReader): boolean {
    const handler = this.#handler;
    try {
      if (reader.isLarge && !handler.wants(reader)) reader.discard();
      while (reader.isLarge && !this.#failed && !reader.step()) if (!hasTime()) return false;
      const limit = reader.position + STEP_BYTES;
      while (reader.type !== NO_MESSAGE && !this.#failed) {
        if (reader.position >= limit) return false;
        handler.read(reader, limit);
      }
    } catch (error) {
      this.#failed = true;
      this.#onFailure(error);
    }
    return true;
  }
}
