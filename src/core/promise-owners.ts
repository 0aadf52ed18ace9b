// To a job, an async function is one promise, whatever it awaits. This follows each promise back to the job that made
// it, to tell what that is. It slows every promise, so it is on only in the debug mode and beside a manual clock.
import type { Wait } from './action.js';
import type { Fiber } from './fiber.js';
import { getOrAdd } from './get-or-add.js';
import { running } from './running.js';
import { otherRuntime } from './runtime.js';

const owners = new WeakMap<object, Fiber>();
const awaited = new WeakMap<Fiber, Set<Wait>>();
/** The owner of the promise whose reaction is running. */
let reacting: Fiber | undefined;
let users = 0;
let stopHooks: (() => void) | undefined;

/** Tracks until each caller has called the returned function, once. */
export function trackPromiseOwners(): () => void {
  if (users++ === 0 && !otherRuntime()) {
    stopHooks = process.getBuiltinModule('node:v8').promiseHooks.createHook({
      init(promise) {
        const owner = currentOwner();
        if (owner) owners.set(promise, owner);
      },
      before: (promise) => void (reacting = owners.get(promise)),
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
  return owners.get(promise as object);
}

/** The running code gets a promise for this wait. Gives the function to call when that has settled. */
export function noteAwait(wait: Wait): (() => void) | undefined {
  const owner = users > 0 && currentOwner();
  if (!owner) return undefined;
  const waits = getOrAdd(awaited, owner, () => new Set()).add(wait);
  return () => waits.delete(wait);
}

/** The library's own waits that the async functions of this fiber are in. */
export function awaitedBy(fiber: Fiber | undefined): Wait[] {
  return [...((fiber && awaited.get(fiber)) ?? [])];
}

/** The same, for the fiber that made this promise. */
export function awaitedFor(promise: unknown): Wait[] {
  return awaitedBy(ownerOf(promise));
}
