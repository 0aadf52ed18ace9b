// An error must arrive whatever it holds. So each part of it that cannot cross is replaced, and that part alone.
import { types } from 'node:util';
import { plainStackOf } from '../../platform/stack-traces.js';
import { isError, show } from '../../util/errors.js';
import { getOrAdd } from '../../util/get-or-add.js';
import { type Destination, hasFields, type Kind, kindOf } from './classify.js';
import { isMoved } from './transfer.js';

const UNREADABLE = "'[unreadable]'";
/** Getters can make new objects without end. Past this many in one value, what they give is described. */
const MAX_FROM_GETTERS = 10_000;

const USUAL_FIELDS = ['name', 'message', 'stack', 'code'];

/** How a field of an error is to be defined. A getter's value counts only if the other side lacks that getter. */
export const FieldMode = { Hidden: 0, Enumerable: 1, Getter: 2 } as const;

const gettersByPrototype = new WeakMap<object, string[]>();

/** The keys of an error that cross, with the mode of each. */
export function fieldsOf(error: Error): Map<string, number> {
  const fields = new Map<string, number>();
  for (const key of USUAL_FIELDS) if (key in error) fields.set(key, FieldMode.Hidden);
  for (const key of Object.getOwnPropertyNames(error)) fields.set(key, FieldMode.Hidden);
  for (const key of Object.keys(error)) fields.set(key, FieldMode.Enumerable);
  for (const key of gettersOf(error)) if (!fields.has(key)) fields.set(key, FieldMode.Getter);
  return fields;
}

/** What is sent for a part: an object with its kind, or a description. */
type Part = readonly [object: object, kind: Kind] | string;

/** Reads and judges the parts of the errors in one value. It never throws. */
export class PartReader {
  readonly #to: Destination;
  #fromGetters = 0;

  constructor(to: Destination) {
    this.#to = to;
  }

  /** The value of a field, or of a getter. */
  readonly read = (source: object, key: PropertyKey): unknown => {
    try {
      if (key === 'stack' && isError(source)) return plainStackOf(source);
      const value: unknown = Reflect.get(source, key);
      if (typeof value !== 'object' || value === null) return value;
      const isStored =
        !types.isProxy(source) && Object.getOwnPropertyDescriptor(source, key)?.value === value;
      return isStored || ++this.#fromGetters <= MAX_FROM_GETTERS ? value : describe(value);
    } catch {
      return UNREADABLE;
    }
  };

  judge(value: object): Part {
    let kind: Kind;
    try {
      kind = kindOf(value, 'thread');
    } catch {
      return this.#salvage(value);
    }
    return this.#canCross(value, kind) ? [value, kind] : describe(value);
  }

  #canCross(value: object, kind: Kind): boolean {
    try {
      const block = ArrayBuffer.isView(value) ? value.buffer : value;
      if (types.isSharedArrayBuffer(block) || kind === 'host') kindOf(block, this.#to);
      if (types.isArrayBuffer(block) && isMoved(block)) return false;
      if (kind === 'host' || kind === 'boxed') structuredClone(value);
      return true;
    } catch {
      return false;
    }
  }

  /**
   * Saves what it can of an object that cannot be cloned. One with no fields, such as a `Response`, is sent as the
   * values of its getters. One that has a text of its own, such as a `URL`, is described.
   */
  #salvage(value: object): Part {
    try {
      if (hasFields(value)) return [value, 'record'];
      const keys = String(value).startsWith('[object ') ? gettersOf(value) : [];
      if (keys.length > 0)
        return [Object.fromEntries(keys.map((key) => [key, this.read(value, key)])), 'record'];
    } catch {
      // The object cannot even be looked at, like a proxy that has been revoked.
    }
    return describe(value);
  }
}

/** The names of the getters that an object has from its classes. */
function gettersOf(value: object): string[] {
  let link = Object.getPrototypeOf(value) as object | null;
  if (!link) return [];
  return getOrAdd(gettersByPrototype, link, () => {
    const keys: string[] = [];
    // The last link is Object.prototype, whose getter `__proto__` is not data.
    for (; link && Object.getPrototypeOf(link); link = Object.getPrototypeOf(link) as object | null) {
      for (const key of Object.getOwnPropertyNames(link))
        if (Object.getOwnPropertyDescriptor(link, key)!.get) keys.push(key);
    }
    return keys;
  });
}

export function describe(value: unknown): string {
  try {
    return show(value);
  } catch {
    return UNREADABLE;
  }
}
