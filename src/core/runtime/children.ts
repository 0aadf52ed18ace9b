import { Action } from './action.js';
import type { Environment } from './environment.js';
import type { Fiber } from './fiber.js';
import { noteUse } from './never-run.js';
import { isThenable } from './operation.js';
import { abandon, accountFor } from './promise-wait.js';

export interface ChildSettings {
  readonly onEnd?: () => void;
  /** Called when the child has failed. If it gives false, the parent goes on, and the caller answers for the error. */
  readonly failsParent?: () => boolean;
}

/** Starts a fiber under `parent`, which fails if it does. Under a parent that is stopping, it is cancelled unstarted. */
export function startChild(
  parent: Fiber,
  fiber: Fiber,
  body: unknown,
  { onEnd, failsParent }: ChildSettings = {},
): void {
  fiber.supervisor = () => {
    if (fiber.state === 'failed' && (failsParent?.() ?? true)) {
      accountFor(fiber.outcome);
      parent.errors.push(fiber.outcome);
      parent.cancel();
    }
    onEnd?.();
  };
  if (!parent.stopping) return parent.adoptFiber(fiber).startUnder(parent);
  forgo(body, parent.environment);
  fiber.cancel(parent.abort);
}

/** An operation that never starts needs nothing, but a promise is already under way and may yet reject. */
export function forgo(operation: unknown, environment: Environment): void {
  noteUse(operation);
  if (operation instanceof Action) operation.wait.forgo?.(environment);
  else if (Array.isArray(operation)) for (const inner of operation) forgo(inner, environment);
  else if (!(Symbol.iterator in Object(operation)) && isThenable(operation)) abandon(operation, environment);
}
