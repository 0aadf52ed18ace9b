import { addLibraryErrors } from '../../tasks/codec/error-classes.js';

/** A Tcl command failed. If it failed because a JavaScript command threw, that error is the `cause`. */
export class TclError extends Error {
  override readonly name = 'TclError';
  readonly code = 'ERR_TCL';
  /** Tcl's own stack trace. */
  readonly errorInfo: string;
  /** Tcl's error code, such as `['TCL', 'LOOKUP', 'COMMAND', 'nosuch']`. */
  readonly errorCode: readonly string[];

  constructor(message: string, errorInfo: string, errorCode: readonly string[], options?: ErrorOptions) {
    super(message, options);
    this.errorInfo = errorInfo;
    this.errorCode = errorCode;
  }
}

addLibraryErrors(TclError);
