import { plainStackOf } from '../../platform/stack-traces.js';
import { toError } from '../../util/errors.js';
import { attempt } from '../../util/guard.js';

/** What a job carries to its children: where lost errors go, and the services of the layers above. */
export interface Environment {
  report(error: unknown): void;
  readonly services: ReadonlyMap<object, unknown>;
}

/** A typed key for one service, with the value that jobs without an engine share. */
export class Service<T> {
  readonly #createShared: () => T;
  #shared: T | undefined;

  constructor(createShared: () => T) {
    this.#createShared = createShared;
  }

  /** An entry for `Environment.services`. */
  providedBy(value: T): [object, unknown] {
    return [this, value];
  }

  of(environment: Environment): T {
    return (environment.services.get(this) as T | undefined) ?? (this.#shared ??= this.#createShared());
  }
}

export function printError(thrown: unknown): void {
  const error = toError(thrown, 'A handler');
  // Node prints an error by its stack. If that is not text, it would leave out the message, or throw.
  const isPrintable = typeof attempt(() => error.stack) === 'string';
  console.error('async-gui: unhandled error:', isPrintable ? error : (plainStackOf(error) ?? error));
}

/** Hands a failure to the program's `onError`. If that fails too, both are printed. */
export function reportTo(onError: (error: Error) => unknown, thrown: unknown): void {
  const error = toError(thrown, 'A handler');
  const printBoth = (failure: unknown): void => {
    if (failure !== error) printError(error);
    printError(failure);
  };
  try {
    const outcome = onError(error);
    if (outcome instanceof Promise) outcome.catch(printBoth);
  } catch (failure) {
    printBoth(failure);
  }
}

export const defaultEnvironment: Environment = { report: printError, services: new Map() };
