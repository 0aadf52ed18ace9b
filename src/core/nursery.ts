import { Action, action } from './action.js';
import { checkBoolean, checkFunction, checkOptions } from './check.js';
import type { Environment } from './environment.js';
import { Cancelled, InvalidStateError } from './errors.js';
import type { Fiber } from './fiber.js';
import { invokeLast, type Outcome } from './invoke.js';
import { checkSignal, type Job, type JobBody, type JobOptions, type JobResult, jobFor } from './job.js';
import type { Operation, Steps } from './operation.js';
import { currentFiber } from './running.js';
import { startChild } from './spawn.js';
import { type GiveBack, giveBackAll, Taken } from './taken.js';

/** The options of `nursery.start`. */
export interface NurseryStartOptions extends JobOptions {
  /** A daemon is not waited for: it is cancelled once the body and all other children have ended. */
  daemon?: boolean;
}

/** Starts children of the block that `openNursery` runs. It can be passed around. */
export class Nursery {
  /** @internal The children that the library has added, as opposed to those that the program has started. */
  readonly jobs: Job[] = [];
  /** @internal Those of them that have finished, in that order. */
  readonly finished: Job[] = [];
  /** @internal Set once the block has returned, even if it is cancelled after that. */
  returned: { readonly value: unknown; readonly giveBack: GiveBack | undefined } | undefined;
  readonly #fiber: Fiber;
  #waitedFor = 0;
  #onAllEnded: (() => void) | undefined;
  #closed = false;

  /** @internal */
  constructor(fiber: Fiber) {
    this.#fiber = fiber;
  }

  /** True once it has been closed, cancelled or left. */
  get closed(): boolean {
    return this.#closed || this.#fiber.stopping;
  }

  /** Starts a child inside this call. If the child fails, the block and the other children are cancelled. */
  start<T>(body: () => Steps<T>, options?: NurseryStartOptions): Job<T>;
  start<const B extends JobBody>(body: B, options?: NurseryStartOptions): Job<JobResult<B>>;
  start(body: JobBody, options: NurseryStartOptions = {}): Job {
    checkOptions('nursery.start()', options, { daemon: checkBoolean, signal: checkSignal });
    // A block that has been cancelled from outside runs on to its next yield, and is not at fault.
    if (this.#closed || this.#fiber.ended) {
      throw new InvalidStateError(
        'The nursery is closed, so nothing can start in it. Check nursery.closed first.',
      );
    }
    return this.#start(jobFor(body, options.signal), body, options.daemon);
  }

  /** Cancels the block and all its children. `openNursery` then gives `undefined`. */
  close(): void {
    this.#closed = true;
    this.#fiber.cancel();
  }

  /** @internal `onEnd` comes before the nursery looks at whether any child is left. */
  add(body: unknown, onEnd: (job: Job) => void, { daemon = false } = {}): Job {
    const job = jobFor(body);
    this.jobs.push(job);
    return this.#start(job, body, daemon, (ended) => {
      if (job === body) job.fiber.relays = false; // the program made it, and can read its result
      if (job.finished) this.finished.push(job);
      onEnd(ended);
    });
  }

  #start(job: Job, body: unknown, daemon = false, onEnd?: (job: Job) => void): Job {
    if (job.fiber.ended) {
      onEnd?.(job);
      return job;
    }
    if (!daemon) this.#waitedFor++;
    startChild(this.#fiber, job, body, () => {
      onEnd?.(job);
      if (!daemon && --this.#waitedFor === 0) this.#onAllEnded?.();
    });
    return job;
  }

  /** @internal */
  *run(body: (nursery: Nursery) => unknown): Generator {
    const result: unknown = yield invokeLast(() => body(this));
    this.returned = { value: result, giveBack: this.#fiber.claimGiveBack() };
    // A block that was cancelled while it ran must stop at a yield, or it would count as finished.
    if (this.#waitedFor > 0 || this.#fiber.stopping)
      yield* action((resolve) => void (this.#onAllEnded = resolve));
    return result;
  }

  /** @internal */
  get wasClosed(): boolean {
    return this.#closed;
  }
}

/**
 * Runs a block that can start children, and waits until the block and all of them have ended. It gives the
 * block's value, or `undefined` if the nursery was closed.
 *
 * ```ts
 * yield* openNursery(function* (nursery) {
 *   nursery.start(spinner(), { daemon: true });
 *   for (const url of urls) nursery.start(download(url));
 * });
 * ```
 */
export function openNursery<T>(body: (nursery: Nursery) => Steps<T>): Operation<T | undefined>;
export function openNursery<R>(body: (nursery: Nursery) => R): Operation<Outcome<R> | undefined>;
export function openNursery(body: (nursery: Nursery) => unknown): Operation<unknown> {
  checkFunction(body, 'The body of openNursery()');
  return scope(body);
}

/** What a block gives, and whose outcomes that stands for. Whatever the others have taken is given back. */
export interface Verdict {
  readonly value: unknown;
  readonly jobs?: readonly Job[];
  readonly block?: boolean;
}

export interface ScopeSettings {
  /** The block is not cancelled with its parent, which waits for it. */
  readonly shielded?: boolean;
  /** The first of it to end may cancel the rest. */
  readonly racing?: boolean;
  readonly forgo?: (environment: Environment) => void;
  /** Called unless the block has failed or been cancelled from outside. It may throw. */
  readonly conclude?: (nursery: Nursery, value: unknown) => Verdict;
}

/** Runs a block as a child job of its own, so that it can be cancelled alone. Every combinator is one of these. */
export function scope<T>(
  body: (nursery: Nursery) => unknown,
  { shielded = false, racing = false, forgo, conclude }: ScopeSettings = {},
): Operation<T> {
  return new Action<T>((resolve, reject) => {
    const parent = currentFiber();
    function* block(): Generator {
      return yield* nursery.run(body);
    }
    const child: Fiber = parent.adopt(block());
    const nursery = new Nursery(child);
    child.makeScope(shielded);
    child.racing ||= racing;
    child.onEnd(() => {
      let verdict: Verdict | undefined;
      let error = child.outcome;
      if (child.state === 'failed') {
        if (parent.cancelAsked) parent.errors.push(error);
      } else if (child.state === 'cancelled' && !nursery.wasClosed)
        error = new Cancelled(undefined, child.abort);
      else if (!parent.cancelAsked) {
        try {
          verdict = conclude?.(nursery, child.outcome) ?? {
            value: child.outcome,
            block: child.state === 'finished',
          };
        } catch (thrown) {
          error = thrown;
        }
      }
      const [kept, dropped] = divideTaken(nursery, verdict);
      dropped?.();
      if (!verdict) reject(error);
      else resolve(kept ? new Taken(verdict.value as T, kept) : (verdict.value as T));
    });
    child.start(parent.environment);
  }, forgo);
}

/** How to give back what goes on with the verdict, and how to give back the rest. */
function divideTaken({ jobs, returned }: Nursery, verdict: Verdict | undefined): (GiveBack | undefined)[] {
  const claim = (job: Job): GiveBack | undefined => job.fiber.claimGiveBack();
  const kept: (GiveBack | undefined)[] = verdict?.jobs?.map(claim) ?? [];
  const dropped = jobs.map(claim);
  (verdict?.block ? kept : dropped).push(returned?.giveBack);
  return [giveBackAll(kept), giveBackAll(dropped)];
}
