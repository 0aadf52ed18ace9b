// Which job started the async code that is running.
//
// A generator runs only in its job's turns, so the scheduler knows its job. An async function goes on after each await
// with no job on the stack, yet a dialog that it awaits has to close when the job is cancelled. So each turn puts its
// job into an AsyncLocalStorage, and Node carries that along every promise, timer and callback that the turn begins.
//
// Before Node 24 a storage that is in use slows every promise in the program, so this one stays off until a job makes
// its first promise. Turning it on when a job first waits for a promise would be simpler, but too late: by then the
// async function has reached its first await, with nothing to carry. Nor does the kind of a handler tell, since a
// generator can call an async function. So a promise hook stands watch during turns, and turns the storage on from
// inside the call that makes the promise. The first promise that is made outside a turn takes the hook away again.
import { AsyncLocalStorage } from 'node:async_hooks';
import { onEachPromise } from '../../platform/promise-hooks.js';
import type { Scheduler } from './scheduler.js';

/** What the storage holds. It is not the fiber itself, or a socket that a job has opened would keep the job's result. */
export interface Claim<Fiber> {
  /** The fiber, until it hands its async code over. */
  fiber: Fiber | undefined;
  /** The claim that it has handed that code to, if any. */
  heir: Claim<Fiber> | undefined;
}

/** Follows async code back to the fiber that started it. */
export class Ownership<Fiber extends { claim: Claim<Fiber> | undefined }> {
  readonly #running: Scheduler<Fiber>;
  readonly #storage = new AsyncLocalStorage<Claim<Fiber> | undefined>();
  #isOn = false;
  #stopWatching: (() => void) | undefined;
  /** What the storage would hold, while it is off. */
  #entered: Fiber | undefined;

  constructor(running: Scheduler<Fiber>) {
    this.#running = running;
  }

  /** The fiber whose turn it is, or else the one that started the running code. */
  get current(): Fiber | undefined {
    if (this.#running.fiber || !this.#isOn) return this.#running.fiber;
    let claim = this.#storage.getStore();
    while (claim?.heir) claim = claim.heir;
    return claim?.fiber;
  }

  /** The async code that is started from here on belongs to this fiber, or to none. */
  enter(fiber: Fiber | undefined): void {
    if (fiber && !this.#isOn && !this.#stopWatching) {
      this.#stopWatching = onEachPromise(this.#notePromise);
      this.#isOn = !this.#stopWatching;
    }
    this.#entered = this.#isOn ? undefined : fiber;
    if (!this.#isOn) return;
    const claim = fiber && this.#claimOf(fiber);
    if (this.#storage.getStore() !== claim) this.#storage.enterWith(claim);
  }

  /** The fiber has ended without being cancelled. What is left of its async code belongs to `heir`, or to no job. */
  handOver(fiber: Fiber, heir: Fiber | undefined): void {
    const { claim } = fiber;
    if (!claim) return;
    claim.fiber = undefined;
    claim.heir = heir && this.#claimOf(heir);
  }

  #claimOf(fiber: Fiber): Claim<Fiber> {
    return (fiber.claim ??= { fiber, heir: undefined });
  }

  readonly #notePromise = (): void => {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    if (!this.#running.fiber) return;
    this.#isOn = true;
    this.enter(this.#entered);
  };
}
