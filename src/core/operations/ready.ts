// This is Trio's `nursery.start`. The child belongs to the nursery from the beginning. But until it is ready, its error
// goes to the job that started it, and cancelling that job cancels the child.
import { InvalidStateError } from '../../util/errors.js';
import { Action } from '../runtime/action.js';
import { originOf } from '../runtime/describe.js';
import { Cancelled } from '../runtime/errors.js';
import { type JobOptions, jobFor } from '../runtime/job.js';
import { accountFor } from '../runtime/promise-wait.js';
import { currentFiber } from '../runtime/running.js';
import type { Scope } from '../runtime/scope.js';
import { deferIn } from './defer.js';

/** What a child of `nursery.startAndWait` calls, once, to let its starter go on with this value. */
export type Ready<T = void> = (value: T) => void;

/** Starts a child in `nursery`, and gives what that passes to `ready`. It must run as a block of its own. */
export function* startUntilReady<T>(
  nursery: Scope,
  body: (ready: Ready<T>) => unknown,
  options: JobOptions & { readonly daemon?: boolean },
): Generator<unknown, T> {
  const starter = currentFiber();
  let wasCalled = false;
  let handedOver: { readonly value: T } | undefined;
  let wake: (() => void) | undefined;

  const ready: Ready<T> = (value) => {
    if (wasCalled)
      throw new InvalidStateError(
        `The job ${job.name} has called ready() twice. A child is ready only once.`,
      );
    wasCalled = true;
    // Cancelling cannot stop an async function or a callback, so a call that comes too late is no mistake.
    if (starter.stopping || child.stopping) return;
    handedOver = { value };
    wake?.();
  };
  const job = jobFor(() => body(ready), options);
  const child = job.fiber;
  child.origin = options.name ?? originOf(body);
  /** Waits until the child is ready, or has ended. */
  const change = (label?: string): Action<void> =>
    new Action({ label, target: job }, (resolve) => {
      wake = () => resolve();
      return child.onEnd(wake);
    });

  // Even a daemon keeps the nursery open until it is ready.
  const release = nursery.keepOpen();
  deferIn(starter, function* () {
    if (handedOver) return release();
    child.cancel(starter.abort);
    if (!child.ended) yield* change();
    release();
    if (child.state !== 'failed') return;
    accountFor(child.outcome);
    throw child.outcome;
  });
  nursery.start(child, body, { daemon: options.daemon, failsParent: () => handedOver !== undefined });
  if (!handedOver && !child.ended) yield* change(`${job.name} to be ready`);
  if (handedOver) return handedOver.value;
  // If the child has failed, the clean-up above throws its error.
  if (!child.finished) throw new Cancelled(`The job ${job.name} ended before it was ready.`, child.abort);
  throw new InvalidStateError(
    `The job ${job.name} returned without calling ready(). Call it once the job is set up, or use nursery.start().`,
  );
}
