import { type Block, moveOnWhen } from '../core/operations/blocks.js';
import { Action } from '../core/runtime/action.js';
import { TimeoutError } from '../core/runtime/errors.js';
import type { Outcome } from '../core/runtime/invoke.js';
import type { JobOperation } from '../core/runtime/job.js';
import type { Operation, Steps } from '../core/runtime/operation.js';
import { currentFiber } from '../core/runtime/running.js';
import { openScope, type Scope, type Verdict } from '../core/runtime/scope.js';
import { checkFunction, checkTime } from '../util/check.js';
import { Deadline } from './deadline.js';
import { currentClock } from './real-clock.js';
import { BlockLimit } from './remote-work.js';

function timerFor(limit: number | Deadline): Operation<number> {
  if (limit instanceof Deadline) return limit.wait();
  return new Action({ label: `sleep(${limit})`, target: limit }, (resolve) => {
    const clock = currentClock();
    const began = clock.currentTime;
    const timer = new BlockLimit(clock, limit, currentFiber().parent, () =>
      resolve(clock.currentTime - began),
    );
    return () => timer.cancel();
  });
}

/**
 * Runs the block, and cancels it after `ms`, which may be a `Deadline`. Gives the timer's job, whose `finished` says
 * that time ran out.
 */
export function moveOnAfter(ms: number | Deadline, block: Block<number>): JobOperation<number> {
  if (!(ms instanceof Deadline)) checkTime(ms, 'The time of moveOnAfter()');
  checkFunction(block, 'The body of moveOnAfter()');
  return moveOnWhen(timerFor(ms), block);
}

/**
 * Gives the block's value, or cancels it after `ms` and throws `TimeoutError`. For a limit that can be moved,
 * pass a `Deadline`.
 *
 * ```ts
 * const page = yield* failAfter(5000, () => new Task(download, url));
 * ```
 */
export function failAfter<T>(ms: number | Deadline, block: () => Steps<T>): Operation<T>;
export function failAfter<R>(ms: number | Deadline, block: () => R): Operation<Outcome<R>>;
export function failAfter(ms: number | Deadline, block: () => unknown): Operation<unknown> {
  if (!(ms instanceof Deadline)) checkTime(ms, 'The time of failAfter()');
  checkFunction(block, 'The body of failAfter()');
  const run = (scope: Scope): unknown => {
    scope.add(timerFor(ms), (timer) => timer.finished && scope.close(), { daemon: true });
    return block();
  };
  const conclude = ({ wasCutShort, returned }: Scope): Verdict => {
    if (!wasCutShort) return { value: returned!.value, block: true };
    const when = ms instanceof Deadline ? `before its Deadline(${ms.duration}) expired` : `within ${ms} ms`;
    throw new TimeoutError(
      `The block of failAfter() was not done ${when}. Catch TimeoutError, or allow more time.`,
    );
  };
  return openScope('failAfter', run, { racing: true, conclude });
}
