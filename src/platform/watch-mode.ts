// `node --watch` hears of each file that the program's main thread loads, but not of those that only workers do.
// Neither the variable nor the message is documented.

/** Whether the program runs under `node --watch`. */
export function isWatched(): boolean {
  return Boolean(process.env.WATCH_REPORT_DEPENDENCIES && process.send && process.connected);
}

/** Makes the program restart when this file changes. */
export function watchFile(path: string): void {
  // With a callback, a watcher that has gone is no error.
  if (isWatched()) process.send!({ 'watch:require': [path] }, () => {});
}
