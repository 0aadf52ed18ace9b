// What structured clone makes of an object depends on the version of Node, and on whether it goes by postMessage or
// by V8's serializer. Either may quietly give `{}` for one of Node's own objects, so those are judged here, beforehand.
import { types } from 'node:util';

/** Where a value is going. */
export type Destination = 'thread' | 'process';

/** A record is reduced to its own fields. A host object is rebuilt by Node, which does so only between threads. */
type Kind = 'record' | 'host';

const kinds = new WeakMap<object, Kind>();

/** Whether an object crosses as its own fields. Throws for one that would arrive with nothing in it. */
export function isRecord(value: object, to: Destination): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const tag = Object.prototype.toString.call(value);
  const untagged = tag === '[object Object]';
  if (untagged) {
    if (prototype === null || Object.getPrototypeOf(prototype) === null || hasFields(value)) return true;
  } else if (isLanguageValue(value)) return false;

  const name = untagged ? String(prototype?.constructor?.name || 'object') : tag.slice(8, -1);
  if (kindOf(value, prototype, name) === 'host') {
    if (to === 'thread') return false;
    throw new TypeError(`This ${name} can cross to a thread, but not to a process.`);
  }
  if (hasFields(value)) return true;
  throw new TypeError(`This ${name} would arrive as an empty object.`);
}

export function hasFields(value: object): boolean {
  for (const key in value) if (Object.hasOwn(value, key)) return true;
  return false;
}

/** Those that V8 itself can write, in any realm. */
function isLanguageValue(value: object): boolean {
  return (
    ArrayBuffer.isView(value) ||
    types.isDate(value) ||
    types.isAnyArrayBuffer(value) ||
    types.isRegExp(value) ||
    types.isBoxedPrimitive(value) ||
    types.isMap(value) ||
    types.isSet(value)
  );
}

function kindOf(value: object, prototype: object | null, name: string): Kind {
  const known = prototype && kinds.get(prototype);
  if (known) return known;
  let clone: object;
  try {
    clone = structuredClone(value);
  } catch (cause) {
    // Then the fault is in one of the fields.
    if (hasFields(value)) throw cause;
    throw new TypeError(`This ${name} cannot be copied.`, { cause });
  }
  // Not by Object.prototype, since the clone may be of another realm.
  const kind = Object.getPrototypeOf(Object.getPrototypeOf(clone)) === null ? 'record' : 'host';
  if (prototype) kinds.set(prototype, kind);
  return kind;
}
