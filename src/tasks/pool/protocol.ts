// What a pool and its workers say to each other. Calls go out in batches. Each is answered by itself and in
// order, so a slow or crashing call never holds back the results before it, and answers need no ids.
import type { Packed } from '../clone/pack.js';
import type { Program } from '../functions/program.js';
import type { FunctionReference } from '../functions/reference.js';

export type Call = [functionId: number, args: Packed<readonly unknown[]>];

export type Request =
  | [type: 'program', program: Program]
  /** Sent once for each function and worker. */
  | [type: 'define', functionId: number, reference: FunctionReference]
  /** A call with objects among its arguments comes alone. */
  | [type: 'calls', calls: Call[]]
  /** The program's working directory has changed. Threads share it, and are not told. */
  | [type: 'chdir', folder: string]
  /** The board has changed: for a task that awaits, and so does not look at it. */
  | [type: 'look']
  | Unreadable;

export type Reply =
  /** With the file that shows whether it is running or asleep, where the system has one. */
  | [type: 'ready', statFile: string | undefined]
  | [type: 'defined']
  | [type: 'result' | 'error', outcome: Packed, milliseconds: number]
  /** The call was withdrawn before it began. */
  | [type: 'skipped']
  /** An error that no task caught. The worker exits. */
  | [type: 'fatal', error: Packed]
  | Unreadable;

/** Stands in for a message that could be written but not read, as when it is nested too deeply. */
export type Unreadable = [type: 'unreadable', reason: unknown];

/** The most calls that one worker holds at a time. */
export const MAX_BATCH = 256;

/** The descriptors that a worker process is started with. */
export const REQUEST_FD = 3;
export const REPLY_FD = 4;
export const BOARD_FD = 5;
