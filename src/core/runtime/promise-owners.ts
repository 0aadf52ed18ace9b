// What a promise that a job waits for is itself waiting for.
//
// To a job, an async function is one promise, whatever it awaits. The job tree and `runUntilIdle` need to see through
// that: a handler that awaits a dialog is waiting for the user, and not for work that ends by itself. So each of the
// library's awaitables notes itself under the job that owns the awaiting code. A job can own several async functions,
// and the order of events tells them apart, since a function's promise is older than everything that the function awaits.
// Counting promises slows each of them, so this is on only in the debug mode and beside a manual clock.
import { onEachPromise } from '../../platform/promise-hooks.js';
import { getOrAdd } from '../../util/get-or-add.js';
import type { Wait } from './action.js';
import { type Fiber, noteNewWait } from './fiber.js';
import { currentOwner } from './running.js';

/** Where a promise comes from. */
interface PromiseOrigin {
  readonly fiber: Fiber;
  /** Its place in the order of all promises and waits. */
  readonly mark: number;
  /** The wait for a job, if the promise is chained to that job's `then`. */
  wait: Wait | undefined;
}

const origins = new WeakMap<object, PromiseOrigin>();
/** For each fiber, the library's own waits that its code has promises for, each with the mark of its start. */
const awaited = new WeakMap<Fiber, Map<Wait, number>>();
let lastMark = 0;
let users = 0;
let stopHook: (() => void) | undefined;

/** Tracks until each caller has called the returned function, once. */
export function trackPromiseOwners(): () => void {
  if (users++ === 0) stopHook = onEachPromise(noteOrigin);
  return () => {
    if (--users === 0) stopHook?.();
  };
}

function noteOrigin(promise: object, parent: object | undefined): void {
  const fiber = currentOwner();
  if (fiber) origins.set(promise, { fiber, mark: ++lastMark, wait: parent && origins.get(parent)?.wait });
}

/** The fiber whose code made this promise. */
export function ownerOf(promise: unknown): Fiber | undefined {
  return origins.get(promise as object)?.fiber;
}

/** Promises and waits that come later have a higher mark. */
export function currentMark(): number {
  return lastMark;
}

/** The running code gets `promise` for this wait. Gives the function to call when that has settled. */
export function noteAwait(wait: Wait, promise?: Promise<unknown>): (() => void) | undefined {
  const owner = users > 0 && currentOwner();
  if (!owner) return undefined;
  const origin = promise && origins.get(promise);
  if (origin) origin.wait = wait;
  const waits = getOrAdd(awaited, owner, () => new Map()).set(wait, ++lastMark);
  noteNewWait(owner);
  return () => {
    waits.delete(wait);
    noteNewWait(owner);
  };
}

/** The library's own waits that the code of this fiber has begun since `mark`, and is still in. */
export function awaitedBy(fiber: Fiber | undefined, mark: number): Wait[] {
  return [...((fiber && awaited.get(fiber)) ?? [])].flatMap(([wait, began]) => (began > mark ? wait : []));
}

/** The library's own waits that a promise stands for. */
export function awaitedFor(promise: unknown): Wait[] {
  const origin = origins.get(promise as object);
  if (!origin) return [];
  const { fiber, mark, wait } = origin;
  if (wait && awaited.get(fiber)?.has(wait)) return [wait];
  // Cancelling cannot stop an async function or generator, so the clean-up waits for it.
  const cleansUpAfter = fiber.origin === 'defer' && fiber.parent?.cancelAsked ? fiber.parent : undefined;
  return [...awaitedBy(fiber, mark), ...awaitedBy(cleansUpAfter, 0)];
}
