// A worker goes on while the GUI thread is busy, and its answers wait. When that thread is free again, its timers come
// first. So a time limit that has run out lets those answers in before it cancels anything.
import type { Fiber } from '../core/runtime/fiber.js';
import { getOrAdd } from '../util/get-or-add.js';
import type { Clock, ClockEvent } from './clock.js';
import { Countdown } from './countdown.js';
import { RealClock } from './real-clock.js';

/** Work that goes on in another thread or process. */
export interface RemoteWork {
  /** Calls `then` once all that the work has said by now has been delivered. */
  catchUp(then: () => void): void;
}

const byFiber = new WeakMap<Fiber, Set<RemoteWork>>();

/** The remote work that this fiber has under way. Whoever starts such work keeps the set up to date. */
export function remoteWorkOf(fiber: Fiber): Set<RemoteWork> {
  return getOrAdd(byFiber, fiber, () => new Set());
}

export function catchUpWithAll(works: readonly RemoteWork[], then: () => void): void {
  let left = works.length + 1;
  const done = (): void => {
    if (--left === 0) then();
  };
  for (const work of works) work.catchUp(done);
  done();
}

/** The work that a block may be waiting for: that of its own jobs, and the streams of the jobs around it. */
function remoteWorkAround(block: Fiber | undefined): RemoteWork[] {
  const fibers = block ? [block] : [];
  for (const fiber of fibers) for (const child of fiber.children) fibers.push(child);
  for (let outer = block?.parent; outer; outer = outer.parent) fibers.push(outer);
  return fibers.flatMap((fiber) => [...(byFiber.get(fiber) ?? [])]);
}

/** The time limit of a block. If the block has no remote work, it is a plain timer. */
export class BlockLimit {
  readonly #countdown: Countdown;
  #lastFrame: ClockEvent | undefined;
  #cancelled = false;

  constructor(clock: Clock, ms: number, block: Fiber | undefined, expire: () => void) {
    const onDue = (): void => {
      const works = clock instanceof RealClock ? remoteWorkAround(block) : [];
      if (works.length === 0) return expire();
      // Progress reaches its callback only in the next frame, and may move a Deadline.
      catchUpWithAll(works, () => {
        if (!this.#cancelled) this.#lastFrame = clock.schedule(expire, 0);
      });
    };
    const allowsStandstill = (): boolean => remoteWorkAround(block).length > 0;
    this.#countdown = new Countdown(clock, ms, onDue, { allowsStandstill });
  }

  get remaining(): number {
    return this.#countdown.remaining;
  }

  cancel(): void {
    this.#cancelled = true;
    this.#countdown.cancel();
    this.#lastFrame?.cancel();
  }
}
