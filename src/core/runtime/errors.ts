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

/** Something that cannot be waited for was yielded. */
export class NotAnOperationError extends TypeError {
  override readonly name = 'NotAnOperationError';
  readonly code = 'ERR_NOT_AN_OPERATION';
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
