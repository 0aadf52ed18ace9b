import { NoDisplayError, NotSupportedError } from '../../engine/errors.js';
import { appendToStack } from '../../platform/stack-traces.js';
import { addLibraryErrors } from '../../tasks/codec/error-classes.js';
import { InvalidArgumentError, InvalidStateError } from '../../util/errors.js';
import type { PythonObject } from './object.js';

/** Python raised an exception. */
export class PythonError extends Error {
  override readonly name = 'PythonError';
  readonly code = 'ERR_PYTHON';
  /** The name of its class, such as `'ValueError'`. */
  readonly type: string;
  /** What Python would have printed. It is also at the end of `stack`. */
  readonly traceback: string;
  /** The exception itself. */
  declare readonly exception: PythonObject;

  /** @internal */
  constructor(type: string, message: string, traceback: string, exception: PythonObject) {
    super(message ? `${type}: ${message}` : type);
    this.type = type;
    this.traceback = traceback;
    appendToStack(this, `\n${traceback.trimEnd()}`);
    // Hidden, so that the error prints each fact once, and can be logged as JSON.
    Object.defineProperties(this, { exception: { value: exception }, traceback: { enumerable: false } });
  }
}

addLibraryErrors(PythonError);

const REFUSALS = { InvalidArgumentError, InvalidStateError, NoDisplayError, NotSupportedError };

/** What describe() in bridge.py gives. */
export type Failure =
  | ['javascript', original: () => never]
  | ['refusal', name: keyof typeof REFUSALS, message: string, cause: Failure | null]
  | ['python', type: string, message: string, traceback: string, exception: PythonObject];

export function errorOf(failure: Failure): unknown {
  if (failure[0] === 'refusal')
    return new REFUSALS[failure[1]](failure[2], failure[3] ? { cause: errorOf(failure[3]) } : {});
  if (failure[0] === 'python') return new PythonError(failure[1], failure[2], failure[3], failure[4]);
  try {
    return failure[1]();
  } catch (original) {
    return original;
  }
}
