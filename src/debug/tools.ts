// The entry point of the debugging tools. What only this file leads to is built into a file of its own, which
// from-environment.ts loads when the environment asks for it.
import { extname } from 'node:path';
import { isMainThread, threadId } from 'node:worker_threads';
import { otherRuntime } from '../platform/runtime.js';
import { OutOfRangeError } from '../util/errors.js';
import { noteExit } from '../util/warn.js';
import { startDebugMode, warnOfEndlessStall } from './debug-mode.js';
import { watchStalls } from './stalls.js';
import { startTrace } from './trace.js';

const DEFAULT_STALL_MS = 100;
const PID = '${pid}';

function stallThreshold(): number {
  const text = process.env.ASYNC_GUI_STALL_MS;
  const ms = text ? Number(text) : DEFAULT_STALL_MS;
  if (ms > 0) return ms;
  throw new OutOfRangeError(
    `ASYNC_GUI_STALL_MS must be a number of milliseconds above 0, but it is "${text}".`,
  );
}

/** The programs that this one starts inherit the variable, and must not write over its file. */
function claimTraceFile(pattern: string): string {
  const extension = extname(pattern);
  if (!pattern.includes(PID))
    process.env.ASYNC_GUI_TRACE = `${pattern.slice(0, pattern.length - extension.length)}.${PID}${extension}`;
  return pattern.replaceAll(PID, isMainThread ? `${process.pid}` : `${process.pid}-${threadId}`);
}

export function startTools(debugs: boolean, trace: string | undefined): void {
  const threshold = stallThreshold();
  const atExit = [noteExit];
  const endTrace = trace && startTrace(claimTraceFile(trace));
  // The watchdog can reach only Node's main thread.
  if (isMainThread && !otherRuntime())
    atExit.push(watchStalls(threshold, debugs ? warnOfEndlessStall : undefined));
  if (debugs && !otherRuntime()) atExit.push(startDebugMode());
  if (endTrace) atExit.push(endTrace);
  process.on('exit', () => atExit.forEach((end) => end()));
}
