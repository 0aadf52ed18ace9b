import { Action } from './action.js';
import type { Environment } from './environment.js';
import { Cancelled, combine, InvalidArgumentError, show } from './errors.js';
import type { Fiber } from './fiber.js';
import { isThenable, type Operation, type ResultOf, waitOn, type Yieldable } from './operation.js';
import { currentFiber } from './running.js';
import { abandon } from './until.js';

/**
 * Runs operations side by side and gives their results in order. If one fails, the rest are cancelled, and
 * its error is thrown once they have ended. This is the typed form of yielding an array.
 *
 * ```ts
 * const [text, size] = yield* all([new Task(readText, path), new Task(measure, path)]);
 * ```
 */
export function all<const T extends readonly Yieldable[]>(operations: T): Operation<ResultOf<T>> {
  if (!Array.isArray(operations)) {
    throw new InvalidArgumentError(`all() takes one array of operations, but got ${show(operations)}.`);
  }
  return new Action(
    (resolve, reject) => {
      const parent = currentFiber();
      const list: unknown[] = Array.from(operations);
      const results: unknown[] = list.map(() => undefined);
      const live = new Set<Fiber>();
      let errors: unknown[] = [];
      let stopped = false;
      let starting = true;

      const settle = (): void => {
        if (starting || live.size > 0) return;
        if (!stopped) return resolve(results as ResultOf<T>);
        reject(errors.length > 0 ? combine(errors.splice(0)) : new Cancelled());
      };
      const onEnd = (child: Fiber, index: number): void => {
        live.delete(child);
        if (child.state === 'finished') results[index] = child.outcome;
        else {
          if (child.state === 'failed') errors.push(child.outcome);
          if (!stopped && !parent.cancelAsked) {
            stopped = true;
            parent.cancelChildren(live);
          }
        }
        if (!parent.cancelAsked) settle();
      };

      list.forEach((operation, index) => {
        if (stopped || parent.cancelAsked) return forgo(operation, parent.environment);
        const child = parent.adopt(waitOn(operation));
        live.add(child);
        child.onEnd(() => onEnd(child, index));
        child.start(parent.environment);
      });
      starting = false;
      if (!parent.cancelAsked) settle();

      return () => {
        // After a cancellation nobody catches these, so the parent fails with them.
        parent.errors.push(...errors);
        errors = parent.errors;
      };
    },
    (environment) => forgo(operations, environment),
  );
}

/** An operation that never starts needs nothing, but a promise is already under way and may yet reject. */
function forgo(operation: unknown, environment: Environment): void {
  if (operation instanceof Action) operation.forgo?.(environment);
  else if (Array.isArray(operation)) for (const inner of operation) forgo(inner, environment);
  else if (isThenable(operation) && !(Symbol.iterator in operation)) abandon(operation, environment);
}
