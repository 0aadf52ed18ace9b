// Writes the parts of a value that are not containers.
import { types } from 'node:util';
import { tracksLength } from '../../platform/views.js';
import { show } from '../../util/errors.js';
import { type Attachments, partCountOf } from './attachments.js';
import { type ByteWriter, MAX_ITEM_BYTES, Tag } from './bytes.js';
import { type Kind, VIEWS } from './classify.js';
import { isMoved } from './transfer.js';

/** What writing a leaf needs from the encoder. */
export interface LeafTarget {
  readonly out: ByteWriter;
  readonly attachments: Attachments;
  /** The blocks that are moved, not copied. */
  readonly transfer: readonly ArrayBuffer[] | undefined;
  write(value: unknown): void;
  /** Numbers an object that the caller is to write. Gives false if it has been written already. */
  claim(object: object): boolean;
  /** Has this work done in steps, before the value is finished. */
  later(work: Generator<void>): void;
}

const typedArrayName = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Uint8Array.prototype),
  Symbol.toStringTag,
)!.get!;

/** Writes a long string or a bigint, which a `ByteWriter` does not take. Throws for a symbol or a function. */
export function writeLongPrimitive(value: unknown, target: LeafTarget): void {
  const { out, attachments } = target;
  if (typeof value === 'string') {
    out.byte(Tag.LongString);
    out.size(partCountOf(value));
    attachments.add(value);
  } else if (typeof value === 'bigint') {
    out.byte(Tag.BigInt);
    target.write(value.toString(16));
  } else throw new TypeError(`${show(value)} could not be cloned.`);
}

/** Writes an object that holds none of the program's other values. */
export function writeLeaf(value: object, kind: Kind, target: LeafTarget): void {
  const { out } = target;
  switch (kind) {
    case 'date':
      out.byte(Tag.Date);
      out.primitive(Date.prototype.getTime.call(value));
      return;
    case 'regexp':
      out.byte(Tag.RegExp);
      target.write((value as RegExp).source);
      return target.write((value as RegExp).flags);
    case 'boxed':
      out.byte(Tag.Boxed);
      return target.write(structuredClone(value).valueOf());
    case 'view':
      return writeView(value as ArrayBufferView, target);
    case 'buffer':
      return writeArrayBuffer(value as ArrayBuffer, target);
    default:
      // Node clones a host object when it is posted. Trying that now fails this task alone, and not the worker.
      structuredClone(value);
      out.byte(Tag.Attached);
      target.attachments.add(value);
  }
}

function writeView(view: ArrayBufferView, target: LeafTarget): void {
  const { out } = target;
  const { buffer } = view;
  const isBuffer = Buffer.isBuffer(view);
  // A Buffer is often a part of a far larger block, which holds other data. So only its own bytes are sent.
  if (isBuffer && view.length !== buffer.byteLength && !types.isSharedArrayBuffer(buffer))
    return writeBytes(Tag.Buffer, view, target);
  if (isBuffer && isSmallAndFixed(buffer) && target.claim(buffer))
    return writeBytes(Tag.WholeBuffer, view, target);
  out.byte(Tag.View);
  out.byte(isBuffer ? 0 : VIEWS.indexOf((typedArrayName.call(view) as string | undefined) ?? 'DataView'));
  out.size(view.byteOffset);
  out.size(tracksLength(view) ? 0 : view.byteLength + 1);
  target.write(buffer);
}

function isSmallAndFixed(block: ArrayBufferLike): boolean {
  const { byteLength, resizable } = block as { byteLength: number; resizable?: boolean };
  // A shared block has no `resizable`. An empty block may have been detached, which `writeArrayBuffer` checks.
  return resizable === false && byteLength > 0 && byteLength <= MAX_ITEM_BYTES;
}

function writeArrayBuffer(block: ArrayBuffer, target: LeafTarget): void {
  const { out, attachments } = target;
  const { resizable, maxByteLength } = block as { resizable?: boolean; maxByteLength?: number };
  if (isMoved(block)) throw new TypeError('This buffer is empty, since an earlier "transfer" has moved it.');
  if (resizable) {
    out.byte(Tag.ResizableBuffer);
    out.size(maxByteLength!);
  }
  // A small block is copied even if it is to be moved, because an attachment costs more than that copy does.
  if (block.byteLength <= MAX_ITEM_BYTES || !target.transfer?.includes(block))
    return writeBytes(Tag.ArrayBuffer, new Uint8Array(block), target);
  attachments.charge(block.byteLength);
  out.byte(Tag.ArrayBuffer);
  out.size(block.byteLength);
  attachments.add(block);
}

function writeBytes(tag: number, bytes: Uint8Array, target: LeafTarget): void {
  const { out, attachments } = target;
  attachments.charge(bytes.length);
  out.byte(tag);
  out.size(bytes.length);
  if (bytes.length <= MAX_ITEM_BYTES) out.append(bytes, bytes.length);
  else target.later(attachments.addCopy(bytes));
}
