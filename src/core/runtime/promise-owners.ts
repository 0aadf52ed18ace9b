// To a job, an async function is one promise, whatever it awaits. This follows each promise back to the job that made
// it, to tell what that is. It slows every promise, so it is on only in the debug mode and beside a manual clock.
import { otherRuntime } from '../../platform/runtime.js';
import { getOrAdd } from '../../util/get-or-add.js';
import type { Wait } from './action.js';
import type { Fiber } from './fiber.js';
import { running } from './running.js';

/** Where a promise comes from. */
interface Origin {
  readonly fiber: Fiber;
  readonly mark: number;
  /** Set if it is chained to a job's `then`. */
  wait: Wait | undefined;
}

const origins = new WeakMap<object, Origin>();
/** For each fiber, the library's own waits that its code has promises for, each with the mark of its start. */
const awaited = new WeakMap<Fiber, Map<Wait, number>>();
let lastMark = 0;
/** The owner of the promise whose reaction is running. */
let reacting: Fiber | undefined;
let users = 0;
let stopHooks: (() => void) | undefined;

/** Tracks until each caller has called the returned function, once. */
export function trackPromiseOwners(): () => void {
  if (users++ === 0 && !otherRuntime()) {
    stopHooks = process.getBuiltinModule('node:v8').promiseHooks.createHook({
      init(promise, parent) {
        const fiber = currentOwner();
        if (fiber) origins.set(promise, { fiber, mark: ++lastMark, wait: origins.get(parent)?.wait });
      },
      before: (promise) => void (reacting = ownerOf(promise)),
      after: () => void (reacting = undefined),
    }) as () => void;
  }
  return () => {
    if (--users > 0) return;
    stopHooks?.();
    reacting = undefined;
  };
}

/** The fiber that is running, or else the one whose async function is, as far as that is tracked. */
export function currentOwner(): Fiber | undefined {
  return running.fiber ?? reacting;
}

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
  return () => waits.delete(wait);
}

/** The library's own waits that the code of this fiber has begun since `mark`, and is still in. */
export function awaitedBy(fiber: Fiber | undefined, mark: number): Wait[] {
  return [...((fiber && awaited.get(fiber)) ?? [])].flatMap(([wait, began]) => (began > mark ? wait : []));
}

/** Those that a promise stands for. An async function's promise is older than all that the function awaits. */
export function awaitedFor(promise: unknown): Wait[] {
  const origin = origins.get(promise as object);
  if (!origin) return [];
  const { fiber, mark, wait } = origin;
  if (wait && awaited.get(fiber)?.has(wait)) return [wait];
  // Cancelling cannot stop an async function or generator, so the clean-up waits for it.
  const cleansUpAfter = fiber.origin === 'defer' && fiber.parent?.cancelAsked ? fiber.parent : undefined;
  return [...awaitedBy(fiber, mark), ...awaitedBy(cleansUpAfter, 0)];
}
