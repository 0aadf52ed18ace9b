import { clearImmediate, setImmediate } from 'node:timers';
import { startTimer } from '../time/timer.js';

/** Calls a toolkit's update function: on a timer while it is on, and soon after a wake. Never re-entrantly. */
export class Pump {
  readonly #update: () => void;
  readonly #report: (error: unknown) => void;
  #stopTimer: (() => void) | undefined;
  #wake: NodeJS.Immediate | undefined;
  #period: number | undefined;
  #updating = false;
  #stopped = false;
  #lastFailure: string | undefined;

  constructor(update: () => void, report: (error: unknown) => void) {
    this.#update = update;
    this.#report = report;
  }

  /** Whether a pass has been asked for. */
  get isWoken(): boolean {
    return this.#wake !== undefined;
  }

  /** Polls every `period`, which keeps the program alive, or not at all. */
  poll(period: number | undefined): void {
    if (period === this.#period || this.#stopped) return;
    this.#period = period;
    this.#stopTimer?.();
    this.#stopTimer =
      period === undefined ? undefined : startTimer(() => this.#pass(), period, { repeats: true });
  }

  /** Asks for one pass as soon as Node's loop comes round. */
  wake(): void {
    if (this.#stopped) return;
    this.#wake ??= setImmediate(() => {
      this.#wake = undefined;
      this.#pass();
    });
  }

  stop(): void {
    this.poll(undefined);
    clearImmediate(this.#wake);
    this.#stopped = true;
  }

  #pass(): void {
    if (this.#updating) return;
    this.#updating = true;
    try {
      this.#update();
      this.#lastFailure = undefined;
    } catch (error) {
      // An update that keeps failing would otherwise be reported fifty times a second.
      const failure = error instanceof Error ? error.message : typeof error;
      if (failure !== this.#lastFailure) this.#report(error);
      this.#lastFailure = failure;
    } finally {
      this.#updating = false;
    }
  }
}
