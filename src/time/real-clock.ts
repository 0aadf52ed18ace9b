import { defaultEnvironment, Service } from '../core/runtime/environment.js';
import { eventSources } from '../core/runtime/event-sources.js';
import type { Fiber } from '../core/runtime/fiber.js';
import { running } from '../core/runtime/running.js';
import { InvalidStateError } from '../util/errors.js';
import { Clock, FRAME_MS } from './clock.js';
import { startTimer } from './timer.js';

/** A clock that follows real time. It holds one Node timer, and only while something waits on it. */
export class RealClock extends Clock {
  readonly #origin = performance.now();
  #stopTimer: (() => void) | undefined;
  #armedFor = Infinity;
  #stopped = false;
  readonly #keepsAlive: boolean;

  constructor(keepsAlive = true) {
    super();
    this.#keepsAlive = keepsAlive;
  }

  override get currentTime(): number {
    return performance.now() - this.#origin;
  }

  override tick(): never {
    throw new InvalidStateError(
      "This clock follows real time and cannot be moved. Give the engine the option { clock: 'manual' }.",
    );
  }

  /** Makes no more calls, so that it keeps no program alive. */
  stop(): void {
    this.#stopped = true;
    this.scheduleChanged();
  }

  protected override frameFor(time: number, since: number): number {
    return Math.max(Math.ceil(time / FRAME_MS), Math.floor(since / FRAME_MS) + 1) * FRAME_MS;
  }

  protected override scheduleChanged(): void {
    const due = this.#stopped ? Infinity : this.nextStop(0);
    if (due === Infinity) eventSources.delete(this.#poll);
    else eventSources.add(this.#poll);
    if (due === this.#armedFor) return;
    this.#armedFor = due;
    this.#stopTimer?.();
    this.#stopTimer = undefined;
    if (due === Infinity) return;
    const delay = Math.max(0, Math.ceil(due - this.currentTime));
    this.#stopTimer = startTimer(this.#onTimer, delay, { keepsAlive: this.#keepsAlive });
  }

  readonly #onTimer = (): void => {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
    this.#armedFor = Infinity;
    this.tickTo(this.currentTime);
  };

  readonly #poll = (): void => {
    if (this.nextStop(0) <= this.currentTime) this.tickTo(this.currentTime);
  };
}

/** For the library's own timers, which follow real time under any engine, and keep no program alive. */
export const backgroundClock: Clock = new RealClock(false);

export const clockService: Service<Clock> = new Service<Clock>(() => new RealClock());

/** The clock of the job that is running, or the shared one. */
export function currentClock(fiber: Fiber | undefined = running.fiber): Clock {
  return clockService.of(fiber?.environment ?? defaultEnvironment);
}
