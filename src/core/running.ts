import type { Fiber } from './fiber.js';

/** What is on the stack right now. Each fiber saves, sets and restores this around its turn. */
export const running: {
  fiber: Fiber | undefined;
  /** Set while the end of a fiber is being announced. */
  announcements: (() => void)[] | undefined;
  /** How many fibers are on the stack. */
  depth: number;
  /** How many turns fibers have had. */
  turns: number;
  /** Turns that would have gone too deep. */
  readonly postponed: (() => void)[];
  /** While true, a fiber whose wait ends puts its turn in `held`. */
  holding: boolean;
  /** Turns that come at the next yield, or when the stack has unwound. */
  readonly held: (() => void)[];
} = {
  fiber: undefined,
  announcements: undefined,
  depth: 0,
  turns: 0,
  postponed: [],
  holding: false,
  held: [],
};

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

/** Runs `call` now, or after the announcement under way, so a chain of jobs ends in a loop, not a recursion. */
export function announce(call: () => void): void {
  if (running.announcements) {
    running.announcements.push(call);
    return;
  }
  const calls = (running.announcements = [call]);
  try {
    for (const next of calls) next();
  } finally {
    running.announcements = undefined;
  }
}
