// The timer of a time limit. A plain timer would blame the work for time in which it could not run: the program may have
// been suspended, as by Ctrl-Z or a closed lid, or a debugger may have paused it.
//
// No system tells a program that it was suspended. So a countdown looks at the time in several steps on its way. If a
// step comes late, and the process has used no CPU meanwhile, the program has stood still, and that time is added to the
// limit. A GUI thread that sleeps in a blocking call looks the same, which only makes the limit more patient.
import { pauseMark } from '../platform/breakpoints.js';
import type { Clock, ClockEvent } from './clock.js';
import { RealClock } from './real-clock.js';

/** A standstill that is shorter than a step may go unnoticed, so it costs the work at most this share of its time. */
const STEPS = 16;
const MIN_STEP_MS = 25;
/** A timer may be this late for no reason. */
const SLACK_MS = 20;

interface CountdownOptions {
  /** Expires at its exact time, and does not wait for a frame. */
  readonly free?: boolean;
  /** Leaves out the time in which the GUI thread was busy, for work that needs that thread between its steps. */
  readonly needsGuiThread?: boolean;
  /** Whether a standstill is to be left out. It is asked when one has been noticed. Default: always. */
  readonly allowsStandstill?: () => boolean;
}

/** Calls `expire` once `ms` have counted. On a manual clock, all time counts. */
export class Countdown {
  readonly #clock: Clock;
  readonly #expire: () => void;
  readonly #options: CountdownOptions;
  readonly #step: number;
  #due = Infinity;
  #timer: ClockEvent;
  #stepTimer: ClockEvent | undefined;
  /** What was seen at the last step. */
  #last: { readonly time: number; readonly cpu: number; readonly pauses: number } | undefined;

  constructor(clock: Clock, ms: number, expire: () => void, options: CountdownOptions = {}) {
    this.#clock = clock;
    this.#expire = expire;
    this.#options = options;
    this.#step = Math.max(MIN_STEP_MS, ms / STEPS);
    if (clock instanceof RealClock && ms < Infinity) this.#takeStep();
    this.#due = this.#lastSeen + ms;
    this.#timer = clock.schedule(this.#onDue, ms, options);
  }

  get remaining(): number {
    return Math.max(0, this.#due - this.#clock.currentTime);
  }

  cancel(): void {
    this.#timer.cancel();
    this.#stepTimer?.cancel();
  }

  /** Only the steps notice a standstill. A reading of the clock between them could come just after one. */
  get #lastSeen(): number {
    return this.#last?.time ?? this.#clock.currentTime;
  }

  readonly #takeStep = (): void => {
    const { user, system } = process.cpuUsage();
    const now = { time: this.#clock.currentTime, cpu: (user + system) / 1000, pauses: pauseMark() };
    const last = this.#last ?? now;
    const { needsGuiThread, allowsStandstill } = this.#options;
    const elapsed = now.time - last.time;
    const unexplained = elapsed - this.#step - SLACK_MS - (needsGuiThread ? 0 : now.cpu - last.cpu);
    if (now.pauses !== last.pauses) this.#due += Math.max(elapsed, MIN_STEP_MS);
    else if (unexplained > 0 && (allowsStandstill?.() ?? true)) this.#due += unexplained;
    this.#last = now;
    this.#stepTimer?.cancel();
    this.#stepTimer = this.#clock.schedule(this.#takeStep, this.#step, { free: true });
  };

  readonly #onDue = (): void => {
    if (this.#last) this.#takeStep();
    const remaining = this.#due - this.#lastSeen;
    if (remaining >= 1) {
      this.#timer = this.#clock.schedule(this.#onDue, remaining, this.#options);
      return;
    }
    this.cancel();
    this.#expire();
  };
}
