// What a pool and its workers say to each other. Every message is a type, two whole numbers and a value.
// The pool numbers the calls, and each message about a call names it.
import type { Program } from '../common/program.js';

/** From the pool to a worker. Each comment gives the `id`, the `detail` and the value, where they are used. */
export const Request = {
  /** The value is a `Setup`. */
  Setup: 1,
  /** The value is a `Preload`. */
  Preload: 2,
  /** The value is an `Environment`. */
  Environment: 3,
  /** The value is the program's working folder. Threads share that, and are not told. */
  Folder: 4,
  /** A function's number, and its reference. No call of it is sent until it has loaded. */
  Define: 5,
  /** A call's number, its function's number above the `CallFlag`s, and its arguments. */
  Call: 6,
  /** A call's number. This message is for a task that awaits, and so does not look at the shared state. */
  Cancel: 7,
  /** A request's number, its `AnswerFlag`s, and the result or error. */
  Answer: 8,
  /** The program is being debugged. With a `detail` of 1, a process waits until a debugger has attached to it. */
  Debug: 9,
} as const;

/** From a worker to the pool. From `Result` on, the `id` is a call's number. */
export const Reply = {
  /** The worker's process id, its thread id, and its folder under /proc, if the system has one. */
  Ready: 1,
  /** The answer to `Define` or `Preload`. The `detail` is 1 if all has loaded, and otherwise the value is the error. */
  Loaded: 2,
  /** The value is a warning's code and its message. */
  Warning: 3,
  /** The worker cannot go on, and exits. The value says why. */
  Fatal: 4,
  /** Some code threw with nothing to catch it. The value is the error, if that belongs to no running call. */
  Uncaught: 5,
  /** The value is the path of a module that the worker is loading. It is sent only under `node --watch`. */
  File: 6,
  /** The value is the path of an addon that a thread has loaded. */
  Addon: 7,
  /** The `detail` of these two is the microseconds that the call took. */
  Result: 8,
  Error: 9,
  /** The call had been withdrawn, and never began. */
  Skipped: 10,
  /**
   * A call has begun, and the value is the time, from `TIME_ORIGIN`. A `detail` of 1 means that the worker has only
   * begun to read the call's large arguments.
   */
  Began: 11,
  /** The `detail` is the report's weight, which the pool acknowledges in the shared state. */
  Progress: 12,
  /** A part of a stream. The `detail` is its `ItemKind`. */
  Item: 13,
  /** The `detail` of these three is a request's number. The value is its arguments, its target and its method. */
  Ask: 14,
  Keep: 15,
  Withdraw: 16,
} as const;

/** After its values, a stream may have what its generator returned, or the error that says why that cannot cross. */
export const ItemKind = { Value: 0, Result: 1, ResultError: 2 } as const;

/** In place of a type, after the last message of a packet. */
export const NO_MESSAGE = 0;

export const CallFlag = {
  /** The call has a time limit. It reports its start if it is the last of its batch. The monitor times the others. */
  Timed: 1,
  /** The call reports its start wherever it is in its batch. */
  Announced: 2,
  Progress: 4,
  Stream: 8,
  /** The call's last argument is the list of the slots that get proxies. */
  Proxies: 16,
  /** The call's arguments were not sent whole, so it must not run. */
  Abandoned: 32,
} as const;
/** What a function's number is multiplied by, to leave room for the flags. */
export const FLAG_ROOM = 64;

/** An answer that is `Lent` goes back to its queue, unless the worker says that it keeps it. */
export const AnswerFlag = { Failed: 1, Lent: 2 } as const;

export interface Setup {
  readonly program: Program;
  /** A dedicated worker goes on to the next call while one awaits. */
  readonly dedicated: boolean;
  readonly lowPriority: boolean;
  readonly argv: readonly string[];
}

/** What a worker may have missed: the command line, and the variables that have changed since it was started. */
export interface Environment {
  readonly argv: readonly string[];
  readonly changes: readonly [name: string, value: string | undefined][];
}

export const MAX_BATCH = 256;
/** The most calls that are sent to a worker and have yet to begin: two batches. */
export const MAX_HELD: number = 2 * MAX_BATCH;
