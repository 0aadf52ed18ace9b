// Which job an async function belongs to, once it is past its first await. An AsyncLocalStorage would say so too,
// but before Node 24 it slows every promise in the program. V8's async stack traces cost nothing until one is taken:
// a job awaits its promise in a function with a name of its own, and that name shows in the trace.
import type { Fiber } from './fiber.js';
import { running } from './running.js';
import { captureTrace } from './source-site.js';

const MAX_FRAMES = 200;
/** Naming a function takes a microsecond, so a few are kept for the next promise. */
const MAX_SPARE = 64;

interface Slot {
  readonly id: number;
  readonly wait: (promise: Promise<unknown>, onSettled: OnSettled) => Promise<void>;
}

export type OnSettled = (failed: boolean, outcome: unknown) => void;

/** Whoever waits for a promise. */
export interface Awaiter {
  readonly fiber: Fiber | undefined;
  readonly settle: OnSettled;
}

/** One that has stopped waiting is held by its promise alone, since that may never settle. */
const awaiters = new Map<number, Awaiter | WeakRef<Awaiter>>();
const neverSettled = new FinalizationRegistry<number>((id) => awaiters.delete(id));
const spare: Slot[] = [];
let lastId = 0;

/**
 * Waits for a promise in such a way that the code behind it can find the awaiter's fiber. Call the returned function
 * if the fiber stops waiting first.
 */
export function awaitAs(awaiter: Awaiter, promise: Promise<unknown>): () => void {
  const slot = spare.pop() ?? createSlot();
  let reusable = true;
  awaiters.set(slot.id, awaiter);
  void slot.wait(promise, (failed, outcome) => {
    awaiters.delete(slot.id);
    if (reusable && spare.length < MAX_SPARE) spare.push(slot);
    awaiter.settle(failed, outcome);
  });
  return () => {
    if (!reusable) return;
    reusable = false;
    awaiters.set(slot.id, new WeakRef(awaiter));
    neverSettled.register(awaiter, slot.id);
  };
}

function createSlot(): Slot {
  const id = ++lastId;
  const wait: Slot['wait'] = async (promise, onSettled) => {
    let value: unknown;
    try {
      value = await promise;
    } catch (error) {
      return onSettled(true, error);
    }
    onSettled(false, value);
  };
  return { id, wait: Object.defineProperty(wait, 'name', { value: `job#${id}` }) };
}

/** The fiber that is running, or else the one that waits for the running async function, if any does. */
export function callingFiber(): Fiber | undefined {
  if (running.fiber) return running.fiber;
  const { prepareStackTrace } = Error;
  // Tools that map stack traces to the source rename the frames.
  Reflect.set(Error, 'prepareStackTrace', (_: Error, frames: NodeJS.CallSite[]) =>
    frames.map((frame) => frame.getFunctionName()).join(),
  );
  const names = String(captureTrace(callingFiber, MAX_FRAMES).stack);
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  const awaiter = awaiters.get(Number(/\bjob#(\d+)/.exec(names)?.[1]));
  return (awaiter instanceof WeakRef ? awaiter.deref() : awaiter)?.fiber;
}
