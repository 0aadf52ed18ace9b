// How the layers above `retry` tell it what must not be tried again, so that it need not know their classes.

/**
 * The key of a getter on an operation that starts afresh each time it is yielded, as a task does. The getter gives
 * `undefined`, or the message that says why this particular one cannot be retried.
 */
export const WHY_NO_RETRY: unique symbol = Symbol('why no retry');

type ErrorClass = abstract new (...args: never) => Error;

const mistakes: ErrorClass[] = [];

/** Declares that errors of these classes mean that the program is wrong, which another attempt does not cure. */
export function declareMistakes(...errorClasses: ErrorClass[]): void {
  mistakes.push(...errorClasses);
}

export function isMistake(error: unknown): error is Error {
  return mistakes.some((Mistake) => error instanceof Mistake);
}
