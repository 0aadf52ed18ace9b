import { ByteReader } from './bytes.js';
import { Decoder } from './decoder.js';
import { Encoder, type EncodingOptions } from './encoder.js';

/** The value as it would arrive from a thread. Throws an `EncodingFailure` if it could not. */
export function copy<T>(value: T, options?: Omit<EncodingOptions, 'to'>): T {
  const encoder = new Encoder(value, { ...options, to: 'thread' });
  while (!encoder.step());
  encoder.commit();
  const attachments = [...encoder.attachments.drain()];
  const bytes = encoder.out.bytes.toString('latin1', 0, encoder.out.length);
  encoder.release();
  return new Decoder(new ByteReader(bytes), attachments).readWhole() as T;
}
