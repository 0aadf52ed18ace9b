import type { Job } from '../core/runtime/job.js';
import { WaitList } from '../util/wait-list.js';

/**
 * What a call of a handler does while an earlier one runs: run beside it (`parallel`), cancel it (`restart`),
 * give a cancelled job without running (`drop`), or wait for it to end (`queue`).
 */
export type Overlap = 'parallel' | 'restart' | 'drop' | 'queue';

/** A call of a handler that is yet to start, such as a `Runner`. */
export interface Runnable {
  readonly job: Job;
  run(): void;
}

/** Decides when each call of a handler starts, if at all. */
export interface Gate {
  admit(runner: Runnable): void;
}

/** The `overlap` of one handler, on one instance. */
export class Turns implements Gate {
  readonly #overlap: Overlap;
  readonly #waiting = new WaitList<Runnable>();
  /** Set before the job starts, because a handler may call itself before its first yield. */
  #current: Job | undefined;

  constructor(overlap: Overlap) {
    this.#overlap = overlap;
  }

  /** The running call, if a call that came now would be dropped because of it. */
  get dropsFor(): Job | undefined {
    return this.#overlap === 'drop' && !this.#current?.fiber.ended ? this.#current : undefined;
  }

  /** The running call, if a call that came now would cancel it. */
  get restarts(): Job | undefined {
    return this.#overlap === 'restart' ? this.#current : undefined;
  }

  admit(runner: Runnable): void {
    const earlier = this.#current;
    if (this.#overlap === 'parallel') runner.run();
    else if (this.#overlap === 'restart') {
      this.#current = runner.job;
      earlier?.cancel();
      // A finally block of the earlier call may have made a later one, which has cancelled this one.
      if (this.#current === runner.job) this.#run(runner);
    } else if (this.dropsFor) runner.job.cancel();
    else if (!earlier || this.#overlap === 'drop') this.#run(runner);
    else {
      runner.job.fiber.keepContext();
      // A call that is cancelled leaves at once, so that its arguments can be collected.
      runner.job.fiber.onEnd(this.#waiting.add(runner));
    }
  }

  #run(runner: Runnable): void {
    const { job } = runner;
    this.#current = job;
    job.fiber.onEnd(() => {
      if (this.#current === job) this.#runNext();
    });
    runner.run();
  }

  #runNext(): void {
    this.#current = undefined;
    for (let next; (next = this.#waiting.shift());) {
      if (!next.job.fiber.cancelAsked) return this.#run(next);
    }
  }
}
