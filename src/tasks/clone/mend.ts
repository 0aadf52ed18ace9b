// Structured clone turns a Buffer into a Uint8Array and strips an error of its class and fields. It does keep
// identity within a message, so a value travels with a list of the objects in it that the other side must mend.
import { isError } from '../../core/errors.js';
import { define, emptyLike, fill, isContainer } from './containers.js';
import { type Lineage, lineageOf, restoreClass } from '../wire/codec/error-classes.js';
import { describe, gettersOf, PartReader } from '../wire/codec/error-parts.js';
import type { Destination } from '../wire/codec/classify.js';

type Field = [key: string, value: unknown, enumerable: boolean];

/** An error and the containers in it travel empty, beside their contents, so that no depth is too great for them. */
export type Mend =
  | [kind: 'buffer', target: Uint8Array]
  | [kind: 'container', target: object, contents: object]
  | [kind: 'error', target: Error, lineage: Lineage, fields: Field[], getters: Field[]];

/** Makes a twin of a value that structured clone can take, and lists what has to be mended in it. */
export class Rebuilder {
  readonly #to: Destination;
  readonly #parts: PartReader;
  readonly #mends: Mend[] = [];
  readonly #twins = new Map<object, unknown>();
  /** Twins that have yet to be filled, with their originals. Each list grows while it is read. */
  readonly #unfilled: [twin: object, original: object][] = [];
  readonly #unfilledInErrors: [twin: object, original: object][] = [];

  constructor(to: Destination) {
    this.#to = to;
    this.#parts = new PartReader(to);
  }

  rebuild<T>(value: T): [T, Mend[]] {
    const root = this.#twinOf(value) as T;
    // Errors come last: what is both in one and outside it has to cross whole, or fail.
    for (const [twin, original] of this.#unfilled) fill(twin, original, this.#twinOf);
    for (const [twin, original] of this.#unfilledInErrors)
      this.#mends.push(
        isError(twin) ? this.#errorMend(twin, original as Error) : this.#containerMend(twin, original),
      );
    return [root, this.#mends];
  }

  readonly #twinOf = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    const known = this.#twins.get(value) ?? this.#errorTwin(value);
    if (known) return known;
    if (!isContainer(value, this.#to)) return this.#wholeTwin(value);
    const twin = emptyLike(value);
    this.#unfilled.push([twin, value]);
    return this.#remember(value, twin);
  };

  readonly #twinInError = (value: unknown): unknown => {
    if (typeof value === 'function' || typeof value === 'symbol') return describe(value);
    if (typeof value !== 'object' || value === null) return value;
    try {
      const known = this.#twins.get(value) ?? this.#errorTwin(value);
      if (known) return known;
      const part = this.#parts.judge(value);
      if ('whole' in part)
        return part.whole === value ? this.#wholeTwin(value) : this.#remember(value, part.whole);
      const twin = emptyLike(part.container);
      this.#unfilledInErrors.push([twin, part.container]);
      return this.#remember(value, twin);
    } catch {
      return describe(value);
    }
  };

  #remember<T>(original: object, twin: T): T {
    this.#twins.set(original, twin);
    return twin;
  }

  #wholeTwin(value: object): object {
    if (!Buffer.isBuffer(value)) return value;
    // A Buffer is often a window on a far larger block, all of which structured clone would copy.
    const whole = value.byteLength === value.buffer.byteLength || value.buffer instanceof SharedArrayBuffer;
    const bytes = whole ? value : new Uint8Array(value);
    this.#mends.push(['buffer', bytes]);
    return this.#remember(value, bytes);
  }

  #errorTwin(value: object): Error | undefined {
    if (!isError(value)) return undefined;
    const twin = new Error();
    twin.stack = undefined; // or cloning would format it
    this.#unfilledInErrors.push([twin, value]);
    return this.#remember(value, twin);
  }

  #containerMend(twin: object, original: object): Mend {
    const contents = emptyLike(twin);
    try {
      fill(contents, original, this.#twinInError, this.#parts.read);
    } catch {
      // A proxy would not list its keys.
    }
    return ['container', twin, contents];
  }

  #errorMend(twin: Error, error: Error): Mend {
    const field = (key: string): Field => [
      key,
      this.#twinInError(this.#parts.read(error, key)),
      Object.prototype.propertyIsEnumerable.call(error, key),
    ];
    const usual = ['name', 'message', 'stack', 'code'].filter((key) => key in error);
    const keys = new Set([...usual, ...Object.getOwnPropertyNames(error)]);
    const getters = gettersOf(error).filter((key) => !keys.has(key));
    return ['error', twin, lineageOf(error), [...keys].map(field), getters.map(field)];
  }
}

/** Makes the twins that have arrived like their originals. */
export function applyMends(mends: readonly Mend[]): void {
  for (const mend of mends) {
    if (mend[0] === 'buffer') Object.setPrototypeOf(mend[1], Buffer.prototype);
    else if (mend[0] === 'container') fill(mend[1], mend[2], (item) => item);
    else {
      restoreClass(mend[1], mend[2]);
      for (const field of mend[3]) define(mend[1], ...field);
    }
  }
  // A getter may read any of the above.
  for (const mend of mends) {
    if (mend[0] !== 'error') continue;
    for (const field of mend[4]) if (!hasWorkingGetter(mend[1], field[0])) define(mend[1], ...field);
  }
}

/** It has none if its class is unknown here, or if the getter needs a private field. */
function hasWorkingGetter(error: Error, key: string): boolean {
  try {
    return Reflect.get(error, key) !== undefined;
  } catch {
    return false;
  }
}
