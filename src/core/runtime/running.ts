import { type Fiber, running } from './fiber.js';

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
