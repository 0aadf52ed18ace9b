import { Service } from '../core/environment.js';
import { InvalidStateError } from '../core/errors.js';
import { Clock } from './clock.js';

/** Node fires a longer timer at once. */
export const MAX_TIMEOUT = 2 ** 31 - 1;

/** A clock that follows real time. It holds one Node timer, and only while something waits on it. */
export class RealClock extends Clock {
  readonly #origin = performance.now();
  #timer: NodeJS.Timeout | undefined;
  #armedFor = Infinity;
  #stopped = false;

  override get currentTime(): number {
    return performance.now() - this.#origin;
  }

  override tick(): never {
    throw new InvalidStateError(
      "This clock follows real time and cannot be moved. Use new HeadlessEngine({ clock: 'manual' }).",
    );
  }

  /** Makes no more calls, so that it keeps no program alive. */
  stop(): void {
    this.#stopped = true;
    this.scheduleChanged();
  }

  protected override scheduleChanged(): void {
    const due = this.#stopped ? Infinity : this.nextDue;
    if (due === this.#armedFor) return;
    this.#armedFor = due;
    clearTimeout(this.#timer);
    if (due === Infinity) return;
    const delay = Math.min(MAX_TIMEOUT, Math.max(0, Math.ceil(due - this.currentTime)));
    this.#timer = setTimeout(() => {
      this.#armedFor = Infinity;
      this.tickTo(this.currentTime);
    }, delay);
  }
}

export const clockService: Service<Clock> = new Service<Clock>(() => new RealClock());
