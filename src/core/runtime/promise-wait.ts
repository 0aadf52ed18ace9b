// Waiting for a promise. Cancelling cannot stop a promise, so the wait leaves it running, and a rejection that comes
// afterwards has no job to go to. It goes to `onError`, once, however many jobs have raced that promise and given up.
import { type Awaiter, AwaitLink } from '../../platform/await-chain.js';
import { warnOnce } from '../../util/warn.js';
import { Action } from './action.js';
import { blameJob, nameOf } from './describe.js';
import type { Environment } from './environment.js';
import { Cancelled } from './errors.js';
import type { Fiber } from './fiber.js';
import { generatorOf, type Operation } from './operation.js';
import { currentFiber } from './running.js';

type Waiter = [resolve: (value: never) => void, reject: (error: unknown) => void];
type Reporter = Pick<Environment, 'report'>;

/** Promises whose rejection has reached a job or `onError`, and errors that a parent has taken over. */
const accountedFor = new WeakSet<object>();
/** A promise keeps each reaction until it settles, so all waits for one promise share a reaction. */
const subscriptions = new WeakMap<object, Subscription>();
/** The cancelled fiber behind each `Cancelled` that an awaited dialog or channel has thrown. */
const cancellations = new WeakMap<object, Fiber>();

/** An async block that awaits the child rejects with its error too, and that is no second failure. */
export function accountFor(error: unknown): void {
  if (Object(error) === error) accountedFor.add(error as object);
}

/** The operation behind `until`, and behind a plain `yield` of a promise. */
export function waitForPromise<T>(promise: PromiseLike<T>): Operation<T> {
  if (generatorOf(promise)) return promise as unknown as Operation<T>; // a job, which needs no microtask
  const forgo = (environment: Environment): void => abandon(promise, environment, currentFiber());
  return new Action({ label: 'promise', target: promise, forgo }, (resolve, reject) => {
    const fiber = currentFiber();
    const subscription = subscriptions.get(promise) ?? new Subscription(promise);
    const waiter: Waiter = [resolve, reject];
    subscription.waiters.push(waiter);
    subscription.start(fiber);
    return () => subscription.leave(waiter, fiber);
  });
}

/** Leaves a promise to itself, but for reporting its rejection. `fiber` is the one that would have waited. */
export function abandon(promise: PromiseLike<unknown>, reporter: Reporter, fiber?: Fiber): void {
  const subscription = subscriptions.get(promise) ?? new Subscription(promise);
  subscription.start(fiber);
  subscription.abandon(reporter, fiber);
}

/** The fiber that waits for the promise of the running async function, if V8 can see one. */
export function awaitingFiber(): Fiber | undefined {
  return (AwaitLink.findAwaiter() as Subscription | undefined)?.fiber;
}

/** Records that async code is getting this error because the fiber that it belongs to was cancelled. */
export function noteCancellation(error: object, fiber: Fiber): void {
  cancellations.set(error, fiber);
}

/** A queue that starts one job's function as another job's ends runs it in that other job's async context. */
function warnIfMisdirected(error: unknown, waiter: Fiber | undefined): void {
  const owner = cancellations.get(error as object);
  if (!owner || !waiter || waiter.cancelAsked) return;
  warnOnce(
    'ASYNC_GUI_SHARED_CANCELLATION',
    `The job ${nameOf(waiter.main)} got Cancelled from async code that belongs to a cancelled job, ${nameOf(owner.main)}. ` +
      'If the two share a queue such as p-queue, wrap each queued function in AsyncResource.bind(). ' +
      'If they share a promise, start its work as a job of its own.',
  );
}

/** The one reaction to a promise, and the fibers that wait for it. */
class Subscription implements Awaiter {
  /** The fiber that began to wait last. */
  fiber: Fiber | undefined;
  readonly waiters: Waiter[] = [];
  readonly #promise: PromiseLike<unknown>;
  #state: 'new' | 'pending' | 'settled' = 'new';
  #link: AwaitLink | undefined;
  /** The last waiter that stopped waiting. It answers for a rejection that nobody gets. */
  #abandoned: { readonly reporter: Reporter; readonly fiber: Fiber | undefined } | undefined;

  constructor(promise: PromiseLike<unknown>) {
    this.#promise = promise;
  }

  start(fiber: Fiber | undefined): void {
    if (fiber) this.fiber = fiber;
    if (this.#state !== 'new') return;
    this.#state = 'pending';
    const promise = this.#promise;
    if (fiber && promise instanceof Promise && promise.then === Promise.prototype.then)
      this.#link = AwaitLink.await(this, promise);
    else
      promise.then(
        (value) => this.settle(false, value),
        (error) => this.settle(true, error),
      );
  }

  leave(waiter: Waiter, fiber: Fiber): void {
    if (this.#state === 'settled') return;
    this.waiters.splice(this.waiters.lastIndexOf(waiter), 1);
    this.abandon(fiber.environment, fiber);
  }

  abandon(reporter: Reporter, fiber: Fiber | undefined): void {
    this.#abandoned = { reporter, fiber };
    if (this.#state === 'settled') return;
    this.#link?.loosen();
    // Only a real promise can share this reaction. Any other thenable may do its work anew for each call of then().
    if (Object.prototype.toString.call(this.#promise) === '[object Promise]')
      subscriptions.set(this.#promise, this);
  }

  settle(failed: boolean, outcome: unknown): void {
    const promise = this.#promise;
    if (this.#state === 'settled') return;
    this.#state = 'settled';
    if (this.#abandoned && subscriptions.get(promise) === this) subscriptions.delete(promise);
    if (failed && this.waiters.length === 0) return this.#report(outcome);
    if (failed) {
      accountedFor.add(promise);
      warnIfMisdirected(outcome, this.fiber);
    }
    for (const [resolve, reject] of this.waiters) {
      if (failed) reject(outcome);
      else resolve(outcome as never);
    }
  }

  #report(error: unknown): void {
    const promise = this.#promise;
    if (error instanceof Cancelled || (error as Error | undefined)?.name === 'AbortError') return;
    // Another job may be waiting for the same promise, further down its list of reactions.
    queueMicrotask(() => {
      const { reporter, fiber } = this.#abandoned!;
      if (accountedFor.has(promise) || accountedFor.has(error as object) || fiber?.wasAbortedWith(error))
        return;
      accountedFor.add(promise);
      reporter.report(fiber ? blameJob(error, fiber) : error);
    });
  }
}
