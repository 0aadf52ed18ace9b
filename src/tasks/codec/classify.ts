// What kind of thing an object is, for the encoder. Like structured clone, this goes by what the object is and holds,
// whatever its realm or class. Unlike it, this refuses one of Node's own objects that would arrive as `{}`.
import { types } from 'node:util';
import { mayHaveNamedKeys } from '../../platform/array-keys.js';
import { nonIndexKeysOf } from '../../platform/inspector.js';
import { attempt } from '../../util/guard.js';
import { isError } from '../../util/errors.js';

/** Where a value is going. */
export type Destination = 'thread' | 'process';

/** A record is reduced to its own fields. A host object is rebuilt by Node, which does so only between threads. */
export type Kind =
  | 'record'
  | 'array'
  | 'map'
  | 'set'
  | 'error'
  | 'date'
  | 'regexp'
  | 'boxed'
  | 'buffer'
  | 'view'
  | 'host';

/** The kinds of view, whose places here are their numbers on the wire. */
export const VIEWS: readonly string[] = [
  'Buffer',
  'DataView',
  'Uint8ClampedArray',
  ...['Int8', 'Uint8', 'Int16', 'Uint16', 'Int32', 'Uint32', 'BigInt64', 'BigUint64'].map((n) => `${n}Array`),
  ...['Float16', 'Float32', 'Float64'].map((name) => `${name}Array`),
];

/** Listing the keys of a longer array takes more time than asking `mayHaveNamedKeys` first. */
const LONG_ARRAY = 200;
/** Listing the keys of a longer array takes more time than asking the inspector for the named ones. */
const VERY_LONG_ARRAY = 5000;
/** An array is sparse if fewer than one of this many places has an item. Listing keys is quicker, but cannot be divided. */
const SPARSE = 32;
/** Multiples of this number fall evenly over any stretch, and in step with no pattern. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

const kinds = new WeakMap<object, 'record' | 'host'>();

/** Throws for an object that cannot cross. A proxy is taken for what it shows. */
export function kindOf(value: object, to: Destination): Kind {
  if (Array.isArray(value)) return 'array';
  if (ArrayBuffer.isView(value)) return 'view';
  if (types.isDate(value)) return 'date';
  if (isError(value)) return 'error';
  if (types.isMap(value)) return 'map';
  if (types.isSet(value)) return 'set';
  if (types.isArrayBuffer(value)) return 'buffer';
  if (types.isRegExp(value)) return 'regexp';
  if (types.isBoxedPrimitive(value)) return 'boxed';

  const prototype = Object.getPrototypeOf(value) as object | null;
  const tag = Object.prototype.toString.call(value);
  const untagged = tag === '[object Object]';
  if (untagged && (prototype === null || Object.getPrototypeOf(prototype) === null || hasFields(value)))
    return 'record';

  const name = untagged ? String(prototype?.constructor?.name || 'object') : tag.slice(8, -1);
  if (types.isSharedArrayBuffer(value) || kindOfClone(value, prototype, name) === 'host') {
    if (to === 'thread') return 'host';
    throw new TypeError(
      `This ${name} can be sent to a thread, but not to a process. Run the task in a thread, or send the data in another form, such as a Buffer.`,
    );
  }
  if (hasFields(value)) return 'record';
  throw new TypeError(`This ${name} would arrive as an empty object.`);
}

export function hasFields(value: object): boolean {
  for (const key in value) if (Object.hasOwn(value, key)) return true;
  return false;
}

/** The keys of an array that are no indices. */
export function namedKeysOf(array: readonly unknown[]): string[] {
  if (array.length > LONG_ARRAY && !mayHaveNamedKeys(array)) return [];
  const keys = (array.length > VERY_LONG_ARRAY && attempt(() => nonIndexKeysOf(array))) || Object.keys(array);
  let first = keys.length;
  while (first > 0 && !isIndex(keys[first - 1]!, array.length)) first--;
  return keys.slice(first);
}

function isIndex(key: string, length: number): boolean {
  return String(+key >>> 0) === key && +key < length;
}

/** Whether a long array is nearly all holes, so that listing its keys is quicker than going through it. */
export function isSparse(array: readonly unknown[]): boolean {
  const { length } = array;
  if (length <= VERY_LONG_ARRAY) return false;
  let found = 0;
  for (let probe = 0; probe < 8 * SPARSE && found < 8; probe++)
    if (Math.floor(((probe * GOLDEN_RATIO) % 1) * length) in array) found++;
  return found < 8;
}

/** What structured clone makes of an object depends on the version of Node, so it is tried once for each class. */
function kindOfClone(value: object, prototype: object | null, name: string): 'record' | 'host' {
  const known = prototype && kinds.get(prototype);
  if (known) return known;
  let clone: object;
  try {
    clone = structuredClone(value);
  } catch (cause) {
    // If the object has fields, the fault is in one of those, and Node's error says which.
    if (hasFields(value)) throw cause;
    throw new TypeError(`This ${name} cannot be copied.`, { cause });
  }
  // The clone may belong to another realm, so its prototype cannot be compared with Object.prototype.
  const kind = Object.getPrototypeOf(Object.getPrototypeOf(clone)) === null ? 'record' : 'host';
  if (prototype) kinds.set(prototype, kind);
  return kind;
}
