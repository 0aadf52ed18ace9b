import { Action } from '../core/runtime/action.js';
import { Cancelled } from '../core/runtime/errors.js';
import type { Fiber } from '../core/runtime/fiber.js';
import { invoke } from '../core/runtime/invoke.js';
import type { Operation, Steps } from '../core/runtime/operation.js';
import { Routine } from '../core/runtime/routine.js';
import { openScope } from '../core/runtime/scope.js';
import { appendToStack } from '../platform/stack-traces.js';
import {
  type Check,
  checkCount,
  checkFactor,
  checkFiniteTime,
  checkFunction,
  checkOptions,
  checkShare,
  checkTime,
} from '../util/check.js';
import { isError, toError } from '../util/errors.js';
import { labelIn } from '../util/label.js';
import { isMistake } from '../util/repeatable.js';
import { currentClock } from './real-clock.js';
import { checkRepeatable, isCancellation, refuseSameResult } from './retry-rules.js';
import { refuseSecondRun } from './second-run.js';

/** What the block of `retry` gets. */
export interface RetryAttempt {
  /** The number of this attempt. The first is 1. */
  readonly attempt: number;
  /** How many there may be in all. */
  readonly attempts: number;
  /** Aborts when this attempt fails or is cancelled. Pass it to `fetch` and the like. */
  readonly signal: AbortSignal;
}

/** What the callbacks of `retry` get after the error. */
export interface RetryInfo {
  /** The number of the attempt that has failed. The first is 1. */
  readonly attempt: number;
  /** How many there may be in all. */
  readonly attempts: number;
  /** The milliseconds to wait before the next. */
  readonly delay: number;
}

/** A callback may give its answer at once, or wait for it. Without `object`, a string would pass for an operation. */
type Answer<T> = T | (Operation<T> & object) | PromiseLike<T> | Steps<T>;

/** The options of `retry`. Times are milliseconds. The callbacks are called only if an attempt is left. */
export interface RetryOptions {
  /** How many times the block may run, the first included. It can be `Infinity`. Default: 3. */
  attempts?: number;
  /** The wait after the first failure. Default: 1,000. */
  delay?: number;
  /** Each later wait is this many times the one before. With 1, all are the same. Default: 2. */
  backoff?: number;
  /** The longest that the back-off makes a wait. Default: no limit. */
  maxDelay?: number;
  /** The share of each wait, from 0 to 1, that may be taken off at random. Default: 0. */
  jitter?: number;
  /** Says whether to try again after this error. If not, the error is thrown. */
  retryIf?: (error: Error, info: RetryInfo) => Answer<boolean>;
  /** Gives the exact wait after this error, as from a `Retry-After` header, or `undefined` for the usual one. */
  retryAfter?: (error: Error, info: RetryInfo) => Answer<number | undefined>;
  /** Called before each wait. If it returns an operation or a promise, the wait begins after that. */
  onRetry?: (error: Error, info: RetryInfo) => unknown;
}

const CHECKS: Record<keyof RetryOptions, Check> = {
  attempts: checkCount,
  delay: checkFiniteTime,
  backoff: checkFactor,
  maxDelay: checkTime,
  jitter: checkShare,
  retryIf: checkFunction,
  retryAfter: checkFunction,
  onRetry: checkFunction,
};

type Block = (attempt: RetryAttempt) => unknown;

/** The operation behind `retry`. `work` is a function, or an operation that says whether it can run again. */
export function repeatUntilSuccess(work: unknown, options: RetryOptions): Operation<unknown> {
  checkRepeatable(work);
  checkOptions('retry()', options, CHECKS);
  const block = typeof work === 'function' ? (work as Block) : () => work;
  const name = typeof work === 'function' ? work.name : labelIn(work);
  const copy = { ...options };
  return new Routine(name ? `retry(${name})` : 'retry', () => keepTrying(block, copy));
}

function* keepTrying(block: Block, options: RetryOptions): Generator {
  const { attempts = 3, backoff = 2, maxDelay = Infinity, jitter = 0 } = options;
  const checkedBlock = refuseSameResult(block);
  let usualDelay = options.delay ?? 1000;
  let previous: unknown;
  for (let attempt = 1; ; attempt++) {
    try {
      return yield* runAttempt(checkedBlock, attempt, attempts);
    } catch (thrown) {
      if (isCancellation(thrown)) throw thrown;
      // The mistake may be that the block cannot run twice. Then the earlier error says why it was run again.
      if (isMistake(thrown)) throw attempt > 1 ? withCause(thrown, previous) : thrown;
      usualDelay = Math.min(usualDelay, maxDelay, Number.MAX_VALUE);
      const info = { attempt, attempts, delay: usualDelay * (1 - jitter * Math.random()) };
      const delay = attempt < attempts ? yield* decide(thrown, info, options) : undefined;
      if (delay === undefined) {
        if (attempt > 1) appendToStack(thrown, `\n    --- after ${attempt} attempts ---`);
        throw thrown;
      }
      yield* pause({ ...info, delay });
      usualDelay *= backoff;
      previous = thrown;
    }
  }
}

/** Each attempt is a block, so that its children, streams and deferred clean-up are over before the next. */
function* runAttempt(block: Block, attempt: number, attempts: number): Generator {
  const controller = new AbortController();
  const { signal } = controller;
  const run = (fiber: Fiber): unknown => {
    fiber.checkOperation = refuseSecondRun;
    fiber.signal.addEventListener('abort', () => controller.abort(fiber.signal.reason));
    return block({ attempt, attempts, signal });
  };
  try {
    return yield* openScope('retry', ({ fiber }) => run(fiber));
  } catch (error) {
    // A time limit inside the block may have left a request running, and the signal stops it.
    controller.abort(new Cancelled('The attempt has failed, so its work is no longer needed.'));
    throw error;
  }
}

/** Asks the callbacks. Gives the time to wait, or nothing if there is to be no other attempt. */
function* decide(
  thrown: unknown,
  info: RetryInfo,
  { retryIf, retryAfter, onRetry }: RetryOptions,
): Generator<unknown, number | undefined> {
  const error = toError(thrown, 'The block of retry()');
  try {
    if (retryIf && !(yield* invoke(() => retryIf(error, info)))) return undefined;
    const delay = (retryAfter && ((yield* invoke(() => retryAfter(error, info))) as number)) ?? info.delay;
    checkFiniteTime(delay, 'The delay returned by the option "retryAfter" of retry()');
    if (onRetry) yield* invoke(() => onRetry(error, { ...info, delay }));
    return delay;
  } catch (failure) {
    throw isError(failure) && !isCancellation(failure) ? withCause(failure, thrown) : failure;
  }
}

/** A sleep that says in the job tree what it is for. */
function pause({ attempt, attempts, delay }: RetryInfo): Operation<number> {
  const next = `attempt ${attempt + 1}${attempts < Infinity ? ` of ${attempts}` : ''}`;
  return new Action(
    { label: `sleep(${Math.round(delay)}) before ${next}`, target: delay },
    (resolve) => currentClock().schedule(resolve, delay).cancel,
  );
}

function withCause(error: Error, cause: unknown): Error {
  if (!('cause' in error) && error !== cause)
    Reflect.defineProperty(error, 'cause', { value: cause, writable: true, configurable: true });
  return error;
}
