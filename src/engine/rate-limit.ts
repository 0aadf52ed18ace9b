import type { Clock } from '../time/clock.js';
import type { Gate, Runnable, Turns } from './overlap.js';

/** A call that has yet to be let through. */
interface Waiting {
  readonly runner: Runnable;
  stopWaiting?: () => void;
}

/** The `debounce` or `throttle` of one handler, on one instance. It holds the latest call back until that is due. */
export class RateLimit implements Gate {
  readonly #kind: 'debounce' | 'throttle';
  readonly #ms: number;
  readonly #engine: { readonly clock: Clock };
  readonly #turns: Turns;
  #waiting: Waiting | undefined;
  #lastStart = -Infinity;

  constructor(kind: 'debounce' | 'throttle', ms: number, engine: { readonly clock: Clock }, turns: Turns) {
    this.#kind = kind;
    this.#ms = ms;
    this.#engine = engine;
    this.#turns = turns;
  }

  admit(runner: Runnable): void {
    const superseded = this.#waiting;
    const call: Waiting = (this.#waiting = { runner });
    const { fiber } = runner.job;
    fiber.keepContext();
    fiber.onEnd(() => this.#forget(call));
    superseded?.runner.job.cancel();
    // Its result is stale from now on. Under a throttle, this would let no call finish while others keep coming.
    if (this.#kind === 'debounce') this.#turns.restarts?.cancel();
    // A job that waited for the superseded call may have made a later one, or closed the engine.
    if (fiber.cancelAsked) return;

    const { clock } = this.#engine;
    const isThrottle = this.#kind === 'throttle';
    const delay = isThrottle ? this.#lastStart + this.#ms - clock.currentTime : this.#ms;
    if (isThrottle && delay <= 0) return this.#release(call);
    fiber.wait = { label: `${this.#kind}(${this.#ms})` };
    call.stopWaiting = clock.schedule(() => this.#release(call), delay, { free: true }).cancel;
  }

  #release(call: Waiting): void {
    const { fiber } = call.runner.job;
    if (fiber.cancelAsked) return;
    // The last call must not be lost, so one that would be dropped waits for its turn.
    const blocker = this.#turns.dropsFor;
    if (blocker) {
      fiber.wait = { target: blocker };
      call.stopWaiting = blocker.fiber.onEnd(() => this.#release(call));
      return;
    }
    this.#forget(call);
    this.#lastStart = this.#engine.clock.currentTime;
    this.#turns.admit(call.runner);
  }

  #forget(call: Waiting): void {
    call.stopWaiting?.();
    call.stopWaiting = call.runner.job.fiber.wait = undefined;
    if (this.#waiting === call) this.#waiting = undefined;
  }
}
