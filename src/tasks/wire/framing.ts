// Messages over a pipe: four bytes of length, then a zero and records, or else V8's wire format. The plain Serializer is what postMessage
// uses; v8.serialize() treats typed arrays differently, and threads and processes must be alike.
import type { Medium } from '../clone/pack.js';
import type { Reply, Request, Unreadable } from './messages.js';

/** Not loaded until it is needed, since threads start faster without it. */
const v8 = (): typeof import('node:v8') => process.getBuiltinModule('node:v8');

const HEADER = 4;
/** V8's format begins with 0xff. */
const RECORDS = 0;
const BLANK_HEADER = Buffer.alloc(HEADER);

export function encodeFrame(message: Request | Reply): Buffer {
  if (typeof message !== 'string') return serialize(message);
  const frame = Buffer.allocUnsafe(HEADER + 1 + message.length);
  frame.writeUInt32LE(1 + message.length);
  frame[HEADER] = RECORDS;
  frame.write(message, HEADER + 1, 'latin1');
  return frame;
}

export const TO_PROCESS: Medium = { to: 'process', clone: serialize };

function serialize(message: unknown): Buffer {
  const serializer = new (v8().Serializer)();
  serializer.writeRawBytes(BLANK_HEADER);
  serializer.writeHeader();
  serializer.writeValue(message);
  const frame = serializer.releaseBuffer();
  frame.writeUInt32LE(frame.length - HEADER);
  return frame;
}

function decode<T>(bytes: Buffer): T | Unreadable {
  if (bytes[0] === RECORDS) return bytes.toString('latin1', 1) as T;
  try {
    const deserializer = new (v8().Deserializer)(bytes);
    deserializer.readHeader();
    return deserializer.readValue() as T;
  } catch (reason) {
    return ['unreadable', reason];
  }
}

/** Gives a function that takes a pipe's chunks and calls `onMessage` for each whole message. It keeps no chunk. */
export function frameReader<T>(onMessage: (message: T | Unreadable) => void): (chunk: Buffer) => void {
  const header = Buffer.alloc(HEADER);
  /** The header or the message that is being filled. */
  let part = header;
  let filled = 0;
  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      // Mostly a whole message is at hand, and need not be copied.
      const end =
        part === header &&
        filled === 0 &&
        at + HEADER <= chunk.length &&
        at + HEADER + chunk.readUInt32LE(at);
      if (end && end <= chunk.length) {
        onMessage(decode<T>(chunk.subarray(at + HEADER, (at = end))));
        continue;
      }
      const copied = chunk.copy(part, filled, at);
      at += copied;
      if ((filled += copied) < part.length) return;
      const whole = part;
      part = whole === header ? Buffer.allocUnsafe(header.readUInt32LE()) : header;
      filled = 0;
      if (whole !== header) onMessage(decode<T>(whole));
    }
  };
}
