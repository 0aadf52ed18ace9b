import { performance } from 'node:perf_hooks';

/** The period is half a frame, so that each frame has a fresh value. */
const PERIOD_MS = 8;
/** This many values go at once in each period. A task may block after its last value, when no timer can send it. */
const BURST = 4;

/** Keeps a busy loop's progress from flooding the GUI thread. Only the latest value is held. */
export class Throttle {
  readonly #send: (value: unknown, now: number) => void;
  #held: { value: unknown } | undefined;
  #timer: NodeJS.Timeout | undefined;
  #periodEnds = 0;
  #sentInPeriod = 0;

  constructor(send: (value: unknown, now: number) => void) {
    this.#send = send;
  }

  push(value: unknown): void {
    this.#held = { value };
    this.sendIfDue();
    if (this.#held) this.#timer ??= setTimeout(() => this.flush(), PERIOD_MS);
  }

  sendIfDue(): void {
    if (!this.#held) return;
    const now = performance.now();
    if (now >= this.#periodEnds) {
      this.#periodEnds = now + PERIOD_MS;
      this.#sentInPeriod = 0;
    }
    if (this.#sentInPeriod++ < BURST) this.flush(now);
  }

  flush(now?: number): void {
    const held = this.#held;
    if (!held) return;
    clearTimeout(this.#timer);
    this.#held = this.#timer = undefined;
    this.#send(held.value, now ?? performance.now());
  }
}
