import { isPlainObject } from '../../util/check.js';
import { InvalidArgumentError, show } from '../../util/errors.js';

/**
 * An object that lives in Python. Read and set its attributes, call it, and loop over it, as there. TypeScript cannot
 * know what a call gives, so say it where it matters: `field.GetValue<string>()`.
 */
export interface PythonObject extends Iterable<PythonObject> {
  <T = PythonObject>(...args: unknown[]): T;
  new <T = PythonObject>(...args: unknown[]): T;
  [attribute: string]: PythonObject;
}

export class Keywords {
  readonly values: object;

  constructor(values: object) {
    this.values = values;
  }
}

/**
 * Keyword arguments, as the last argument of a call. A plain object would be one `dict`.
 *
 * ```ts
 * wx.Frame(null, kw({ title: 'Primes' }));
 * ```
 */
export function kw(keywords: Readonly<Record<string, unknown>>): object {
  if (isPlainObject(keywords)) return new Keywords(keywords);
  throw new InvalidArgumentError(`kw() takes a plain object, but got ${show(keywords)}.`);
}

/** A bound method is its object and its name, so that calling one makes no reference to release. */
export const methods: WeakMap<object, readonly [owner: object, name: string]> = new WeakMap();
