// Readies a value for structured clone, and restores it on the other side.
import { types } from 'node:util';
import { isError } from '../../core/errors.js';
import { LimitError } from '../common/errors.js';
import { isSandboxed } from '../common/runtime.js';
import { contentsOf } from './containers.js';
import { applyMends, type Mend, Rebuilder } from './mend.js';
import { moveToThisRealm } from './realm.js';
import type { Destination } from '../wire/codec/classify.js';

/** A value ready for structured clone. */
export type Packed<T = unknown> = [value: T, mends?: Mend[]];

/** The most bytes of strings and binary data in one value. A pipe's frames and V8's buffers end not far above. */
const MAX_BYTES = 2 ** 30;

/** One end of a transport, as far as values go. */
export interface Medium {
  /** What is at the other end. */
  readonly to: Destination;
  /** Throws if the value cannot be sent. */
  clone(value: unknown): unknown;
}

export const TO_THREAD: Medium = { to: 'thread', clone: (value) => structuredClone(value) };

export function pack<T>(value: T, to: Destination): Packed<T> {
  if (typeof value !== 'object' || value === null) return [value];
  const { needsMending, bytes } = survey(value, to);
  if (bytes > MAX_BYTES) {
    throw new LimitError(
      `A value of ${bytes} bytes is too large to cross to or from a worker: the limit is 1 GiB. Send it in pieces, or as a file.`,
    );
  }
  return needsMending ? new Rebuilder(to).rebuild(value) : [value];
}

export function unpack<T>([value, mends]: Packed<T>): T {
  if (mends) applyMends(mends);
  if (isSandboxed) moveToThisRealm(value);
  return value;
}

/** The value as it would arrive from a worker. */
export function copy<T>(value: T): T {
  return unpack(structuredClone(pack(value, 'thread')));
}

function survey(value: object, to: Destination): { needsMending: boolean; bytes: number } {
  let needsMending = false;
  let bytes = 0;
  // A Set's loop also visits what is added during it.
  const found = new Set([value]);
  for (const object of found) {
    if (ArrayBuffer.isView(object)) {
      const isBuffer = Buffer.isBuffer(object);
      needsMending ||= isBuffer;
      if (!isBuffer) found.add(object.buffer);
      else if (types.isArrayBuffer(object.buffer)) bytes += object.byteLength;
    } else if (isError(object)) needsMending = true;
    else if (types.isArrayBuffer(object)) bytes += object.byteLength;
    else {
      for (const inner of contentsOf(object, to)) {
        if (typeof inner === 'string') bytes += inner.length;
        else if (typeof inner === 'object' && inner !== null) found.add(inner);
      }
    }
  }
  return { needsMending, bytes };
}
