// Structured clone turns a Buffer into a Uint8Array and strips an error of its class and fields. It does keep
// identity within a message, so a value travels with a list of the objects in it that the other side must mend.
import { types } from 'node:util';
import { isError, show } from '../../core/errors.js';
import { LimitError } from '../errors.js';
import { lineageOf, prototypeFor } from './error-classes.js';
import { type Destination, isRecord } from './records.js';

type Field = [key: string, value: unknown, enumerable: boolean];
type Mend = [buffer: Uint8Array] | [error: Error, lineage: string[], fields: Field[]];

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
  const mends: Mend[] = [];
  return needsMending ? [rebuild(value, to, new Map(), mends) as T, mends] : [value];
}

export function unpack<T>([value, mends]: Packed<T>): T {
  for (const [target, lineage, fields] of mends ?? []) {
    Object.setPrototypeOf(target, lineage ? prototypeFor(lineage) : Buffer.prototype);
    for (const [key, field, enumerable] of fields ?? []) define(target, key, field, enumerable);
  }
  return value;
}

/** The value as it would arrive from a worker. */
export function copy<T>(value: T): T {
  return unpack(structuredClone(pack(value, 'thread')));
}

function define(target: object, key: string, value: unknown, enumerable = true): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** What structured clone would copy from inside the value. */
function contentsOf(value: object, to: Destination): Iterable<unknown> {
  if (value instanceof Map) return [...value.keys(), ...value.values()];
  if (value instanceof Set || Array.isArray(value)) return value;
  return isRecord(value, to) ? Object.values(value) : [];
}

function survey(value: object, to: Destination): { needsMending: boolean; bytes: number } {
  let needsMending = false;
  let bytes = 0;
  // A Set's loop also visits what is added during it.
  const found = new Set([value]);
  for (const object of found) {
    needsMending ||= Buffer.isBuffer(object) || isError(object);
    if (types.isArrayBuffer(object)) bytes += object.byteLength;
    else if (Buffer.isBuffer(object)) bytes += types.isArrayBuffer(object.buffer) ? object.length : 0;
    else if (ArrayBuffer.isView(object)) found.add(object.buffer);
    else if (!isError(object)) {
      for (const inner of contentsOf(object, to)) {
        if (typeof inner === 'string') bytes += inner.length;
        else if (typeof inner === 'object' && inner !== null) found.add(inner);
      }
    }
  }
  return { needsMending, bytes };
}

function rebuild(value: unknown, to: Destination, twins: Map<object, unknown>, mends: Mend[]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (twins.has(value)) return twins.get(value);
  const twin = <T>(empty: T): T => (twins.set(value, empty), empty);
  const inner = (child: unknown): unknown => rebuild(child, to, twins, mends);

  if (Buffer.isBuffer(value)) {
    // A Buffer is often a window on a far larger block, all of which structured clone would copy.
    const whole = value.byteLength === value.buffer.byteLength || value.buffer instanceof SharedArrayBuffer;
    const bytes = twin(whole ? value : new Uint8Array(value));
    mends.push([bytes]);
    return bytes;
  }
  if (isError(value)) {
    const blank = twin(new Error());
    mends.push([blank, lineageOf(value), fieldsOf(value, inner)]);
    return blank;
  }
  if (value instanceof Map) {
    const map = twin(new Map());
    for (const [key, item] of value) map.set(inner(key), inner(item));
    return map;
  }
  if (value instanceof Set) {
    const set = twin(new Set());
    for (const item of value) set.add(inner(item));
    return set;
  }
  if (!Array.isArray(value) && !isRecord(value, to)) return value;
  const record = twin<object>(Array.isArray(value) ? Object.assign([], { length: value.length }) : {});
  for (const [key, item] of Object.entries(value)) define(record, key, inner(item));
  return record;
}

/** An error must arrive whatever it holds, so a field that cannot cross is replaced by its description. */
function fieldsOf(error: Error, inner: (value: unknown) => unknown): Field[] {
  const keys = new Set(['name', 'message', 'stack', 'code', ...Object.getOwnPropertyNames(error)]);
  const fields: Field[] = [];
  for (const key of keys) {
    if (!(key in error)) continue;
    let original: unknown = '[unreadable]';
    let value: unknown;
    try {
      original = Reflect.get(error, key);
      structuredClone((value = inner(original)));
    } catch {
      value = show(original);
    }
    fields.push([key, value, Object.prototype.propertyIsEnumerable.call(error, key)]);
  }
  return fields;
}
