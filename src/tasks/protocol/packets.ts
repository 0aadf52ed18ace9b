// A packet is what a transport carries in one go: one `postMessage`, or one frame on a pipe. Sending it costs as much
// as a hundred tiny calls do. So, in place of one `postMessage` for each call and each result, many messages share a
// packet. Each is a header of fixed size (a type, an id and a detail) followed by its value in the codec's format.
//
// A message has no length field, so a reader finds the next one only by reading the value of this one. That is why the
// header of the next message is kept in the reader's fields, and why nothing after an unreadable message can be
// trusted.
//
// A large value cannot go in one packet, since copying it would hold up the GUI thread. Its attachments go first, each
// as a packet of its own, and then comes a packet with that one message. The receiver collects attachments until the
// next packet of messages, so a sender that gives up halfway sends an empty packet to drop them.
//
// This code runs for each task, mostly before V8 has optimized it. So it has few layers, makes no object for a message,
// and has plain fields where getters would be neater.
import { keepLayout } from '../../platform/keep-layout.js';
import { ByteReader, ByteWriter, MAX_MESSAGE_BYTES, OTHER } from '../codec/bytes.js';
import { Decoder } from '../codec/decoder.js';
import { Encoder, type EncodingOptions } from '../codec/encoder.js';
import { NO_MESSAGE } from './messages.js';

/**
 * The bytes of some messages. Few bytes go as a Latin-1 string, which is the cheapest thing to post. More are moved.
 */
export type Messages = string | Uint8Array;

/** A packet holds either messages or one attachment. An attachment belongs to the next message. */
export type Packet = Messages | [attachment: unknown];

/** The most bytes of messages in a packet. */
export const MAX_PACKET_BYTES: number = 2 * MAX_MESSAGE_BYTES;

const MAX_TEXT_BYTES = 16 * 1024;
const FULL_BYTES = MAX_PACKET_BYTES - MAX_MESSAGE_BYTES;
/** A byte for the type, six for the id and four for the detail. */
const HEADER_BYTES = 11;
/** An id is stored in two parts, split here. V8 would keep `2 ** 30` as a float, and then each id would be one too. */
const ID_SPLIT = 1 << 30;
const MAX_DETAIL = 2 ** 32 - 1;

/** Gathers messages for one packet. */
export class PacketWriter {
  /** How many bytes of messages it holds. */
  length = 0;
  /** True when the next message might not fit. */
  full = false;
  readonly #out: ByteWriter;

  constructor(bytes: Buffer = Buffer.allocUnsafeSlow(MAX_PACKET_BYTES)) {
    this.#out = new ByteWriter(bytes);
  }

  /**
   * Adds a message, or throws an `EncodingFailure`. If its value is large, this adds nothing, and gives the encoder
   * for the caller to finish.
   */
  add(
    type: number,
    id: number,
    detail: number,
    value: unknown,
    options: EncodingOptions,
  ): Encoder | undefined {
    const out = this.#out;
    out.length = this.length + HEADER_BYTES;
    // Most values are primitives, which need no encoder.
    if (options.transfer || !(options.isList ? out.primitives(value as unknown[]) : out.primitive(value)))
      return this.#encode(type, id, detail, new Encoder(value, options));
    this.#seal(type, id, detail);
    return undefined;
  }

  /** Adds a message whose value is finished, and whose attachments have been sent. */
  addEncoded(type: number, id: number, detail: number, encoder: Encoder): void {
    this.#out.length = this.length + HEADER_BYTES;
    this.#out.append(encoder.out.bytes, encoder.out.length);
    this.#seal(type, id, detail);
    encoder.release();
  }

  /** Gives the packet, and begins the next. */
  take(): Messages {
    const { bytes } = this.#out;
    const { length } = this;
    const packet =
      length > MAX_TEXT_BYTES
        ? new Uint8Array(bytes.subarray(0, length))
        : bytes.toString('latin1', 0, length);
    this.length = 0;
    this.full = false;
    return packet;
  }

  #encode(type: number, id: number, detail: number, encoder: Encoder): Encoder | undefined {
    while (!encoder.isLarge && !encoder.step());
    if (encoder.isLarge) return encoder;
    encoder.commit();
    this.addEncoded(type, id, detail, encoder);
    return undefined;
  }

  /** Puts the header before the value that has just been written. */
  #seal(type: number, id: number, detail: number): void {
    const { view, length } = this.#out;
    const start = this.length;
    view.setUint8(start, type);
    view.setUint32(start + 1, id % ID_SPLIT, true);
    view.setUint16(start + 5, id < ID_SPLIT ? 0 : id / ID_SPLIT, true);
    view.setUint32(start + 7, detail < MAX_DETAIL ? detail : MAX_DETAIL, true);
    this.length = length;
    this.full = length > FULL_BYTES;
  }
}

/** Goes through the messages of one packet. Its fields describe the one that is next. */
export class PacketReader {
  type: number = NO_MESSAGE;
  id = 0;
  detail = 0;
  /** Where the next message begins in the packet. */
  position = 0;
  /** Whether the message has attachments, and so may be of any size. */
  readonly isLarge: boolean;
  readonly #reader: ByteReader;
  readonly #decoder: Decoder;
  readonly #end: number;
  #steps: Generator<void, unknown> | undefined;
  #decoded: { readonly value: unknown } | undefined;

  constructor(messages: Messages, attachments?: readonly unknown[]) {
    this.isLarge = attachments !== undefined;
    this.#end = messages.length;
    this.#reader = new ByteReader(messages);
    this.#decoder = new Decoder(this.#reader, attachments);
    this.#readHeader();
  }

  /** Decodes a little of a large message. Returns true once `take` has nothing left to do. */
  step(): boolean {
    if (this.#decoded) return true;
    this.#steps ??= this.#decoder.readInSteps();
    const step = this.#steps.next();
    if (step.done) this.#decoded = step;
    return step.done === true;
  }

  /** Drops the value of a large message without decoding the rest of it. */
  discard(): void {
    this.#decoded = { value: undefined };
  }

  /** Gives the message's value, and moves on to the next. */
  take(): unknown {
    if (this.isLarge) {
      this.type = NO_MESSAGE;
      return this.#decoded ? this.#decoded.value : this.#decoder.readWhole();
    }
    let value = this.#reader.primitives();
    if (value === OTHER) value = this.#decoder.readWhole();
    this.#readHeader();
    return value;
  }

  #readHeader(): void {
    const reader = this.#reader;
    const { view } = reader;
    const start = reader.position;
    this.position = start;
    if (start >= this.#end) {
      this.type = NO_MESSAGE;
      return;
    }
    this.type = view.getUint8(start);
    this.id = view.getUint32(start + 1, true) + view.getUint16(start + 5, true) * ID_SPLIT;
    this.detail = view.getUint32(start + 7, true);
    reader.position = start + HEADER_BYTES;
  }
}

/** Returns a function that takes packets. It collects attachments, and hands them on with the next messages. */
export function joinAttachments(
  onMessages: (messages: Messages, attachments: unknown[] | undefined) => void,
): (packet: Packet) => void {
  let attachments: unknown[] | undefined;
  return (packet) => {
    if (Array.isArray(packet)) {
      (attachments ??= []).push(packet[0]);
      return;
    }
    const own = attachments;
    attachments = undefined;
    onMessages(packet, own);
  };
}

keepLayout(new PacketReader(''), new Encoder(undefined, { to: 'thread' }));
