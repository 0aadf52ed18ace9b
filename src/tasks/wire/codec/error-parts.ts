// An error must arrive whatever it holds. So each part of it that cannot cross is replaced, and that part alone.
import { types } from 'node:util';
import { show } from '../../../core/errors.js';
import { isContainer } from '../../clone/containers.js';
import { type Destination, hasFields } from './classify.js';

const UNREADABLE = "'[unreadable]'";
/** Getters can make new objects without end. Past this many in one value, what they give is described. */
const MAX_FROM_GETTERS = 10_000;

/** A container, whose contents are judged in their turn, or what is to be sent as it is. */
export type Part = { readonly container: object } | { readonly whole: unknown };

/** Reads and judges the parts of the errors in one value. It never throws. */
export class PartReader {
  readonly #to: Destination;
  #fromGetters = 0;

  constructor(to: Destination) {
    this.#to = to;
  }

  /** The value of a field, or of a getter. */
  readonly read = (source: object, key: string): unknown => {
    try {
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
    try {
      if (isContainer(value, 'thread')) return { container: value };
    } catch {
      return this.#salvage(value);
    }
    return { whole: this.#canCross(value) ? value : describe(value) };
  }

  #canCross(value: object): boolean {
    const block = ArrayBuffer.isView(value) ? value.buffer : value;
    if (types.isSharedArrayBuffer(block)) return this.#to === 'thread';
    // Only an empty block can have been moved away, and a trial would copy a full one.
    if (types.isArrayBuffer(block) && block.byteLength > 0) return true;
    try {
      isContainer(value, this.#to);
      structuredClone(value);
      return true;
    } catch {
      return false;
    }
  }

  /** An object with no fields, such as a `Response`, is what its getters give. One such as a `URL` is better as text. */
  #salvage(value: object): Part {
    try {
      if (hasFields(value)) return { container: value };
      const keys = String(value).startsWith('[object ') ? gettersOf(value) : [];
      if (keys.length > 0)
        return { container: Object.fromEntries(keys.map((key) => [key, this.read(value, key)])) };
    } catch {
      // It cannot even be looked at, like a proxy that has been revoked.
    }
    return { whole: describe(value) };
  }
}

/** The names of the getters that an object has from its classes. */
export function gettersOf(value: object): string[] {
  const keys: string[] = [];
  let link = Object.getPrototypeOf(value) as object | null;
  for (let next; link && (next = Object.getPrototypeOf(link) as object | null); link = next) {
    for (const key of Object.getOwnPropertyNames(link))
      if (Object.getOwnPropertyDescriptor(link, key)!.get) keys.push(key);
  }
  return keys;
}

export function describe(value: unknown): string {
  try {
    return show(value);
  } catch {
    return UNREADABLE;
  }
}
