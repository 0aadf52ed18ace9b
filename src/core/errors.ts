import { inspect, types } from 'node:util';

/** What waiting for a cancelled job throws. A job that lets it escape ends as cancelled, not as failed. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';
  readonly code = 'ERR_CANCELLED';

  /** If an `AbortSignal` caused the cancellation, `cause` is that signal's reason. */
  constructor(
    message = 'The job was cancelled, so it has no result. Catch Cancelled to go on without it.',
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** The call is not allowed in the present state of its job, stream, clock or widget. */
export class InvalidStateError extends Error {
  override readonly name = 'InvalidStateError';
  readonly code = 'ERR_INVALID_STATE';
}

/** Something that cannot be waited for was yielded. */
export class NotAnOperationError extends TypeError {
  override readonly name = 'NotAnOperationError';
  readonly code = 'ERR_NOT_AN_OPERATION';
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

/** Work was started on an engine that is closed, or was cut short because the engine closed. */
export class EngineClosedError extends Error {
  override readonly name = 'EngineClosedError';
  readonly code = 'ERR_ENGINE_CLOSED';
}

/** The block of `failAfter` was not done in time. */
export class TimeoutError extends Error {
  override readonly name = 'TimeoutError';
  readonly code = 'ERR_TIMEOUT';
}

/** A queue is closed and empty. */
export class EndOfResource extends Error {
  override readonly name = 'EndOfResource';
  readonly code = 'ERR_END_OF_RESOURCE';
}

/** An item was put into a queue that is closed. */
export class ClosedResourceError extends Error {
  override readonly name = 'ClosedResourceError';
  readonly code = 'ERR_CLOSED_RESOURCE';
}

/** A call that does not wait would have had to. */
export class WouldBlock extends Error {
  override readonly name = 'WouldBlock';
  readonly code = 'ERR_WOULD_BLOCK';
}

/** The function cannot be sent to a worker: it is bound or native, say, and no module exports it. */
export class UnsendableFunctionError extends TypeError {
  override readonly name = 'UnsendableFunctionError';
  readonly code = 'ERR_UNSENDABLE_FUNCTION';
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
