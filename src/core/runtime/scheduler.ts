/** What is on the stack right now, and what waits for it. Each fiber saves, sets and restores this around its turn. */
export class Scheduler<Fiber> {
  fiber: Fiber | undefined;
  /** Set while the end of a fiber is being announced. */
  announcements: (() => void)[] | undefined;
  /** How many fibers are on the stack. */
  depth = 0;
  /** How many turns fibers have had. */
  turns = 0;
  /** Turns that would have gone too deep. */
  readonly postponed: (() => void)[] = [];
  /** While true, a fiber whose wait ends puts its turn in `held`. */
  holding = false;
  /** Turns that come at the next yield, or when the stack has unwound. */
  readonly held: (() => void)[] = [];

  /** Runs `call` as if no fiber were on the stack. Those that are cannot be entered, and go on when it has returned. */
  apart(call: () => void): void {
    const { fiber, announcements, depth, holding } = this;
    const [postponed, held] = [this.postponed.splice(0), this.held.splice(0)];
    this.fiber = this.announcements = undefined;
    [this.depth, this.holding] = [0, false];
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
    const calls = (this.announcements = [call]);
    try {
      for (const next of calls) next();
    } finally {
      this.announcements = undefined;
    }
  }
}
