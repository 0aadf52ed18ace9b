import { isWorker } from '../tasks/worker/identity.js';

/** A toolkit cannot be loaded here. The message says how to get it. */
export class ToolkitUnavailableError extends Error {
  override readonly name = 'ToolkitUnavailableError';
  readonly code = 'ERR_TOOLKIT_UNAVAILABLE';
}

/** A toolkit is installed, but has no display to open a window on. */
export class NoDisplayError extends Error {
  override readonly name = 'NoDisplayError';
  readonly code = 'ERR_NO_DISPLAY';
}

/** Toolkits are not made for a second thread, and a worker process would open a second window. */
export function refuseInWorker(toolkit: string): void {
  if (!isWorker()) return;
  throw new ToolkitUnavailableError(
    `${toolkit} cannot be used in a worker. Keep task functions in a module that builds no window.`,
  );
}
