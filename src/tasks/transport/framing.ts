// Packets over a pipe: a byte for the kind, four for the length, and the contents.
import { isLatin1 } from '../codec/bytes.js';
import type { Packet } from '../protocol/packets.js';

const HEADER = 5;
const [MESSAGES, NARROW_TEXT, WIDE_TEXT, PIECE, BLOCK] = [0, 1, 2, 3, 4];

/** The descriptors that a worker process is started with. */
export const REQUEST_FD = 3;
export const REPLY_FD = 4;
export const STATE_FD = 5;
/** Nothing is written to it. It closes when the parent ends. */
export const LIFELINE_FD = 6;

/** Calls `write` with the bytes of a packet, in one part or two. */
export function writeFrame(packet: Packet, write: (bytes: Uint8Array) => void): void {
  const content = Array.isArray(packet) ? (packet[0] as string | Uint8Array | ArrayBuffer) : packet;
  if (typeof content !== 'string') {
    const isView = ArrayBuffer.isView(content);
    write(frameOf(content === packet ? MESSAGES : isView ? PIECE : BLOCK, content.byteLength, 0));
    return write(isView ? content : new Uint8Array(content));
  }
  const kind = content === packet ? MESSAGES : isLatin1(content) ? NARROW_TEXT : WIDE_TEXT;
  const size = content.length * (kind === WIDE_TEXT ? 2 : 1);
  const frame = frameOf(kind, size, size);
  frame.write(content, HEADER, kind === WIDE_TEXT ? 'utf16le' : 'latin1');
  write(frame);
}

function frameOf(kind: number, size: number, room: number): Buffer {
  const frame = Buffer.allocUnsafe(HEADER + room);
  frame[0] = kind;
  frame.writeUInt32LE(size, 1);
  return frame;
}

function packetOf(kind: number, bytes: Buffer): Packet {
  if (kind === MESSAGES) return bytes;
  if (kind < PIECE) return [bytes.toString(kind === WIDE_TEXT ? 'utf16le' : 'latin1')];
  return [kind === PIECE ? bytes : bytes.buffer];
}

/** Gives a function that takes a pipe's chunks and calls `onPacket` for each whole packet. It keeps no chunk. */
export function frameReader(onPacket: (packet: Packet) => void): (chunk: Buffer) => void {
  const header = Buffer.alloc(HEADER);
  /** The header or the contents that are being filled. */
  let part = header;
  let filled = 0;
  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      // Mostly a whole packet of messages is at hand, and need not be copied.
      const isAtHand =
        part === header && filled === 0 && chunk[at] === MESSAGES && at + HEADER <= chunk.length;
      const end = isAtHand ? at + HEADER + chunk.readUInt32LE(at + 1) : Infinity;
      if (end <= chunk.length) {
        onPacket(chunk.toString('latin1', at + HEADER, end));
        at = end;
        continue;
      }
      const copied = chunk.copy(part, filled, at);
      at += copied;
      filled += copied;
      if (filled < part.length) return;
      const whole = part;
      part = whole === header ? Buffer.allocUnsafeSlow(header.readUInt32LE(1)) : header;
      filled = 0;
      if (whole !== header) onPacket(packetOf(header[0]!, whole));
    }
  };
}
