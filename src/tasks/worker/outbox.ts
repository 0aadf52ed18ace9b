import type { Encoder, EncodingOptions } from '../codec/encoder.js';
import { Reply } from '../protocol/messages.js';
import { PacketWriter } from '../protocol/packets.js';
import type { Connection } from '../transport/transport.js';

/** How long replies may gather while calls keep ending, in microseconds. */
const GATHER = 2000;

/**
 * All that a worker says, in order. The replies of a batch gather in the shared state and go in one packet. If a later
 * call is slow or kills the worker, the pool reads them from there.
 */
export class Outbox {
  /** Whether another call begins as soon as the current one ends. Only then may a reply wait. */
  moreToCome = false;
  /** The replies that wait. */
  readonly writer: PacketWriter;
  readonly #connection: Connection;
  readonly #plain: EncodingOptions;
  /** The microseconds that the calls have taken whose replies wait. */
  #gathered = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.writer = new PacketWriter(connection.state.unsent);
    this.#plain = { to: connection.to };
  }

  /** Sends a reply at once, so that it survives a crash. Throws an `EncodingFailure` if the value cannot cross. */
  send(type: number, id = 0, detail = 0, value?: unknown, options?: Omit<EncodingOptions, 'to'>): void {
    const encoding = options ? { ...options, ...this.#plain } : this.#plain;
    const encoder = this.writer.add(type, id, detail, value, encoding);
    if (encoder) this.#sendLarge(type, id, detail, encoder);
    this.#flush();
  }

  /** Adds the outcome of a call, which may wait to share a packet with the outcomes of the next calls. */
  finish(type: number, call: number, microseconds: number, value?: unknown, transfer?: ArrayBuffer[]): void {
    const options = transfer ? { ...this.#plain, transfer } : this.#plain;
    const encoder = this.writer.add(type, call, microseconds, value, options);
    if (encoder) {
      this.send(Reply.Returned, call);
      this.#sendLarge(type, call, microseconds, encoder);
      return;
    }
    this.#gathered += microseconds;
    if (!this.moreToCome || this.#gathered >= GATHER || this.writer.full) this.#flush();
  }

  /**
   * Adds a message from a call that has run for `microseconds`. While the call is young, the message may wait in the
   * shared state, where the pool can read it.
   */
  report(type: number, call: number, microseconds: number, value: unknown): void {
    const encoder = this.writer.add(type, call, 0, value, this.#plain);
    if (encoder) this.#sendLarge(type, call, 0, encoder);
    if (!this.moreToCome || microseconds >= GATHER || this.writer.full) this.#flush();
    else this.#connection.state.publish(this.writer.length);
  }

  #sendLarge(type: number, id: number, detail: number, encoder: Encoder): void {
    while (!encoder.step());
    encoder.commit(true);
    this.#flush();
    for (const attachment of encoder.attachments.drain()) this.#connection.send([attachment]);
    this.writer.addEncoded(type, id, detail, encoder);
    this.#flush();
  }

  #flush(): void {
    if (this.writer.length === 0) return;
    this.#connection.send(this.writer.take());
    this.#connection.state.onSent();
    this.#gathered = 0;
  }
}
