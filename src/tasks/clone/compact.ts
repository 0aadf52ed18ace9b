// A wire format for small plain data. A message costs as much as a hundred tiny calls do, and structured clone
// cannot add to one bit by bit. Whatever is not plain, or would lose its identity, it turns down.
import { types } from 'node:util';
import { isPlainObject } from '../../core/check.js';

/** The most bytes of one record. */
export const MAX_RECORD = 8192;
/** A record's key is a whole number from 0 to this. */
export const MAX_KEY = 0xffff;
const MAX_OBJECTS = 64;
/** The most that a value takes, but for a string's characters and an object's contents. */
const MAX_FIXED = 9;

const [UNDEFINED, NULL, FALSE, TRUE, INTEGER, DOUBLE, LATIN1, UTF16, ARRAY, OBJECT] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
];

/** Records as they cross: one character a byte, since a string is the cheapest thing to clone. */
export type Records = string;

/** Writes records, each a key and a value or a list of values, into a block. */
export class RecordWriter {
  length = 0;
  readonly #bytes: Buffer;
  readonly #view: DataView;
  readonly #seen: object[] = [];
  readonly #capacity: number;
  #end = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#capacity = bytes.length;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** True when the next record might not fit. */
  get full(): boolean {
    return this.length + MAX_RECORD > this.#capacity;
  }

  /** Gives false, having written nothing, unless the value is small and plain, and there is room. */
  add(key: number, value: unknown, asList = false): boolean {
    const start = this.length;
    if (key > MAX_KEY || (this.#end = start + MAX_RECORD) > this.#capacity) return false;
    this.#size(key);
    let written = false;
    try {
      written = asList ? this.#list(value as unknown[]) : this.#value(value);
    } catch {
      // A getter threw. Structured clone will meet it too, and that error is reported.
    }
    if (this.#seen.length > 0) this.#seen.length = 0;
    if (!written) this.length = start;
    return written;
  }

  /** Gives what has been written, and starts afresh. */
  take(): Records {
    const records = this.#bytes.toString('latin1', 0, this.length);
    this.length = 0;
    return records;
  }

  #value(value: unknown): boolean {
    if (this.length + MAX_FIXED > this.#end) return false;
    if (typeof value === 'number') {
      const isInteger = (value | 0) === value && (value !== 0 || 1 / value > 0);
      const at = this.length;
      this.#bytes[at] = isInteger ? INTEGER : DOUBLE;
      if (isInteger) this.#view.setInt32(at + 1, value, true);
      else this.#view.setFloat64(at + 1, value, true);
      this.length = at + (isInteger ? 5 : 9);
      return true;
    }
    if (typeof value === 'string') return this.#string(value);
    if (typeof value === 'boolean') return this.#tag(value ? TRUE : FALSE);
    if (value === undefined || value === null) return this.#tag(value === null ? NULL : UNDEFINED);
    return typeof value === 'object' && this.#object(value);
  }

  #tag(tag: number): true {
    this.#bytes[this.length++] = tag;
    return true;
  }

  #size(size: number): void {
    this.#bytes[this.length++] = size;
    this.#bytes[this.length++] = size >> 8;
  }

  #string(text: string): boolean {
    const bytes = this.#bytes;
    const start = this.length + 3;
    if (start + 2 * text.length > this.#end) return false;
    let bits = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      bytes[start + i] = code;
      bits |= code;
    }
    const size = bits > 0xff ? bytes.write(text, start, 'utf16le') : text.length;
    this.#tag(bits > 0xff ? UTF16 : LATIN1);
    this.#size(size);
    this.length += size;
    return true;
  }

  #list(values: readonly unknown[]): boolean {
    this.#size(values.length);
    for (let i = 0; i < values.length; i++) if (!this.#value(values[i])) return false;
    return true;
  }

  #object(value: object): boolean {
    // One that occurs twice must arrive as one object.
    if (this.#seen.includes(value) || this.#seen.push(value) > MAX_OBJECTS || types.isProxy(value))
      return false;
    if (Array.isArray(value)) return isBareArray(value) && this.#tag(ARRAY) && this.#list(value);
    if (!isPlainObject(value) || Object.prototype.toString.call(value) !== '[object Object]') return false;
    const keys = Object.keys(value);
    this.#tag(OBJECT);
    this.#size(keys.length);
    for (const key of keys) {
      // Assigning to an inherited name, such as __proto__, might not make a field.
      if (key in Object.prototype || !this.#string(key) || !this.#value(value[key])) return false;
    }
    return true;
  }
}

/** Short, with no holes and no fields. Indices are listed first, so a field would be the last key. */
function isBareArray(array: unknown[]): boolean {
  const { length } = array;
  if (length > MAX_RECORD / 8) return false;
  const keys = Object.keys(array);
  return keys.length === length && (length === 0 || keys[length - 1] === String(length - 1));
}

/** Reads what a `RecordWriter` wrote: for each record, `key()` and then `value()` or `list()`. */
export class RecordReader {
  readonly #bytes: Buffer;
  readonly #end: number;
  #at = 0;

  constructor(records: Records) {
    this.#bytes = Buffer.from(records, 'latin1');
    this.#end = records.length;
  }

  get done(): boolean {
    return this.#at >= this.#end;
  }

  /** Sizes are written in the same way. */
  key(): number {
    const at = (this.#at += 2);
    return this.#bytes[at - 2]! | (this.#bytes[at - 1]! << 8);
  }

  /** Reads up to `most` records whose keys are all 0, or all not. Gives the sum of the keys. */
  run(most: number, values: unknown[]): number {
    let sum = 0;
    while (values.length < most && this.#at < this.#end) {
      const key = this.key();
      if (values.length > 0 && (key === 0) !== (sum === 0)) return ((this.#at -= 2), sum);
      sum += key;
      values.push(this.value());
    }
    return sum;
  }

  list(): unknown[] {
    // oxlint-disable-next-line unicorn/no-new-array -- pushing would reserve room for 17
    const values = new Array<unknown>(this.key());
    for (let i = 0; i < values.length; i++) values[i] = this.value();
    return values;
  }

  value(): unknown {
    const bytes = this.#bytes;
    const at = this.#at;
    if (bytes[at] !== INTEGER) return this.#other(bytes[this.#at++]!);
    this.#at = at + 5;
    return bytes[at + 1]! | (bytes[at + 2]! << 8) | (bytes[at + 3]! << 16) | (bytes[at + 4]! << 24);
  }

  #other(tag: number): unknown {
    switch (tag) {
      case DOUBLE:
        return this.#bytes.readDoubleLE((this.#at += 8) - 8);
      case LATIN1:
      case UTF16: {
        const size = this.key();
        return this.#bytes.toString(tag === UTF16 ? 'utf16le' : 'latin1', this.#at, (this.#at += size));
      }
      case ARRAY:
        return this.list();
      case OBJECT: {
        const object: Record<string, unknown> = {};
        for (let left = this.key(); left > 0; left--) object[this.value() as string] = this.value();
        return object;
      }
      default:
        return tag === UNDEFINED ? undefined : tag === NULL ? null : tag === TRUE;
    }
  }
}
