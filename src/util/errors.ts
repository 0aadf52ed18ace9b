import { inspect, types } from 'node:util';

/** The call is not allowed in the present state of its job, stream, clock or widget. */
export class InvalidStateError extends Error {
  override readonly name = 'InvalidStateError';
  readonly code = 'ERR_INVALID_STATE';
}

/** An argument or option has the wrong type, or an option is unknown. */
export class InvalidArgumentError extends TypeError {
  override readonly name = 'InvalidArgumentError';
  readonly code = 'ERR_INVALID_ARGUMENT';
}

/** An argument or option has the right type but a value that is not allowed. */
export class OutOfRangeError extends RangeError {
  override readonly name = 'OutOfRangeError';
  readonly code = 'ERR_OUT_OF_RANGE';
}

/** Stands in for a thrown value that is not an `Error`, such as a string or `undefined`. */
export class ThrownValueError extends Error {
  override readonly name = 'ThrownValueError';
  readonly code = 'ERR_THROWN_VALUE';
  /** What was thrown. */
  readonly value: unknown;

  constructor(thrower: string, value: unknown) {
    super(`${thrower} threw ${show(value)}, which is not an Error. Throw an Error to get a stack trace.`);
    this.value = value;
  }
}

/** A value in a few words, for a message. */
export function show(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 3, maxStringLength: 80, breakLength: Infinity });
}

/** True for errors of any realm, and for `DOMException`. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

/** The thrown value itself if it is an error, else an error that names it and its thrower. */
export function toError(thrown: unknown, thrower: string): Error {
  return isError(thrown) ? thrown : new ThrownValueError(thrower, thrown);
}

/** One error as itself, several as an `AggregateError`. */
export function combine(errors: readonly unknown[]): unknown {
  const distinct = [...new Set(errors)];
  if (distinct.length === 1) return distinct[0];
  return new AggregateError(distinct, `${distinct.length} errors happened together. See .errors for each.`);
}
