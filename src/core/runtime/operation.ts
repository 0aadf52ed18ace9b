// TypeScript 6 and later load no @types by themselves, and these declarations need Node's.
/// <reference types="node" preserve="true" />
/**
 * Anything that a generator can wait for with `yield*`, giving a `T`. Generators are operations, so this
 * is also the return type to write on a generator function.
 */
export interface Operation<T> {
  /** Makes `yield*` work. */
  // oxlint-disable-next-line typescript/no-explicit-any -- what a plain `yield` gives
  [Symbol.iterator](): Iterator<unknown, T, any>;
}

/** What a generator waits for with `yield*`, and an async function with `await`. */
export type Awaitable<T> = Operation<T> & PromiseLike<T>;

/** What a generator function returns. Asking for this gives the plain `yield`s in it their type. */
// oxlint-disable-next-line typescript/no-explicit-any -- what a plain `yield` gives
export type Steps<T> = Generator<unknown, T, any> | AsyncGenerator<unknown, T, any>;

/** What a plain `yield` takes: an operation, a promise, or an array of these. */
export type Yieldable = Operation<unknown> | PromiseLike<unknown> | readonly Yieldable[];

/** The value that waiting for `Y` gives. */
export type ResultOf<Y> = Yieldable extends Y
  ? unknown
  : Y extends readonly unknown[]
    ? { -readonly [K in keyof Y]: ResultOf<Y[K]> }
    : Y extends PromiseLike<infer T>
      ? T
      : Y extends Operation<infer T>
        ? T
        : never;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** The generator behind an operation. Strings, sets and other iterables have none: theirs cannot throw. */
export function generatorOf(value: unknown): Generator | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const iterator = (value as Partial<Generator>)[Symbol.iterator]?.();
  return typeof iterator?.throw === 'function' ? iterator : undefined;
}

/** A generator that waits for one thing. */
export function* waitOn(yieldable: unknown): Generator {
  return yield yieldable;
}
