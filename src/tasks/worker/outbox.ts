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
  #gathered = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.writer = new PacketWriter(connection.state.unsent);
    this.#plain = { to: connection.to };
  }

  /** The reply has left when this returns, so it survives a crash. Throws an `EncodingFailure`. */
  send(type: number, id = 0, detail = 0, value?: unknown, options?: Omit<EncodingOptions, 'to'>): void {
    this.#add(type, id, detail, value, options);
    this.#flush();
  }

  /** For the outcome of a call, which may wait for those of the next. */
  finish(type: number, call: number, microseconds: number, value?: unknown, transfer?: ArrayBuffer[]): void {
    const options = transfer ? { ...this.#plain, transfer } : this.#plain;
    const encoder = this.writer.add(type, call, microseconds, value, options);
    if (encoder) {
      this.send(Reply.Returned, call);
      this.#sendLarge(type, call, microseconds, encoder);
    } else if (!this.moreToCome || (this.#gathered += microseconds) >= GATHER || this.writer.full)
      this.#flush();
  }

  /** For what a call says after `microseconds`. It may wait too, where the pool can read it, while the call is young. */
  report(type: number, call: number, microseconds: number, value: unknown): void {
    this.#add(type, call, 0, value, undefined);
    if (!this.moreToCome || microseconds >= GATHER || this.writer.full) this.#flush();
    else this.#connection.state.publish(this.writer.length);
  }

  #add(
    type: number,
    id: number,
    detail: number,
    value: unknown,
    options: Omit<EncodingOptions, 'to'> | undefined,
  ): void {
    const encoder = this.writer.add(
      type,
      id,
      detail,
      value,
      options ? { ...options, ...this.#plain } : this.#plain,
    );
    if (encoder) this.#sendLarge(type, id, detail, encoder);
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
