import { callSoon } from '../../core/runtime/event-sources.js';
import type { Clock } from '../../time/clock.js';
import { Countdown } from '../../time/countdown.js';
import { RealClock } from '../../time/real-clock.js';
import type { RemoteWork } from '../../time/remote-work.js';
import { TaskTimeoutError } from '../common/errors.js';

/** Starting a worker and loading the module get at least this long together, whatever the task's `timeout`. */
const MIN_PREPARATION_MS = 5000;

/** How the error names each step. */
const STEPS = { start: ' Its worker was still starting.', load: ' Its module was still loading.', run: '' };

/** The run of a task, as its time limit sees it. */
interface Limited extends RemoteWork {
  readonly label: string;
  readonly remote: RemoteWork | undefined;
  abort(error: Error): void;
}

/** The `timeout` of one run of a task. Time in a queue does not count. */
export class TimeLimit {
  readonly #ms: number;
  readonly #clock: Clock;
  readonly #run: Limited;
  #step: keyof typeof STEPS | undefined;
  #countdown: Countdown | undefined;
  #over = false;

  constructor(ms: number, clock: Clock, run: Limited) {
    this.#ms = ms;
    this.#clock = clock;
    this.#run = run;
  }

  get onRealTime(): boolean {
    return this.#clock instanceof RealClock;
  }

  /** The task has got to this step. The function's own time begins afresh, and the steps before it share one limit. */
  enter(step: keyof typeof STEPS): void {
    if (this.#over || this.#step === 'run') return;
    const isRun = step === 'run';
    if (isRun) this.reset();
    this.#step = step;
    const ms = isRun ? this.#ms : Math.max(this.#ms, MIN_PREPARATION_MS);
    this.#countdown ??= new Countdown(this.#clock, ms, () => this.#onDue(ms), {
      free: true,
      needsGuiThread: !isRun,
      allowsStandstill: () => this.#run.remote !== undefined,
    });
  }

  /** The task is back in a queue. */
  reset(): void {
    this.#countdown?.cancel();
    this.#countdown = this.#step = undefined;
  }

  end(): void {
    this.#over = true;
    this.reset();
  }

  #onDue(ms: number): void {
    const countdown = this.#countdown;
    const expire = (): void => {
      if (this.#countdown !== countdown) return;
      const message =
        `The task ${this.#run.label} was not done within ${ms} ms, and has been cancelled.${STEPS[this.#step!]} ` +
        'Allow more time, or catch TaskTimeoutError.';
      this.#run.abort(new TaskTimeoutError(message));
    };
    // The task may have ended while the GUI thread was busy, so what has arrived meanwhile comes first.
    if (this.onRealTime) callSoon(() => this.#run.catchUp(expire));
    else expire();
  }
}
