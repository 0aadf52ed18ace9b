// Which job an async function belongs to, once it is past its first await. An AsyncLocalStorage would say so too,
// but before Node 24 it slows every promise in the program. V8's async stack traces cost nothing until one is taken:
// a job awaits its promise in a function with a name of its own, and that name shows in the trace.
import { captureCallSites } from '../../platform/source-site.js';
import type { Fiber } from './fiber.js';
import { running } from './running.js';

const MAX_FRAMES = 200;
/** Naming a function takes a microsecond, so a few are kept for the next promise. */
const MAX_SPARE = 64;

/** Whoever waits for a promise. */
export interface Awaiter {
  readonly fiber: Fiber | undefined;
  settle(failed: boolean, outcome: unknown): void;
}

const slots = new Map<number, Slot>();
const neverSettled = new FinalizationRegistry<number>((id) => slots.delete(id));
const spare: Slot[] = [];
let lastId = 0;

/** A function with a name of its own, and the awaiter that is using it. */
export class Slot {
  /** One that has stopped waiting is held by its promise alone, since that may never settle. */
  awaiter: Awaiter | WeakRef<Awaiter> | undefined;
  readonly #id = ++lastId;
  readonly #wait = async (awaiter: Awaiter, promise: Promise<unknown>): Promise<void> => {
    let failed = false;
    let outcome: unknown;
    try {
      outcome = await promise;
    } catch (error) {
      [failed, outcome] = [true, error];
    }
    if (this.awaiter === awaiter && spare.length < MAX_SPARE) spare.push(this);
    else slots.delete(this.#id);
    this.awaiter = undefined;
    awaiter.settle(failed, outcome);
  };

  private constructor() {
    Object.defineProperty(this.#wait, 'name', { value: `job#${this.#id}` });
    slots.set(this.#id, this);
  }

  /** Waits for a promise in such a way that the code behind it can find the awaiter's fiber. */
  static await(awaiter: Awaiter, promise: Promise<unknown>): Slot {
    const slot = spare.pop() ?? new Slot();
    slot.awaiter = awaiter;
    void slot.#wait(awaiter, promise);
    return slot;
  }

  /** The fiber has stopped waiting, before the promise has settled. */
  loosen(): void {
    const { awaiter } = this;
    if (!awaiter || awaiter instanceof WeakRef) return;
    this.awaiter = new WeakRef(awaiter);
    neverSettled.register(awaiter, this.#id);
  }
}

/** The fiber that is running, or else the one that waits for the running async function, if any does. */
export function callingFiber(): Fiber | undefined {
  if (running.fiber) return running.fiber;
  const names = captureCallSites(callingFiber, MAX_FRAMES)
    .map((site) => site.getFunctionName())
    .join();
  const awaiter = slots.get(Number(/\bjob#(\d+)/.exec(names)?.[1]))?.awaiter;
  return (awaiter instanceof WeakRef ? awaiter.deref() : awaiter)?.fiber;
}
