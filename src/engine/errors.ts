import { addLibraryErrors } from '../tasks/codec/error-classes.js';
import { isWorker, notInWorker } from '../tasks/common/worker-identity.js';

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

/** The engine or its toolkit cannot do this. */
export class NotSupportedError extends Error {
  override readonly name = 'NotSupportedError';
  readonly code = 'ERR_NOT_SUPPORTED';
}

addLibraryErrors(ToolkitUnavailableError, NoDisplayError, NotSupportedError);

/** Toolkits are not made for a second thread, and a worker process would open a second window. */
export function refuseInWorker(toolkit: string): void {
  if (isWorker()) throw new ToolkitUnavailableError(notInWorker(toolkit));
}
