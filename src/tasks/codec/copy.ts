import { ByteReader } from './bytes.js';
import { Decoder } from './decoder.js';
import { Encoder, type EncodingOptions } from './encoder.js';

/** The value as it would arrive from a thread. Throws an `EncodingFailure` if it could not. */
export function copy<T>(value: T, options?: Omit<EncodingOptions, 'to'>): T {
  return decodeWhole(encodeWhole(value, { ...options, to: 'thread' })) as T;
}

/** Encodes a value in one go. Throws an `EncodingFailure` if it cannot cross. */
export function encodeWhole(value: unknown, options: EncodingOptions): Encoder {
  const encoder = new Encoder(value, options);
  while (!encoder.step());
  return encoder;
}

/** The value that a finished encoder holds. It can be asked for only once. */
export function decodeWhole(encoder: Encoder): unknown {
  encoder.commit();
  const attachments = [...encoder.attachments.drain()];
  const bytes = encoder.out.bytes.toString('latin1', 0, encoder.out.length);
  encoder.release();
  return new Decoder(new ByteReader(bytes), attachments).readWhole();
}
