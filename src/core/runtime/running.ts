import { type Fiber, ownership, running } from './fiber.js';

export { running };

/**
 * Ends the wait of the other party to a hand-over. If the running fiber is in a race, that party goes on a little
 * later, so that it cannot decide the race while what was handed over is still on its way to winning it.
 */
export function resumePartner(resume: () => void): void {
  running.holding = running.fiber?.racing ?? false;
  resume();
  running.holding = false;
}

/** The fiber on the stack, for code that only a fiber runs: the body of an action, say. */
export function currentFiber(): Fiber {
  return running.fiber!;
}

/** The fiber on the stack, or else the one that started the async code which is running. */
export function currentOwner(): Fiber | undefined {
  return ownership.current;
}

/**
 * Runs code that belongs to no job, whoever happens to call it. The pump's timer may have been set during some job's
 * turn, for example, and a click that it delivers must not count as that job's.
 */
export function outsideJobs<T>(call: () => T): T {
  const { fiber } = running;
  const owner = ownership.current;
  running.fiber = undefined;
  ownership.enter(undefined);
  try {
    return call();
  } finally {
    running.fiber = fiber;
    ownership.enter(owner);
  }
}
