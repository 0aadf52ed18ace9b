// The lowest level of the wire format: tags, sizes and primitive values.

/** The first byte of each value. */
export const Tag = {
  Undefined: 0,
  Null: 1,
  False: 2,
  True: 3,
  Integer: 4,
  Double: 5,
  Latin1: 6,
  Utf16: 7,
  /** A string whose parts are attached. */
  LongString: 8,
  BigInt: 9,
  /** An object that has occurred before, by its number. */
  Reference: 10,
  /** The arguments of a call. Unlike an array, the list is given no number, since nothing can refer to it. */
  List: 11,
  Array: 12,
  Object: 13,
  /** An object whose list of keys has a number. Only the first object with those keys spells them out. */
  ShapedObject: 14,
  // The contents of these five come later, in a section.
  EmptyArray: 15,
  EmptyObject: 16,
  EmptyMap: 17,
  EmptySet: 18,
  EmptyError: 19,
  Date: 20,
  RegExp: 21,
  Boxed: 22,
  ArrayBuffer: 23,
  ResizableBuffer: 24,
  /** A Buffer with a copy of its own bytes only. */
  Buffer: 25,
  View: 26,
  /** The next attachment, as it is. */
  Attached: 27,
  Hole: 28,
  /** Ends a section. */
  End: 29,
  /** The bytes go on in the next piece. */
  NextPiece: 30,
  /** A list of small primitives, which needs no decoder. */
  Primitives: 31,
  /** A Buffer that is all of a block which has not occurred before. It takes two numbers: its own and the block's. */
  WholeBuffer: 32,
  /** Like `EmptyArray`, for an array that is nearly all holes. */
  EmptySparseArray: 33,
} as const;

/** The most bytes of one string or buffer among a value's bytes. A larger one is attached. */
export const MAX_ITEM_BYTES = 48 * 1024;
/** A value whose bytes are more than this goes in pieces of about this size. */
export const PIECE_BYTES = 48 * 1024;
/** The most bytes of one message: a piece, one more item, and the tags and sizes around it. */
export const MAX_MESSAGE_BYTES: number = PIECE_BYTES + MAX_ITEM_BYTES + 1024;

/** Up to this length, copying in a loop is quicker than calling one of Node's functions. */
const SHORT = 48;
/** V8 copies a slice of a string if it is shorter than this. A longer slice would keep the whole string alive. */
const SHORTEST_SLICE = 13;
/** How many bytes are turned into text at a time, for short strings to be cut from. */
const TEXT_WINDOW = 2048;
const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/** Short strings that have just been read, by a hash. Keys and labels repeat, and need be made only once. */
const recent = Array.from({ length: 256 }, () => '');

const CONSTANTS = [undefined, null, false, true];
/** Stands for any value that is no small primitive. */
export const OTHER: unique symbol = Symbol('other');

/** Makes an array of exactly this length. Pushing to an empty one would reserve room for 17 items. */
export function listOf(length: number): unknown[] {
  // oxlint-disable-next-line unicorn/no-new-array
  return new Array<unknown>(length);
}

export function isLatin1(text: string): boolean {
  return !BEYOND_LATIN1.test(text);
}

/** Writes into a block of bytes. It does not check for room, so the caller must leave enough. */
export class ByteWriter {
  length = 0;
  readonly bytes: Buffer;
  readonly view: DataView;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  byte(byte: number): void {
    this.bytes[this.length++] = byte;
  }

  /** Writes a whole number of 0 or more, seven bits to a byte. The high bit says that another byte follows. */
  size(size: number): void {
    for (; size > 0x7f; size = Math.floor(size / 0x80)) this.bytes[this.length++] = size | 0x80;
    this.bytes[this.length++] = size;
  }

  /** Adds the first `count` bytes of `source`. */
  append(source: Uint8Array, count: number): void {
    const { bytes, length } = this;
    if (count <= SHORT) for (let i = 0; i < count; i++) bytes[length + i] = source[i]!;
    else bytes.set(source.subarray(0, count), length);
    this.length += count;
  }

  /** Gives false, having written nothing, unless the value is a small primitive. */
  primitive(value: unknown): boolean {
    if (typeof value === 'number') this.#number(value);
    else if (typeof value === 'string') return this.#string(value);
    else if (typeof value === 'boolean') this.byte(value ? Tag.True : Tag.False);
    else if (value === undefined || value === null) this.byte(value === null ? Tag.Null : Tag.Undefined);
    else return false;
    return true;
  }

  /** Writes a call's arguments, if they are all small primitives. If it gives false, what it wrote is of no use. */
  primitives(list: readonly unknown[]): boolean {
    const { bytes, length } = this;
    if (list.length > 0x7f) return false;
    bytes[length] = Tag.Primitives;
    bytes[length + 1] = list.length;
    this.length = length + 2;
    for (let i = 0; i < list.length; i++)
      if (this.length - length > PIECE_BYTES || !this.primitive(list[i])) return false;
    return true;
  }

  /**
   * Writes the items from `index` on while they are numbers, and returns the next index. In a loop of their own, V8
   * need not put each number on the heap.
   */
  numbers(array: readonly unknown[], index: number, end: number): number {
    for (; index < end; index++) {
      const item = array[index];
      if (typeof item !== 'number') break;
      this.#number(item);
    }
    return index;
  }

  /** Like `numbers`, for the holes of an array. */
  holes(array: readonly unknown[], index: number, end: number): number {
    for (; index < end && !(index in array); index++) this.byte(Tag.Hole);
    return index;
  }

  #number(value: number): void {
    const { length } = this;
    // Negative zero has to go as a double.
    const isInteger = (value | 0) === value && (value !== 0 || 1 / value > 0);
    this.bytes[length] = isInteger ? Tag.Integer : Tag.Double;
    if (isInteger) this.view.setInt32(length + 1, value, true);
    else this.view.setFloat64(length + 1, value, true);
    this.length = length + (isInteger ? 5 : 9);
  }

  #string(text: string): boolean {
    const { bytes, length: start } = this;
    const { length } = text;
    if (length <= SHORT) {
      let bits = 0;
      // A short string is written as Latin-1 in the same pass that finds out whether it is.
      for (let i = 0; i < length; i++) {
        const code = text.charCodeAt(i);
        bytes[start + 2 + i] = code;
        bits |= code;
      }
      if (bits <= 0xff) {
        bytes[start] = Tag.Latin1;
        bytes[start + 1] = length;
        this.length = start + 2 + length;
        return true;
      }
    }
    if (length > MAX_ITEM_BYTES) return false;
    const isNarrow = length > SHORT && isLatin1(text);
    const size = isNarrow ? length : 2 * length;
    if (size > MAX_ITEM_BYTES) return false;
    this.byte(isNarrow ? Tag.Latin1 : Tag.Utf16);
    this.size(size);
    this.length += bytes.write(text, this.length, size, isNarrow ? 'latin1' : 'utf16le');
    return true;
  }
}

/** Reads what a `ByteWriter` wrote. */
export class ByteReader {
  position = 0;
  readonly bytes: Buffer;
  readonly view: DataView;
  /** Some of the bytes as text, from which short strings are cut. */
  #text: string;
  #textStart = 0;

  /** If the source is a string, each of its characters is one byte. */
  constructor(source: string | Uint8Array) {
    const isText = typeof source === 'string';
    this.bytes = isText
      ? Buffer.from(source, 'latin1')
      : Buffer.from(source.buffer, source.byteOffset, source.length);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.#text = isText ? source : '';
  }

  byte(): number {
    return this.bytes[this.position++]!;
  }

  size(): number {
    let size = 0;
    for (let scale = 1; ; scale *= 0x80) {
      const byte = this.bytes[this.position++]!;
      size += (byte & 0x7f) * scale;
      if (!(byte > 0x7f)) return size;
    }
  }

  /** Gives `OTHER`, having read nothing, unless the next value is a small primitive. */
  primitive(): unknown {
    const tag = this.bytes[this.position++]!;
    if (tag === Tag.Integer) return this.view.getInt32(this.#advance(4), true);
    if (tag === Tag.Double) return this.view.getFloat64(this.#advance(8), true);
    if (tag <= Tag.True) return CONSTANTS[tag];
    if (tag <= Tag.Utf16) return this.#string(tag === Tag.Latin1 ? 'latin1' : 'utf16le');
    this.position--;
    return OTHER;
  }

  /** Like `primitive`, but it also reads a call's arguments if they are all such. */
  primitives(): unknown {
    const { bytes, position } = this;
    if (bytes[position] !== Tag.Primitives) return this.primitive();
    const list = listOf(bytes[position + 1]!);
    this.position += 2;
    for (let i = 0; i < list.length; i++) list[i] = this.primitive();
    return list;
  }

  /** Reads items from `index` on while they are numbers. Gives the next index. */
  numbers(array: unknown[], index: number, end: number): number {
    for (; index < end; index++) {
      const tag = this.bytes[this.position];
      if (tag === Tag.Integer) array[index] = this.view.getInt32(this.#advance(5) + 1, true);
      else if (tag === Tag.Double) array[index] = this.view.getFloat64(this.#advance(9) + 1, true);
      else break;
    }
    return index;
  }

  /** Moves past this many bytes, and returns where they start. */
  #advance(count: number): number {
    const start = this.position;
    this.position = start + count;
    return start;
  }

  #string(encoding: 'latin1' | 'utf16le'): string {
    const size = this.size();
    const start = this.#advance(size);
    if (size >= SHORTEST_SLICE || encoding !== 'latin1')
      return this.bytes.toString(encoding, start, start + size);
    return size === 0 ? '' : this.#shortString(start, size);
  }

  /** Reuses a recent string if it has the same bytes. Otherwise it cuts one from `#text`, with no call into Node. */
  #shortString(start: number, size: number): string {
    const { bytes } = this;
    const slot = (bytes[start]! + 7 * bytes[start + (size >> 1)]! + 31 * bytes[start + size - 1]!) & 0xff;
    const known = recent[slot]!;
    let left = known.length === size ? size : -1;
    while (left > 0 && known.charCodeAt(left - 1) === bytes[start + left - 1]) left--;
    if (left === 0) return known;
    if (start + size > this.#textStart + this.#text.length) {
      this.#textStart = start;
      this.#text = bytes.toString('latin1', start, start + TEXT_WINDOW);
    }
    const text = this.#text.slice(start - this.#textStart, start - this.#textStart + size);
    recent[slot] = text;
    return text;
  }

  /** Fills `target` with the next bytes. */
  fill<T extends Uint8Array>(target: T): T {
    const { bytes } = this;
    const count = target.length;
    const start = this.#advance(count);
    if (count <= SHORT) for (let i = 0; i < count; i++) target[i] = bytes[start + i]!;
    else target.set(bytes.subarray(start, start + count));
    return target;
  }
}
