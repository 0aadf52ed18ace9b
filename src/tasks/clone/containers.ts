// The objects that structured clone looks inside: arrays, Maps, Sets and records. Like it, these functions go by what
// an object is and holds, whatever its realm, its class or its iterator.
import { inspect, types } from 'node:util';
import { type Destination, isRecord } from '../wire/codec/classify.js';

/** Between these lengths, an array is read in place. A shorter one is cheap to copy, and a longer one may be all holes. */
const [LONG, HUGE] = [500, 2 ** 25];

export function isContainer(value: object, to: Destination): boolean {
  return Array.isArray(value) || isRecord(value, to) || types.isMap(value) || types.isSet(value);
}

/** What structured clone would copy from inside the value. For an array, that includes its named fields. */
export function contentsOf(value: object, to: Destination): readonly unknown[] {
  if (Array.isArray(value))
    return value.length > LONG && value.length < HUGE && hasOnlyItems(value) ? value : Object.values(value);
  if (isRecord(value, to)) return Object.values(value);
  if (types.isMap(value)) return [...Map.prototype.keys.call(value), ...Map.prototype.values.call(value)];
  return types.isSet(value) ? [...Set.prototype.values.call(value)] : [];
}

/** Only `inspect` can list an array's named fields without going through all of its indices. */
function hasOnlyItems(array: unknown[]): boolean {
  const text = inspect(array, { maxArrayLength: 0, depth: 0, customInspect: false });
  return text === `[ ... ${array.length} more items ]`;
}

/** An empty container of the same kind. */
export function emptyLike(container: object): object {
  if (Array.isArray(container)) return Object.assign([], { length: container.length });
  return types.isMap(container) ? new Map() : types.isSet(container) ? new Set() : {};
}

/** Fills an empty container from another, through `convert`. `read` gives the value of a field. */
export function fill(
  target: object,
  source: object,
  convert: (item: unknown) => unknown,
  read: (source: object, key: string) => unknown = Reflect.get,
): void {
  if (types.isMap(target)) {
    for (const [key, item] of Map.prototype.entries.call(source)) target.set(convert(key), convert(item));
  } else if (types.isSet(target)) {
    for (const item of Set.prototype.values.call(source)) target.add(convert(item));
  } else {
    for (const key of Object.keys(source)) {
      const item = convert(read(source, key));
      // Assigning is quicker, but to an inherited name, such as __proto__, it might not make a field.
      if (key in target) define(target, key, item);
      else (target as Record<string, unknown>)[key] = item;
    }
  }
}

export function define(target: object, key: string, value: unknown, enumerable = true): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}
