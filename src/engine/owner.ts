import { Fiber } from '../core/runtime/fiber.js';
import type { Job, JobOptions } from '../core/runtime/job.js';
import { getOrAdd } from '../util/get-or-add.js';
import { checkWidget, hook, type Toolkit } from './toolkit.js';

/** The options of `engine.start`. */
export interface StartOptions extends JobOptions {
  /** A widget. The job is cancelled when it is destroyed, and does not start if it has been. */
  owner?: object;
}

const LABEL = 'The option "owner"';

/** Throws unless the value can own jobs. Some toolkits notice a widget's end only once they have met it. */
export function meetOwner(toolkit: Toolkit, owner: unknown): asserts owner is object {
  checkWidget(toolkit, owner, LABEL);
  hook(toolkit, 'onDestroy', LABEL)(owner, () => {})();
}

const owned = new WeakMap<object, Set<Fiber>>();

/** Cancels the job when its owner is destroyed: before it starts, if that has happened. */
export function tieToOwner(toolkit: Toolkit, owner: object, job: Job): void {
  const { fiber } = job;
  const fibers = getOrAdd(owned, owner, () => new Set()).add(fiber);
  fiber.onEnd(() => fibers.delete(fiber));
  // All together, or the end of one would start the next in its queue.
  const untie = hook(toolkit, 'onDestroy', LABEL)(owner, () => fiber.cancelAsked || Fiber.cancel(fibers));
  if (!fiber.ended) fiber.onEnd(untie);
}
