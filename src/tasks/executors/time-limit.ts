import { AFTER_PAUSE_MS, pauseMark } from '../../platform/breakpoints.js';
import type { Clock, ClockEvent } from '../../time/clock.js';
import { RealClock } from '../../time/real-clock.js';
import { TaskTimeoutError } from '../common/errors.js';

/** A cold start alone would use up a limit below this. So such a limit starts again at each step. */
const SHORT_MS = 1000;

/** The least time that each step gets under a short limit, and how the error names the step. */
const STEPS = {
  start: [1000, ' Its worker was still starting.'],
  load: [500, ' Its module was still loading.'],
  run: [0, ''],
} as const;

/** The `timeout` of one run of a task. Time in a queue does not count. */
export class TimeLimit {
  readonly #ms: number;
  readonly #label: string;
  readonly #clock: Clock;
  readonly #abort: (error: Error) => void;
  #step: keyof typeof STEPS | undefined;
  #timer: ClockEvent | undefined;
  #over = false;

  constructor(ms: number, label: string, clock: Clock, abort: (error: Error) => void) {
    this.#ms = ms;
    this.#label = label;
    this.#clock = clock;
    this.#abort = abort;
  }

  get onRealTime(): boolean {
    return this.#clock instanceof RealClock;
  }

  /** The task has got to this step. */
  enter(step: keyof typeof STEPS): void {
    if (this.#over || step === this.#step) return;
    if (this.#ms < SHORT_MS) this.reset();
    this.#step = step;
    if (!this.#timer) this.#arm(Math.max(this.#ms, STEPS[step][0]));
  }

  /** The task is back in a queue. */
  reset(): void {
    this.#timer?.cancel();
    this.#timer = this.#step = undefined;
  }

  end(): void {
    this.#over = true;
    this.reset();
  }

  /** Sets the timer. If a debugger has paused any thread by the time that it fires, the limit starts again. */
  #arm(ms: number): void {
    const mark = pauseMark();
    const onTime = (): void =>
      pauseMark() === mark ? this.#expire() : this.#arm(Math.max(ms, AFTER_PAUSE_MS));
    this.#timer = this.#clock.schedule(onTime, ms, { free: true });
  }

  #expire(): void {
    this.#abort(
      new TaskTimeoutError(
        `The task ${this.#label} was not done within ${this.#ms} ms, and has been cancelled.${STEPS[this.#step!][1]} ` +
          'Allow more time, or catch TaskTimeoutError.',
      ),
    );
  }
}
