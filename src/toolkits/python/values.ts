// Values as JSON. What JSON lacks is an object with one key, a tag. values.py is the other half.
import { fileURLToPath } from 'node:url';
import { checkCallback, isPlainObject } from '../../util/check.js';
import { InvalidArgumentError, InvalidStateError, show } from '../../util/errors.js';
import { methods, type PythonObject } from './object.js';

type Callback = (...args: unknown[]) => unknown;

/** Converts both ways, and holds what each side has of the other. */
export class Values {
  /** What Python refers to. */
  readonly callbacks: Map<number, Callback> = new Map();
  readonly #numbers = new WeakMap<Callback, number>();
  #lastNumber = 0;
  readonly #objects = new Map<number, WeakRef<PythonObject>>();
  /** Unset once the object has been released. */
  readonly #ids = new WeakMap<object, number | undefined>();
  readonly #collected: FinalizationRegistry<number>;
  readonly #create: (callable: boolean) => PythonObject;

  constructor(create: (callable: boolean) => PythonObject, onCollected: (id: number) => void) {
    this.#create = create;
    this.#collected = new FinalizationRegistry((id) => {
      // Python may have sent the object again meanwhile.
      if (!this.#objects.get(id)?.deref() && this.#objects.delete(id)) onCollected(id);
    });
  }

  isObject(value: unknown): value is PythonObject {
    return this.#ids.has(value as object);
  }

  idOf(value: unknown): number | undefined {
    return this.#ids.get(value as object);
  }

  has(id: number): boolean {
    return this.#objects.has(id);
  }

  /** Makes the object's stand-in refuse any further use. */
  forget(id: number): void {
    const object = this.#objects.get(id)?.deref();
    this.#objects.delete(id);
    if (object) this.#ids.set(object, undefined);
  }

  /** Callbacks are held only if all of it could be converted. */
  stringify(message: unknown[]): string {
    const sent = new Map<number, Callback>();
    const text = JSON.stringify(this.#encode(message, [], sent));
    for (const [number, callback] of sent) this.callbacks.set(number, callback);
    return text;
  }

  /** False for an instance of a class that has no counterpart. */
  hasCounterpart(value: unknown): boolean {
    if (typeof value !== 'object' || value === null || this.isObject(value)) return true;
    return (
      Array.isArray(value) || [Map, Uint8Array, URL].some((kind) => value instanceof kind) || isRecord(value)
    );
  }

  decode(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.decode(item));
    const [tag, body] = Object.entries(value)[0] as [string, never];
    switch (tag) {
      case 'int':
        return (body as string).startsWith('-') ? -BigInt((body as string).slice(1)) : BigInt(body);
      case 'float':
        return Number(body);
      case 'bytes':
        return Buffer.from(body, 'base64');
      case 'tuple':
        return Object.freeze(this.decode(body));
      case 'dict': {
        const pairs = this.decode(body) as [unknown, unknown][];
        return pairs.every(([key]) => typeof key === 'string') ? Object.fromEntries(pairs) : new Map(pairs);
      }
      case 'function':
        return this.callbacks.get(body);
      default:
        return this.#objects.get(body)?.deref() ?? this.#adopt(body, tag === 'callable');
    }
  }

  #adopt(id: number, callable: boolean): PythonObject {
    const object = this.#create(callable);
    this.#ids.set(object, id);
    this.#objects.set(id, new WeakRef(object));
    this.#collected.register(object, id);
    return object;
  }

  #encode(value: unknown, outer: unknown[], sent: Map<number, Callback>): unknown {
    if (value === undefined || value === null) return null;
    if (typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'bigint') return { int: value.toString(16) };
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { float: '-0' };
      return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : { float: String(value) };
    }
    if (this.isObject(value)) return { object: this.idOf(value) ?? refuseReleased() };
    if (typeof value === 'function') {
      const method = methods.get(value);
      return method
        ? { method: this.#encode([...method], outer, sent) }
        : this.#encodeCallback(value as Callback, sent);
    }
    if (value instanceof URL) return value.protocol === 'file:' ? fileURLToPath(value) : value.href;
    if (value instanceof Uint8Array)
      return { bytes: Buffer.from(value.buffer, value.byteOffset, value.length).toString('base64') };
    if (typeof value === 'symbol' || !this.hasCounterpart(value) || outer.includes(value)) {
      const why = outer.includes(value)
        ? 'it contains itself'
        : 'only plain data, functions and Python objects can';
      const hint = value.constructor?.name === 'Keywords' ? ' kw() must be the last argument of a call.' : '';
      throw new InvalidArgumentError(`${show(value)} cannot be passed to Python: ${why}.${hint}`);
    }
    const inner = (item: unknown): unknown => this.#encode(item, [...outer, value], sent);
    if (Array.isArray(value))
      return Object.isFrozen(value) ? { tuple: Array.from(value, inner) } : Array.from(value, inner);
    const pairs = value instanceof Map ? [...value] : Object.entries(value);
    return { dict: pairs.map((pair) => pair.map(inner)) };
  }

  /** The same function is the same one in Python too, so that it can be unbound. */
  #encodeCallback(callback: Callback, sent: Map<number, Callback>): unknown {
    checkCallback(callback, 'A callback for Python');
    const number = this.#numbers.get(callback) ?? ++this.#lastNumber;
    this.#numbers.set(callback, number);
    sent.set(number, callback);
    return { function: number };
  }
}

function isRecord(value: object): boolean {
  return isPlainObject(value) || Object.getPrototypeOf(value) === null;
}

function refuseReleased(): never {
  throw new InvalidStateError(
    'This Python object has been released. An event is valid only inside its callback, so copy what you need there.',
  );
}
