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
} = { fiber: undefined, announcements: undefined, depth: 0, turns: 0, postponed: [] };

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
