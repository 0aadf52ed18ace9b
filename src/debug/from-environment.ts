// Starts the tools that the environment asks for. It is part of the chunk that every entry point with jobs loads.
import { extname } from 'node:path';
import { isMainThread, threadId, workerData } from 'node:worker_threads';
import { otherRuntime } from '../platform/runtime.js';
import { isOn } from '../tasks/common/program.js';
import { isWorker } from '../tasks/common/worker-identity.js';
import { RELAY_THREAD } from '../tasks/transport/relayed-child.js';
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

function startTools(debugs: boolean, trace: string | undefined): void {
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

const [debugs, trace] = [isOn('ASYNC_GUI_DEBUG'), process.env.ASYNC_GUI_TRACE];
if ((debugs || trace) && !isWorker() && workerData !== RELAY_THREAD) startTools(debugs, trace);
