// What a pool and its workers say to each other. Calls go out in batches, and both sides number them from 1.
// Each is answered by itself, so a slow or crashing call never holds back the results before it.
import type { Packed } from '../clone/pack.js';
import type { Program } from '../functions/program.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Slot } from '../talk/remote.js';

/** How a call talks back. One that has these is a batch by itself. */
export interface Extras {
  readonly progress: boolean;
  readonly streams: boolean;
  readonly slots: readonly Slot[];
}

export type Call = [functionId: number, args: Packed<readonly unknown[]>, extras?: Extras];

export type Request =
  /** A dedicated worker goes on to the next call while one awaits. */
  | [type: 'setup', program: Program, dedicated: boolean]
  /** Sent once for each function and worker. */
  | [type: 'define', functionId: number, reference: FunctionReference]
  /** A call with objects among its arguments comes alone. */
  | [type: 'calls', calls: Call[]]
  /** The program's working directory has changed. Threads share it, and are not told. */
  | [type: 'chdir', folder: string]
  /** For a task that awaits, and so does not look at the board. */
  | [type: 'cancel', call: number]
  | [type: 'answer', askId: number, failed: boolean, value: Packed]
  | Unreadable;

/** The last that is heard of a call. A skipped one never began. */
export type Outcome =
  | [type: 'result' | 'error', call: number, value: Packed, milliseconds: number]
  | [type: 'skipped', call: number];

/** What a call says while it runs. */
export type Remark =
  | [type: 'began', call: number]
  | [type: 'progress' | 'item', call: number, value: Packed]
  | [type: 'ask', call: number, askId: number, target: number, method: string, args: Packed<unknown[]>];

export type Reply =
  /** With the file that shows whether it is running or asleep, where the system has one. */
  | [type: 'ready', statFile: string | undefined]
  | [type: 'defined']
  /** Some code threw with nothing to catch it. The error comes along if it belongs to no running call. */
  | [type: 'uncaught', stray: Packed | undefined]
  | Outcome
  | Remark
  | Unreadable;

/** Stands in for a message that could be written but not read, as when it is nested too deeply. */
export type Unreadable = [type: 'unreadable', reason: unknown];

/** The most calls that are sent to a worker and have yet to begin. */
export const MAX_BATCH = 256;

/** The descriptors that a worker process is started with. */
export const REQUEST_FD = 3;
export const REPLY_FD = 4;
export const BOARD_FD = 5;
/** Nothing is written to it. It closes when the parent ends. */
export const LIFELINE_FD = 6;
