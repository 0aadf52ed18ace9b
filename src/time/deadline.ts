import { Action } from '../core/runtime/action.js';
import type { Operation } from '../core/runtime/operation.js';
import { currentFiber } from '../core/runtime/running.js';
import { checkTime } from '../util/check.js';
import { InvalidStateError } from '../util/errors.js';
import { FIELDS, printFields } from '../util/label.js';
import { currentClock } from './real-clock.js';
import { BlockLimit } from './remote-work.js';

/**
 * A time limit that can be moved. Give it to `failAfter` or `moveOnAfter` in place of a number. Its time begins when
 * the block does, and begins afresh for each later block.
 *
 * ```ts
 * const silence = new Deadline(30_000);
 * yield* failAfter(silence, () => new Task(download, url).with({ onProgress: () => silence.reset() }));
 * ```
 */
export class Deadline {
  /** The milliseconds that a block starts with, and that `reset()` gives it again. */
  readonly duration: number;
  /** The limit of the block that is running, and the function that makes another in its place. */
  #running: { limit: BlockLimit; readonly limitOf: (ms: number) => BlockLimit } | undefined;
  /** The milliseconds that are left, while no block runs. */
  #left: number;
  #wasUsed = false;
  #expired = false;

  constructor(ms: number) {
    checkTime(ms, 'The time of a Deadline');
    this.duration = this.#left = ms;
  }

  /** The milliseconds that are left. Once the block has ended, those that were left then. */
  get remaining(): number {
    return this.#running?.limit.remaining ?? this.#left;
  }

  /** True if the time of its latest block ran out. */
  get expired(): boolean {
    return this.#expired;
  }

  /** Moves it to `ms` from now, which may be sooner. `Infinity` suspends it. After the block, it does nothing. */
  reset(ms: number = this.duration): void {
    checkTime(ms, 'The argument of deadline.reset()');
    const running = this.#running;
    if (running) {
      running.limit.cancel();
      running.limit = running.limitOf(ms);
    } else if (!this.#wasUsed) this.#left = ms;
  }

  /** Adds `ms` to the time that is left. After the block, it does nothing. */
  extend(ms: number): void {
    checkTime(ms, 'The argument of deadline.extend()');
    this.reset(this.remaining + ms);
  }

  /** @internal Waits until the deadline expires. Like `sleep`, it gives the time that has passed. */
  wait(): Operation<number> {
    return new Action({ label: `Deadline(${this.duration})`, target: this.duration }, (resolve) => {
      if (this.#running) {
        throw new InvalidStateError(
          'This Deadline already limits a block that is running. Make a new Deadline for each block that runs at the same time.',
        );
      }
      const clock = currentClock();
      const began = clock.currentTime;
      const expire = (): void => {
        this.#expired = true;
        resolve(clock.currentTime - began);
      };
      // The wait runs as a child of the block that it limits.
      const block = currentFiber().parent;
      const limitOf = (ms: number): BlockLimit => new BlockLimit(clock, ms, block, expire);
      const running = { limit: limitOf(this.#wasUsed ? this.duration : this.#left), limitOf };
      this.#running = running;
      this.#wasUsed = true;
      this.#expired = false;
      return () => {
        running.limit.cancel();
        this.#left = this.#expired ? 0 : this.remaining;
        this.#running = undefined;
      };
    });
  }

  /** @internal */
  [FIELDS](): object {
    return { duration: this.duration, remaining: this.remaining, expired: this.#expired };
  }
}

printFields(Deadline);
