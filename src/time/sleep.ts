import { action } from '../core/action.js';
import { checkTime } from '../core/check.js';
import type { Operation } from '../core/operation.js';
import { currentFiber } from '../core/running.js';
import { clockService } from './real-clock.js';

/**
 * Waits for `ms` milliseconds on the job's clock, and gives the time that really passed.
 *
 * ```ts
 * label.configure({ text: 'Saved' });
 * yield* sleep(2000);
 * label.configure({ text: '' });
 * ```
 */
export function sleep(ms: number): Operation<number> {
  checkTime(ms, 'The argument of sleep()');
  return action((resolve) => clockService.of(currentFiber().environment).scheduleOnce(resolve, ms).cancel);
}
