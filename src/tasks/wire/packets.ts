// A packet is what a transport carries in one go. It costs as much as a hundred tiny calls do, so messages share one.
import { ByteWriter, MAX_MESSAGE_BYTES, PIECE_BYTES, Tag } from './codec/bytes.js';
import { Decoder } from './codec/decoder.js';
import { Encoder, type EncodingOptions } from './codec/encoder.js';
import { NO_MESSAGE } from './messages.js';

/**
 * Messages, with one byte in each character, since a string is the cheapest thing to post. Or one attachment, for the
 * next message, which then has a packet to itself.
 */
export type Packet = string | [attachment: unknown];

/** The most bytes of messages in a packet. */
export const MAX_PACKET_BYTES: number = 2 * MAX_MESSAGE_BYTES;

/** Gathers messages for one packet. */
export class PacketWriter {
  readonly #out: ByteWriter;

  constructor(bytes: Buffer = Buffer.allocUnsafeSlow(MAX_PACKET_BYTES)) {
    this.#out = new ByteWriter(bytes);
  }

  get length(): number {
    return this.#out.length;
  }

  /** True when the next message might not fit. */
  get full(): boolean {
    return this.#out.length > MAX_PACKET_BYTES - MAX_MESSAGE_BYTES;
  }

  /**
   * Adds a message, or throws an `EncodingFailure`. If its value is large, this adds nothing, and gives the
   * encoder for the caller to finish.
   */
  add(
    type: number,
    id: number,
    detail: number,
    value: unknown,
    options: EncodingOptions,
  ): Encoder | undefined {
    const out = this.#out;
    const start = out.length;
    // Most values are primitives, which need no encoder.
    this.#header(type, id, detail);
    if (!options.transfer && (options.isList ? this.#primitives(value as unknown[]) : out.primitive(value)))
      return undefined;
    out.length = start;
    const encoder = new Encoder(value, options);
    while (!encoder.isLarge && !encoder.step());
    if (encoder.isLarge) return encoder;
    encoder.commit();
    this.addEncoded(type, id, detail, encoder);
    return undefined;
  }

  /** Adds a message whose value is finished, and whose attachments have been sent. */
  addEncoded(type: number, id: number, detail: number, encoder: Encoder): void {
    this.#header(type, id, detail);
    this.#out.append(encoder.out.bytes, encoder.out.length);
    encoder.release();
  }

  /** Gives the packet, and begins the next. */
  take(): string {
    const out = this.#out;
    const packet = out.bytes.toString('latin1', 0, out.length);
    out.length = 0;
    return packet;
  }

  #header(type: number, id: number, detail: number): void {
    const out = this.#out;
    out.byte(type);
    out.size(id);
    out.size(detail);
  }

  #primitives(list: readonly unknown[]): boolean {
    const out = this.#out;
    const limit = out.length + PIECE_BYTES;
    out.byte(Tag.List);
    out.size(list.length);
    for (let i = 0; i < list.length; i++) if (out.length > limit || !out.primitive(list[i])) return false;
    return true;
  }
}

/** Goes through the messages of one packet. Its fields describe the one that is next. */
export class PacketReader {
  type: number = NO_MESSAGE;
  id = 0;
  detail = 0;
  /** Whether the message has attachments, and so may be of any size. */
  readonly isLarge: boolean;
  readonly #decoder: Decoder;
  #steps: Generator<void, unknown> | undefined;
  #decoded: { readonly value: unknown } | undefined;

  constructor(messages: string, attachments?: readonly unknown[]) {
    this.isLarge = attachments !== undefined;
    this.#decoder = new Decoder(messages, attachments);
    this.#readHeader();
  }

  /** How many bytes have been read. */
  get position(): number {
    return this.#decoder.reader.position;
  }

  /** For a large message: decodes a little of it. Gives true once `take` has nothing left to do. */
  step(): boolean {
    if (this.#decoded) return true;
    const step = (this.#steps ??= this.#decoder.readInSteps()).next();
    if (step.done) this.#decoded = step;
    return step.done === true;
  }

  /** For a large message: gives up its value. */
  discard(): void {
    this.#decoded = { value: undefined };
  }

  /** Gives the message's value, and moves on to the next. */
  take(): unknown {
    const value = this.#decoded ? this.#decoded.value : this.#decoder.readWhole();
    if (this.isLarge) this.type = NO_MESSAGE;
    else this.#readHeader();
    return value;
  }

  #readHeader(): void {
    const { reader } = this.#decoder;
    if (reader.position >= reader.bytes.length) return void (this.type = NO_MESSAGE);
    this.type = reader.byte();
    this.id = reader.size();
    this.detail = reader.size();
  }
}

/** Gives a function that takes packets, and calls `onMessages` for each but the attachments, which it collects. */
export function joinAttachments(
  onMessages: (messages: string, attachments: unknown[] | undefined) => void,
): (packet: Packet) => void {
  let attachments: unknown[] | undefined;
  return (packet) => {
    if (typeof packet !== 'string') return void (attachments ??= []).push(packet[0]);
    const own = attachments;
    attachments = undefined;
    onMessages(packet, own);
  };
}
