import { Action } from '../core/runtime/action.js';
import type { Operation } from '../core/runtime/operation.js';
import { checkAmount, checkTime } from '../util/check.js';
import { currentClock } from './real-clock.js';

/**
 * Waits until the first frame by which `ms` milliseconds have passed on the job's clock, and gives the time that
 * really passed. `sleep(0)` waits for the next frame.
 *
 * ```ts
 * label.configure({ text: 'Saved' });
 * yield* sleep(2000);
 * label.configure({ text: '' });
 * ```
 */
export function sleep(ms: number): Operation<number> {
  checkTime(ms, 'The argument of sleep()');
  return new Action(
    { label: `sleep(${ms})`, target: ms },
    (resolve) => currentClock().schedule(resolve, ms).cancel,
  );
}

/** Like `sleep`, but it does not wait for a frame, so it is as exact as Node's timers. */
export function sleepFree(ms: number): Operation<number> {
  checkTime(ms, 'The argument of sleepFree()');
  return new Action(
    { label: `sleepFree(${ms})`, target: ms },
    (resolve) => currentClock().schedule(resolve, ms, { free: true }).cancel,
  );
}

/** Waits until the job is cancelled. */
export function sleepForever(): Operation<never> {
  return new Action<never>({ label: 'sleepForever' }, () => {});
}

/** Waits for this many frames. */
export function nFrames(count: number): Operation<void> {
  checkAmount(count, 'The argument of nFrames()');
  return new Action<void>({ label: `nFrames(${count})`, target: count }, (resolve) => {
    let left = count;
    if (left === 0) return resolve();
    return currentClock().scheduleInterval(() => {
      if (--left === 0) resolve();
    }).cancel;
  });
}
