/** What is on the stack right now, and what waits for it. Each fiber saves, sets and restores this around its turn. */
export class Scheduler<Fiber> {
  fiber: Fiber | undefined;
  /** The announcements that wait their turn, while the end of a fiber is being announced. */
  announcements: (() => void)[] | undefined;
  /** How many fibers are on the stack. */
  depth = 0;
  /** How many turns fibers have had. */
  turns = 0;
  /** The turns that would have gone too deep, and come when the stack has unwound. */
  readonly postponed: (() => void)[] = [];
  /** While true, a fiber whose wait ends puts its turn in `held`. */
  holding = false;
  /** Turns that come at the next yield, or when the stack has unwound. */
  readonly held: (() => void)[] = [];

  /** Runs `call` as if no fiber were on the stack. Those that are cannot be entered, and go on when it has returned. */
  apart(call: () => void): void {
    const { fiber, announcements, depth, holding } = this;
    const postponed = this.postponed.splice(0);
    const held = this.held.splice(0);
    this.fiber = this.announcements = undefined;
    this.depth = 0;
    this.holding = false;
    try {
      call();
    } finally {
      Object.assign(this, { fiber, announcements, depth, holding });
      this.postponed.unshift(...postponed);
      this.held.unshift(...held);
    }
  }

  /** Runs `call` now, or after the announcement under way, so a chain of jobs ends in a loop, not a recursion. */
  announce(call: () => void): void {
    if (this.announcements) {
      this.announcements.push(call);
      return;
    }
    const calls = [call];
    this.announcements = calls;
    try {
      for (const next of calls) next();
    } finally {
      this.announcements = undefined;
    }
  }
}
