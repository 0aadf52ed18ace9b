import { inspect } from 'node:util';
import { LABEL } from '../../util/label.js';
import { Action } from './action.js';
import { debugHooks } from './debug-hooks.js';
import { noteRun, warnIfAwaited } from './never-run.js';
import type { Operation } from './operation.js';
import { running } from './running.js';

/** One of the library's operations that has several steps. Like an `Action`, it starts afresh for each yield. */
export class Routine<T> implements Operation<T> {
  readonly [LABEL]: string;
  readonly #steps: () => Iterator<unknown, T>;

  constructor(label: string, steps: () => Iterator<unknown, T>) {
    this[LABEL] = label;
    this.#steps = steps;
    debugHooks?.made(this);
  }

  [Symbol.iterator](): Iterator<unknown, T> {
    noteRun(this);
    return this.#steps();
  }

  [inspect.custom](): string {
    return `[Operation: ${this[LABEL]}]`;
  }
}

warnIfAwaited(Routine);

/** Tells the running fiber that `operation` is all that is left of its body. */
export function endsWith(operation: unknown): void {
  if (operation instanceof Action || operation instanceof Routine || Array.isArray(operation))
    running.fiber!.relays = true;
}
