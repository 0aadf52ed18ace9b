import { Action } from './action.js';
import { noteUse, warnIfAwaited } from './never-run.js';
import type { Operation } from './operation.js';
import { running } from './running.js';

/** One of the library's operations that has several steps. Like an `Action`, it starts afresh for each yield. */
export class Routine<T> implements Operation<T> {
  readonly #steps: () => Iterator<unknown, T>;

  constructor(steps: () => Iterator<unknown, T>) {
    this.#steps = steps;
  }

  [Symbol.iterator](): Iterator<unknown, T> {
    noteUse(this);
    return this.#steps();
  }
}

warnIfAwaited(Routine);

/** Tells the running fiber that `operation` is all that is left of its body. */
export function endsWith(operation: unknown): void {
  if (operation instanceof Action || operation instanceof Routine || Array.isArray(operation))
    running.fiber!.relays = true;
}
