// What a pool and its workers say to each other. The pool numbers the calls, and each message names its call.
// Small plain values go as records, many in a message. Any other value is a message by itself.
import type { Records } from '../clone/compact.js';
import type { Packed } from '../clone/pack.js';
import type { Program } from '../common/program.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Slot } from '../context/remote.js';

/** How a call talks back. One that has these is a batch by itself. */
export interface Extras {
  readonly timed: boolean;
  readonly progress: boolean;
  readonly streams: boolean;
  readonly slots: readonly Slot[];
}

export type Request =
  /** A dedicated worker goes on to the next call while one awaits. */
  | [type: 'setup', program: Program, dedicated: boolean, lowPriority: boolean, argv: string[]]
  /** Sent once for each function and worker. */
  | [type: 'define', functionId: number, reference: FunctionReference]
  /** The number of a call, then calls from that one on: each a function's number, and the arguments. */
  | Records
  | [
      type: 'call',
      call: number,
      functionId: number,
      args: Packed<readonly unknown[]>,
      extras: Extras | undefined,
    ]
  /** The program's working directory has changed. Threads share it, and are not told. */
  | [type: 'chdir', folder: string | undefined]
  /** For a task that awaits, and so does not look at the board. */
  | [type: 'cancel', call: number]
  /** One that is `lent` goes back to its queue, unless the worker says that it keeps it. */
  | [type: 'answer', askId: number, failed: boolean, value: Packed, lent: boolean]
  | Unreadable;

/** What a call says while it runs. */
export type Remark =
  | [type: 'began', call: number]
  | [type: 'keep' | 'withdraw', call: number, askId: number]
  | [type: 'progress' | 'item', call: number, value: Packed]
  | [type: 'ask', call: number, askId: number, target: number, method: string, args: Packed<unknown[]>];

export type Reply =
  /** With the file that shows whether it is running or asleep, where the system has one. */
  | [type: 'ready', statFile: string | undefined]
  | [type: 'loading']
  | [type: 'defined', loaded: boolean]
  /** It could not read the call that came next after this one. */
  | [type: 'unread', call: number, error: Packed]
  /** It cannot go on, and exits. */
  | [type: 'fatal', message: string]
  /** Some code threw with nothing to catch it. The error comes along if it belongs to no running call. */
  | [type: 'uncaught', stray: Packed | undefined]
  /** The number of a call, then results from that one on, each keyed by its microseconds or by `SKIPPED`. */
  | Records
  | [type: 'result' | 'error', call: number, value: Packed, milliseconds: number]
  | Remark
  | Unreadable;

/** Stands in for a message that could be written but not read, as when it is nested too deeply. */
export type Unreadable = [type: 'unreadable', reason: unknown];

/** In place of the time of a call that never began. */
export const SKIPPED = 0;

export const MAX_BATCH = 256;
/** The most calls that are sent to a worker and have yet to begin: two batches. */
export const MAX_HELD: number = 2 * MAX_BATCH;
/** No call should wait behind one that takes this long. */
export const SLOW_MS = 15;

/** The descriptors that a worker process is started with. */
export const REQUEST_FD = 3;
export const REPLY_FD = 4;
export const BOARD_FD = 5;
/** Nothing is written to it. It closes when the parent ends. */
export const LIFELINE_FD = 6;
