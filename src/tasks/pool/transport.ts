import type { Medium } from '../clone/pack.js';
import { isTsxFlag } from '../functions/program.js';
import type { Board } from './board.js';
import type { Reply, Request } from './protocol.js';

/** One running thread or process, as the pool sees it. */
export interface Link extends Medium {
  readonly board: Board;
  /** True while its replies are left unread, for want of time. */
  readonly paused?: boolean;
  /** Throws, having sent nothing, if the request cannot be cloned. */
  send(request: Request, transfer?: ArrayBuffer[]): void;
  /** Whether the worker keeps the program alive. */
  hold(alive: boolean): void;
  kill(): void;
}

export interface LinkEvents {
  reply(reply: Reply): void;
  /** Comes once, after the last reply. `how` completes the sentence "The worker ...". */
  ended(how: string, cause?: unknown): void;
}

export interface WorkerSettings {
  /** Megabytes of JavaScript heap. */
  readonly maxWorkerMemory?: number;
  readonly workerPriority?: 'low' | 'normal';
  /** It starts each call without waiting for the one before to end, and is kept after an uncaught error. */
  readonly dedicated?: boolean;
}

/** Starts a worker. Threads and processes differ in this alone. */
export type Transport = (events: LinkEvents, settings: WorkerSettings) => Link;

const WITH_VALUE = /^(?:-r|-C|--require|--import|--conditions|--loader|--experimental-loader)(?:=|$)/;
const SWITCHES =
  /^--(?:(?:no-)?experimental-(?:strip-types|transform-types|require-module|detect-module|import-meta-resolve|vm-modules|sqlite)|no-strip-types|enable-source-maps|preserve-symlinks|no-warnings|no-deprecation|disable-warning=.*)$/;

/**
 * The program's Node flags that decide how modules load. Others, such as --inspect and --eval, would break a
 * worker. tsx is left out because a worker loads it only when it meets a module that needs it.
 */
export function workerFlags(): string[] {
  const flags: string[] = [];
  const given = [...process.execArgv];
  for (let flag; (flag = given.shift()) !== undefined;) {
    if (SWITCHES.test(flag)) flags.push(flag);
    if (!WITH_VALUE.test(flag)) continue;
    const words = flag.includes('=') ? [flag] : [flag, given.shift()!];
    if (!words.some(isTsxFlag)) flags.push(...words);
  }
  return flags;
}
