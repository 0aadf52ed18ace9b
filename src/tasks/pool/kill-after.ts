import { Countdown } from '../../time/countdown.js';
import { backgroundClock } from '../../time/real-clock.js';
import { MAX_TIMEOUT } from '../../time/timer.js';
import { labelOf, WorkerCrashError } from '../common/errors.js';
import type { Call } from './task-queue.js';
import type { SentCalls } from './sent-calls.js';
import type { WorkerLink } from './worker-link.js';

/** A worker that has yet to get to the task has this long to show that it is only slow. */
const BENEFIT_OF_DOUBT_MS = 1000;

/**
 * What holds a worker up: `nothing` of the cancelled task's any more, the `task` itself, `something` that comes just
 * before it, or `another` task.
 */
type Obstacle = 'nothing' | 'task' | 'something' | 'another';

/** A worker, as far as killing it goes. */
export interface Killable {
  readonly dedicated: boolean;
  readonly link: WorkerLink;
  readonly sent: SentCalls;
  takeBack(evenIfTried: boolean): boolean;
  kill(reason: () => Error): void;
}

/** Kills the worker of a cancelled task, if the task still holds it up when its `killAfter` has passed. */
export function killIfStuck(worker: Killable, { work }: Call, findObstacle: () => Obstacle): void {
  const killAfter = work.options?.killAfter ?? Infinity;
  if (killAfter > MAX_TIMEOUT) return;
  const label = labelOf(work.fn);
  const reason = (): Error =>
    new WorkerCrashError(
      `The worker was killed to stop the task ${label}, which was still running when its killAfter time ran out.`,
    );
  const checkAfter = (ms: number, wasDoubted: boolean): void => {
    const check = (): void => {
      const obstacle = worker.link.usable ? findObstacle() : 'nothing';
      if (obstacle === 'task' || (obstacle === 'something' && wasDoubted)) worker.kill(reason);
      else if (obstacle !== 'nothing') checkAfter(BENEFIT_OF_DOUBT_MS, true);
    };
    new Countdown(backgroundClock, ms, () => worker.link.catchUp(check), { free: true });
  };
  checkAfter(killAfter, false);
}

/** For a call that the worker has been sent. */
export function obstacleTo(number: number, worker: Killable): Obstacle {
  const { sent, link, dedicated } = worker;
  if (!sent.at(number)) return 'nothing';
  if (link.reached(number) < number)
    return !dedicated && sent.firstNumber === number ? 'something' : 'another';
  if (dedicated) return 'task';
  // Withdraw the worker's other calls first. Otherwise it could start one just before it is killed.
  worker.takeBack(true);
  return link.reached(number) > number ? 'nothing' : 'task';
}
