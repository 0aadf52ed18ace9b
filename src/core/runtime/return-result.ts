/** Thrown to end a handler with a result, as in async_gui. A plain `return` does the same. */
export class ReturnResult<T = unknown> extends Error {
  override readonly name = 'ReturnResult';
  readonly code = 'ERR_RETURN_RESULT';
  /** What the handler gives. */
  readonly result: T;

  constructor(result: T) {
    super('returnResult() ends a handler by throwing this. If you caught it, throw it again.');
    this.result = result;
  }
}

/** Ends the handler with `result`. It throws `ReturnResult`, so a catch-all block on the way sees it. */
export function returnResult(result: unknown): never {
  throw new ReturnResult(result);
}
