/** For a listener whose caller cannot take an error, such as a toolkit. Gives nothing if `onError` got one. */
export function guard<T>(call: () => T, onError: (error: unknown) => void): T | undefined {
  try {
    return call();
  } catch (error) {
    onError(error);
    return undefined;
  }
}

/** For a call whose failure needs no report. Gives nothing if it throws. */
export function attempt<T>(call: () => T): T | undefined {
  return guard(call, () => {});
}
