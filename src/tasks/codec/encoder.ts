// The codec turns a value into bytes and back, with the result that structured clone would give. This file is the
// writing half, and decoder.ts reads in the same order.
//
// The obvious design is `v8.serialize`, or `postMessage` itself. But V8's serializer cannot pause, so a large argument
// would freeze the window, and setting it up takes longer than a small task takes to run. It also drops the class and
// the fields of an error.
//
// A recursive writer could not pause either, and a deep value would overflow the stack. So only a small, shallow
// container is written where it is met. Any other is written as an empty shell, and its contents follow later as a
// "section", which names the shell that it fills. A section is a generator that yields after about `STEP` values, and
// `step()` resumes the current one. Both sides number the objects in the order in which they meet them, and that is how
// a section finds its shell, and how shared and circular references cross.
//
// The bytes go into one reusable block. When the block is full, they are copied out as a "piece". Pieces, long strings
// and large buffers travel ahead of the message, as attachments.
//
// The program runs between two steps, and may change the value. So the sender can read the value a second time, with
// `again()`, and compare the two readings. If they agree, what it sends is a state that the value really had.
import { types } from 'node:util';
import { Fifo } from '../../util/fifo.js';
import { Attachments } from './attachments.js';
import { ByteWriter, MAX_MESSAGE_BYTES, PIECE_BYTES, Tag } from './bytes.js';
import { type Destination, isSparse, type Kind, kindOf, namedKeysOf } from './classify.js';
import { EncodingFailure, MAX_PATH } from './clone-error.js';
import { lineageOf } from './error-classes.js';
import { describe, fieldsOf, PartReader } from './error-parts.js';
import { Identities } from './identities.js';
import { type LeafTarget, writeLeaf, writeLongPrimitive } from './leaves.js';

/** About how many values are written in one step. */
const STEP = 512;
/** The most items that a container may have, if it is to be written where it is met. */
const SMALL = 128;
/** The most levels of containers that are written where they are met. */
const SHALLOW = 16;
const MAX_DEPTH = 1_000_000;
/** The tag of the empty shell, for each kind of container. */
const EMPTY: Partial<Record<Kind, number>> = {
  record: Tag.EmptyObject,
  array: Tag.EmptyArray,
  map: Tag.EmptyMap,
  set: Tag.EmptySet,
  error: Tag.EmptyError,
};

export interface EncodingOptions {
  readonly to: Destination;
  /** True for an array of the library's own, such as a call's arguments. */
  readonly isList?: boolean;
  readonly transfer?: ArrayBuffer[];
}

/** The keys that lead to a part of the value, for an error message. An entry of a Map or a Set has no key. */
type Path = readonly (PropertyKey | undefined)[];

interface Section {
  readonly steps: Generator<void>;
  readonly path: Path;
  readonly depth: number;
  /** Inside an error, a part that cannot cross is replaced. */
  readonly inError: boolean;
}

/** The block that the last encoder has released. A getter can start a task, so two encoders may be at work at once. */
let spare: ByteWriter | undefined;

/** Writes one value. The constructor takes the first step, and each step may throw an `EncodingFailure`. */
export class Encoder implements LeafTarget {
  readonly out: ByteWriter = spare ?? new ByteWriter(Buffer.allocUnsafeSlow(MAX_MESSAGE_BYTES));
  readonly attachments: Attachments;
  readonly #root: unknown;
  readonly #options: EncodingOptions;
  readonly #identities: Identities;
  /** The first `#level` of these keys lead from the current section to the value that is being written. */
  readonly #keys: Path[number][] = [];
  #level = 0;
  /** About how many values this step has written. */
  #work = 0;
  #earlierWork = 0;
  #hasPieces = false;
  #section: Section | undefined;
  /**
   * The sections that wait. Those inside errors come last, because they replace what cannot cross. An object that is
   * also outside an error has to cross whole, or fail the task.
   */
  #queues: readonly [outside: Fifo<Section>, inErrors: Fifo<Section>] | undefined;
  #parts: PartReader | undefined;

  /** Given an `earlier` encoder of the same value, this one compares its attachments with those, and keeps none. */
  constructor(value: unknown, options: EncodingOptions, earlier?: Encoder) {
    spare = undefined;
    this.out.length = 0;
    this.#root = value;
    this.#options = options;
    this.attachments = new Attachments(earlier?.attachments);
    this.#identities = new Identities(earlier && earlier.#identities);
    try {
      if (options.isList && (value as unknown[]).length <= SMALL) this.#items(Tag.List, value as unknown[]);
      else this.write(value);
    } catch (cause) {
      throw this.#failure(cause);
    }
  }

  get transfer(): ArrayBuffer[] | undefined {
    return this.#options.transfer;
  }

  /** Whether the value has turned out to be too large to write in one go, without a look at the clock. */
  get isLarge(): boolean {
    return this.attachments.count > 0 || this.#earlierWork > 4 * STEP;
  }

  /** Gives true once all is written. Then `out` holds the bytes for the message. */
  step(): boolean {
    this.#section ??= this.#queues?.[0].shift() ?? this.#queues?.[1].shift();
    const section = this.#section;
    try {
      this.#earlierWork += this.#work;
      this.#work = 0;
      if (!section) return this.#finish();
      if (section.steps.next().done) this.#section = undefined;
      return false;
    } catch (cause) {
      throw this.#failure(cause);
    }
  }

  /** Begins to read the value again. `compare` is false for a fresh start. */
  again(compare: boolean): Encoder {
    return new Encoder(this.#root, this.#options, compare ? this : undefined);
  }

  /** Whether this second reading, which has finished or has met a difference, gave the same as the first. */
  agreesWith({ out: first }: Encoder): boolean {
    const { bytes, length } = this.out;
    return this.attachments.isSame && bytes.compare(first.bytes, 0, first.length, 0, length) === 0;
  }

  /**
   * Detaches the buffers in `transfer`, which cannot be undone. `isSending` says that the caller sends the first
   * attachment before the program runs again, so the port can move that one itself.
   */
  commit(isSending = false): void {
    const { transfer, to } = this.#options;
    try {
      if (transfer?.length) this.attachments.move(transfer, isSending && to === 'thread');
    } catch (cause) {
      throw new EncodingFailure(cause, []);
    }
  }

  /** Lets the next encoder reuse the block. Call it once the bytes have been copied out. */
  release(): void {
    spare = this.out;
  }

  write(value: unknown): void {
    const { out } = this;
    if (out.length > PIECE_BYTES) this.#endPiece();
    this.#work++;
    if (typeof value === 'object' && value !== null) return this.#object(value);
    if (typeof value === 'string') this.attachments.charge(value.length);
    if (!out.primitive(value)) writeLongPrimitive(value, this);
  }

  claim(object: object): boolean {
    return this.#identities.findOrAdd(object) < 0;
  }

  later(steps: Generator<void>, inError = false): void {
    const { path = [], depth = 0 } = this.#section ?? {};
    if (depth + this.#level > MAX_DEPTH) throw new RangeError('It is nested over a million levels deep.');
    this.#queues ??= [new Fifo(), new Fifo()];
    this.#queues[inError ? 1 : 0].push({
      steps,
      path: path.length <= MAX_PATH ? [...path, ...this.#keys.slice(0, this.#level)] : path,
      depth: depth + this.#level,
      inError,
    });
  }

  #object(object: object): void {
    const id = this.#identities.findOrAdd(object);
    if (id >= 0) return this.#reference(id);
    if (types.isProxy(object)) throw new TypeError('A proxy could not be cloned.');
    const isPlain = Object.getPrototypeOf(object) === Object.prototype;
    let keys = isPlain ? this.#identities.keysOf(object, this.#level) : undefined;
    const kind = keys?.length ? 'record' : kindOf(object, this.#options.to);
    if (kind === 'record') keys ??= Object.keys(object);
    if (this.#work < 2 * STEP && this.#level < SHALLOW) {
      if (kind === 'record' && keys!.length <= SMALL) return this.#record(object, keys!);
      if (kind === 'array' && (object as []).length <= SMALL && namedKeysOf(object as []).length === 0)
        return this.#items(Tag.Array, object as unknown[]);
    }
    this.#emptyOrLeaf(object, kind, kind === 'error', keys);
  }

  /** Writes a value that is inside an error, or a description of it if it cannot cross. */
  #part(value: unknown): void {
    if (typeof value === 'function' || typeof value === 'symbol') return this.write(describe(value));
    if (typeof value !== 'object' || value === null) return this.write(value);
    const part = this.#parts!.judge(value);
    if (typeof part === 'string') return this.write(part);
    this.#beginItem();
    const id = this.#identities.findOrAdd(value);
    if (id >= 0) this.#reference(id);
    else this.#emptyOrLeaf(...part, true);
  }

  #reference(id: number): void {
    this.out.byte(Tag.Reference);
    this.out.size(id);
  }

  #items(tag: number, array: readonly unknown[]): void {
    const { length } = array;
    const level = this.#level++;
    this.out.byte(tag);
    this.out.size(length);
    for (let index = 0; index < length; index++) {
      this.#keys[level] = index;
      const item = array[index];
      if (item === undefined && !(index in array)) this.#mark(Tag.Hole);
      else this.write(item);
    }
    this.#level = level;
  }

  #record(record: object, keys: readonly string[]): void {
    const { out } = this;
    const shape = this.#identities.shapeOf(keys);
    const level = this.#level++;
    out.byte(shape === undefined ? Tag.Object : Tag.ShapedObject);
    // A negative shape is a new one, so its keys follow its number.
    if (shape !== undefined) out.size(shape < 0 ? ~shape : shape);
    if (shape === undefined || shape < 0) {
      out.size(keys.length);
      for (const key of keys) this.write(key);
    }
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!;
      this.#keys[level] = key;
      this.write((record as Record<string, unknown>)[key]);
    }
    this.#level = level;
  }

  #emptyOrLeaf(object: object, kind: Kind, inError: boolean, keys?: readonly string[]): void {
    const tag = EMPTY[kind];
    if (tag === undefined) return writeLeaf(object, kind, this);
    const length = kind === 'array' ? (object as unknown[]).length : 0;
    this.out.byte(
      length > 0 && !types.isProxy(object) && isSparse(object as []) ? Tag.EmptySparseArray : tag,
    );
    if (kind === 'array') this.out.size(length);
    if (inError) this.#parts ??= new PartReader(this.#options.to);
    this.later(this.#contents(object, this.#identities.count - 1, kind, length, keys), inError);
  }

  /** Writes a section: which object it fills, an array's items, and then keys and values up to an end mark. */
  *#contents(
    object: object,
    id: number,
    kind: Kind,
    length: number,
    keys?: readonly string[],
  ): Generator<void> {
    const { inError } = this.#section!;
    const read = inError ? this.#parts!.read : Reflect.get;
    // This returns true when the step has done enough, and the section should yield.
    const write = (key: Path[number], value: unknown): boolean => {
      this.#keys[0] = key;
      if (inError) this.#part(value);
      else this.write(value);
      return this.#work > STEP;
    };
    this.#level = 1;
    this.#beginItem();
    this.#reference(id);
    if (kind === 'map' || kind === 'set') {
      const { prototype } = kind === 'map' ? Map : Set;
      // Only the present number of entries is written. A collection that grows between steps might never end.
      let left = Reflect.get(prototype, 'size', object);
      for (const [key, value] of prototype.entries.call(object)) {
        if (left-- === 0) break;
        if (kind === 'map') write(undefined, key);
        if (write(undefined, value)) yield;
      }
    } else if (kind === 'error') {
      this.write(lineageOf(object as Error));
      for (const [key, mode] of fieldsOf(object as Error)) {
        this.write(key);
        this.out.byte(mode);
        if (write(key, read(object, key))) yield;
      }
    } else {
      // A sparse array, or a proxy of an array, is written by its keys, as an object is.
      const array = kind === 'array' && !types.isProxy(object) && !isSparse(object as []) && (object as []);
      if (kind === 'array') this.out.size(array ? length : 0);
      for (let index = 0; array && index < length;) {
        const first = index++;
        const item: unknown = inError ? read(array, first) : array[first];
        if (item === undefined && !(first in array)) this.#mark(Tag.Hole);
        else write(first, item);
        const end = Math.min(length, index + STEP);
        if (typeof item === 'number' && !inError) index = this.out.numbers(array, index, end);
        else if (item === undefined) index = this.out.holes(array, index, end);
        this.#work += (index - first) >> 3;
        if (this.#work > STEP) yield;
      }
      for (const key of array ? namedKeysOf(array) : (keys ?? keysOf(object, inError))) {
        this.write(key);
        // The path is set before the read, since a getter may throw.
        this.#keys[0] = key;
        if (write(key, read(object, key))) yield;
      }
    }
    this.#mark(Tag.End);
  }

  #beginItem(): void {
    if (this.out.length > PIECE_BYTES) this.#endPiece();
    this.#work++;
  }

  #mark(tag: number): void {
    this.#beginItem();
    this.out.byte(tag);
  }

  #endPiece(): void {
    const { out } = this;
    out.byte(Tag.NextPiece);
    this.attachments.addPiece(out.bytes.subarray(0, out.length));
    out.length = 0;
    this.#hasPieces = true;
    this.#work += STEP / 4;
  }

  /**
   * If the value has pieces, its last bytes become one too, and the message holds only the tag that leads to the first.
   */
  #finish(): true {
    if (!this.#hasPieces) return true;
    this.#endPiece();
    this.#hasPieces = false;
    this.out.byte(Tag.NextPiece);
    return true;
  }

  #failure(cause: unknown): EncodingFailure {
    const path = [...(this.#section?.path ?? []), ...this.#keys.slice(0, this.#level), undefined];
    return new EncodingFailure(
      cause,
      path.slice(0, Math.min(MAX_PATH + 1, path.indexOf(undefined))) as string[],
    );
  }
}

function keysOf(object: object, inError: boolean): string[] {
  try {
    return Object.keys(object);
  } catch (error) {
    // A proxy may refuse to list its keys, and an error must arrive whatever it holds.
    if (inError) return [];
    throw error;
  }
}
