// Reads what the encoder wrote, in steps of a bounded size. The top of encoder.ts explains the format.
import { types } from 'node:util';
import { errorWithoutStack } from '../../platform/stack-traces.js';
import { Fifo } from '../../util/fifo.js';
import { STEP_BYTES } from './attachments.js';
import { ByteReader, listOf, MAX_ITEM_BYTES, OTHER, Tag } from './bytes.js';
import { VIEWS } from './classify.js';
import { type Lineage, restoreClass } from './error-classes.js';
import { FieldMode } from './error-parts.js';

/** About how many values are read in one step. */
const STEP = 512;
/** An object that gets more fields than this, one at a time, becomes a hash table in V8, at four times the size. */
const WIDE = 12;
/** The objects are kept in lists of this length, because one long list would be copied each time that it grew. */
const CHUNK = 4096;
const HOLE = Symbol('hole');
const END = Symbol('end');
/**
 * Stands for the `ArrayBuffer` of the Buffer before it. V8 makes one for a small Buffer only when it is asked to, and
 * that costs ten times as much as the Buffer.
 */
const OWN_BLOCK = Symbol('own block');

type Fields = Record<string, unknown>;
type ViewClass = {
  new (buffer: ArrayBuffer, offset: number, length?: number): object;
  BYTES_PER_ELEMENT?: number;
};

interface Shape {
  readonly keys: readonly string[];
  /** The JSON of an object with these keys, if assigning them one by one would give a slow or a wrong object. */
  readonly blank: string | undefined;
}

export class Decoder {
  #reader: ByteReader;
  readonly #pieces: Fifo<Uint8Array> | undefined;
  readonly #attached: Fifo<unknown> | undefined;
  /** The objects so far, by number: the last chunk, and the full ones before it. */
  #objects: unknown[] = [];
  #chunks: unknown[][] | undefined;
  #shapes: Shape[] | undefined;
  /** How many empty containers have yet to be filled. */
  #unfilled = 0;
  /** The resizable buffers that have yet to be filled. Such a buffer arrives as a plain one. */
  #copies: [from: Uint8Array, to: Uint8Array][] | undefined;
  #work = 0;

  constructor(reader: ByteReader, attachments?: readonly unknown[]) {
    this.#reader = reader;
    if (!attachments) return;
    this.#pieces = new Fifo();
    this.#attached = new Fifo();
    for (const item of attachments)
      (ArrayBuffer.isView(item) ? this.#pieces : this.#attached).push(item as never);
  }

  /** Reads a value in one go. */
  readWhole(): unknown {
    const value = this.#value();
    if (this.#unfilled > 0 || this.#copies) {
      const steps = this.#sections();
      while (!steps.next().done);
    }
    if (this.#objects.length > 0) {
      this.#objects = [];
      this.#chunks = this.#shapes = undefined;
    }
    return value;
  }

  /** Reads a value, and pauses after each step. */
  *readInSteps(): Generator<void, unknown> {
    const value = this.#value();
    yield* this.#sections();
    return value;
  }

  *#sections(): Generator<void> {
    const errors: [error: Error, lineage: Lineage, getters: [string, unknown][]][] = [];
    for (; this.#unfilled > 0; this.#unfilled--) {
      const target = this.#value() as object;
      if (target instanceof Error) errors.push([target, this.#value() as Lineage, []]);
      const count = Array.isArray(target) ? this.#reader.size() : 0;
      for (let index = 0; index < count;) {
        const first = index++;
        const item = this.#value();
        if (item !== HOLE) (target as unknown[])[first] = item;
        index = this.#reader.numbers(target as unknown[], index, Math.min(count, index + STEP));
        if (this.#isDue(index - first - 1)) yield;
      }
      for (let key = this.#value(); key !== END; key = this.#value()) {
        if (target instanceof Map) target.set(key, this.#value());
        else if (target instanceof Set) target.add(key);
        else if (target instanceof Error) this.#errorField(target, key as string, errors.at(-1)![2]);
        else assign(target, key as string, this.#value());
        if (this.#isDue()) yield;
      }
      if (this.#isDue()) yield;
    }
    for (const [from, to] of this.#copies ?? []) {
      for (let at = 0; at < from.length; at += STEP_BYTES) {
        to.set(from.subarray(at, at + STEP_BYTES), at);
        yield;
      }
    }
    this.#copies = undefined;
    for (const [error, lineage] of errors) {
      restoreClass(error, lineage);
      if (this.#isDue(STEP / 64)) yield;
    }
    // Getters are tried last, because one may read any other part of the value.
    for (const [error, , getters] of errors)
      for (const [key, value] of getters) if (!hasWorkingGetter(error, key)) define(error, key, value, false);
  }

  /** Counts this much work, and says whether the step should end. */
  #isDue(work = 0): boolean {
    this.#work += work;
    if (this.#work < STEP) return false;
    this.#work = 0;
    return true;
  }

  #errorField(error: Error, key: string, getters: [string, unknown][]): void {
    const mode = this.#reader.byte();
    const value = this.#value();
    if (mode === FieldMode.Getter) getters.push([key, value]);
    else if (key === 'stack' && mode === FieldMode.Hidden) error.stack = value as string;
    else define(error, key, value, mode === FieldMode.Enumerable);
  }

  #value(): unknown {
    const value = this.#reader.primitive();
    this.#work++;
    return value === OTHER ? this.#other(this.#reader.byte()) : value;
  }

  #other(tag: number): unknown {
    const reader = this.#reader;
    switch (tag) {
      case Tag.ShapedObject:
        return this.#record(this.#numberedShape());
      case Tag.List:
        return this.#items(listOf(reader.size()));
      case Tag.Object:
        return this.#record(this.#shape());
      case Tag.Array:
        return this.#items(this.#remember(listOf(reader.size())));
      case Tag.Reference: {
        const id = reader.size();
        const object = this.#recall(id);
        return object === OWN_BLOCK ? (this.#recall(id - 1) as Buffer).buffer : object;
      }
      case Tag.WholeBuffer: {
        const buffer = this.#remember(reader.fill(Buffer.alloc(reader.size())));
        this.#remember(OWN_BLOCK);
        return buffer;
      }
      case Tag.Date:
        return this.#remember(new Date(this.#value() as number));
      case Tag.Hole:
        return HOLE;
      case Tag.End:
        return END;
      case Tag.NextPiece:
        this.#reader = new ByteReader(this.#pieces!.shift()!);
        this.#work += STEP / 4;
        return this.#value();
      case Tag.LongString:
        // V8 joins the parts when the string is first read.
        return Array.from({ length: reader.size() }).reduce<string>(
          (text) => text + this.#attached!.shift(),
          '',
        );
      case Tag.BigInt: {
        const digits = this.#value() as string;
        return digits.startsWith('-') ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
      }
      case Tag.View:
        return this.#view();
      default:
        return this.#remember(this.#object(tag));
    }
  }

  #object(tag: number): object {
    const reader = this.#reader;
    if (tag >= Tag.EmptyArray && tag <= Tag.EmptyError) this.#unfilled++;
    switch (tag) {
      case Tag.EmptyArray:
        return listOf(reader.size());
      case Tag.EmptySparseArray: {
        // V8 would reserve room for every place of an array that is made with its length.
        const [array, last] = [[] as unknown[], reader.size() - 1];
        array[last] = 0;
        delete array[last];
        this.#unfilled++;
        return array;
      }
      case Tag.EmptyObject:
        return {};
      case Tag.EmptyMap:
        return new Map();
      case Tag.EmptySet:
        return new Set();
      case Tag.EmptyError:
        return errorWithoutStack();
      case Tag.RegExp:
        return new RegExp(this.#value() as string, this.#value() as string);
      case Tag.Boxed:
        return Object(this.#value()) as object;
      case Tag.Buffer: {
        const size = reader.size();
        return size > MAX_ITEM_BYTES
          ? Buffer.from(this.#takeAttached() as ArrayBuffer)
          : reader.fill(Buffer.alloc(size));
      }
      case Tag.ArrayBuffer: {
        const size = reader.size();
        return size > MAX_ITEM_BYTES
          ? this.#takeAttached()
          : reader.fill(new Uint8Array(new ArrayBuffer(size))).buffer;
      }
      case Tag.ResizableBuffer: {
        const options = { maxByteLength: reader.size() };
        const bytes = new Uint8Array(this.#object(reader.byte()) as ArrayBuffer);
        const block = Reflect.construct(ArrayBuffer, [bytes.length, options]) as ArrayBuffer;
        (this.#copies ??= []).push([bytes, new Uint8Array(block)]);
        return block;
      }
      case Tag.Attached:
        return this.#takeAttached();
      default:
        throw new Error(`A message has the unknown tag ${tag}.`);
    }
  }

  #takeAttached(): object {
    const item = this.#attached!.shift() as object;
    // Node makes a buffer that arrives with its own classes, but Jest gives the program other ones.
    const Class = types.isArrayBuffer(item)
      ? ArrayBuffer
      : types.isSharedArrayBuffer(item) && SharedArrayBuffer;
    return Class && !(item instanceof Class) ? Object.setPrototypeOf(item, Class.prototype) : item;
  }

  #view(): object {
    const reader = this.#reader;
    // The view was numbered before its block, so its place is reserved until the block has been read.
    this.#remember(undefined);
    const objects = this.#objects;
    const place = objects.length - 1;
    const name = VIEWS[reader.byte()]!;
    const offset = reader.size();
    // The size is the length in bytes plus one, or 0 for a view that grows with its block.
    const size = reader.size();
    const block = this.#value() as ArrayBuffer;
    const View = Reflect.get(globalThis, name) as ViewClass;
    const length = size ? (size - 1) / (View.BYTES_PER_ELEMENT ?? 1) : undefined;
    objects[place] = name === 'Buffer' ? Buffer.from(block, offset, length) : new View(block, offset, length);
    return objects[place] as object;
  }

  #remember<T>(object: T): T {
    if (this.#objects.length === CHUNK) {
      (this.#chunks ??= []).push(this.#objects);
      this.#objects = [];
    }
    this.#objects.push(object);
    return object;
  }

  #recall(id: number): unknown {
    return (this.#chunks?.[Math.floor(id / CHUNK)] ?? this.#objects)[id % CHUNK];
  }

  #items(array: unknown[]): unknown[] {
    for (let index = 0; index < array.length; index++) {
      const item = this.#value();
      if (item !== HOLE) array[index] = item;
    }
    return array;
  }

  /** The keys of a shape follow its number only the first time. */
  #numberedShape(): Shape {
    const id = this.#reader.size();
    this.#shapes ??= [];
    this.#shapes[id] ??= this.#shape();
    return this.#shapes[id];
  }

  #shape(): Shape {
    const keys = this.#items(listOf(this.#reader.size())) as string[];
    // Assigning to an inherited name, such as __proto__, might not make a field.
    const isAwkward = keys.length > WIDE || keys.some((key) => key in Object.prototype);
    return {
      keys,
      blank: isAwkward ? `{${keys.map((key) => `${JSON.stringify(key)}:null`).join()}}` : undefined,
    };
  }

  #record({ keys, blank }: Shape): Fields {
    const record = this.#remember(blank ? (JSON.parse(blank) as Fields) : {});
    for (let index = 0; index < keys.length; index++) record[keys[index]!] = this.#value();
    return record;
  }
}

function assign(target: object, key: string, value: unknown): void {
  if (key in target) define(target, key, value, true);
  else (target as Fields)[key] = value;
}

function define(target: object, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** Whether the getter works on this side. It does not if its class is unknown here, or if it needs a private field. */
function hasWorkingGetter(error: Error, key: string): boolean {
  try {
    return Reflect.get(error, key) !== undefined;
  } catch {
    return false;
  }
}
