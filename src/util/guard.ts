/** Calls a function, and passes its error to `onError` in place of throwing it. It then returns `undefined`. */
export function guard<T>(call: () => T, onError: (error: unknown) => void): T | undefined {
  try {
    return call();
  } catch (error) {
    onError(error);
    return undefined;
  }
}

/** Calls a function whose failure needs no report. Returns `undefined` if it throws. */
export function attempt<T>(call: () => T): T | undefined {
  return guard(call, () => {});
}
