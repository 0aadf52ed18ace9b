// On globalThis, so that a second copy of the library in the same worker sees it too.
const MARK = Symbol.for('async-gui.worker');

export function markAsWorker(): void {
  Reflect.set(globalThis, MARK, true);
}

/** True in a thread or process that runs tasks. */
export function isWorker(): boolean {
  return MARK in globalThis;
}
