// V8 aborts the whole process if a new thread cannot reserve its memory, and so does the system if a container runs out.
// So a pool's growth stops short of the limits that the process has.
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { attempt } from '../../util/guard.js';

/** The share of each limit that threads may fill. The rest is for what their tasks and the program go on to need. */
const USABLE = 0.8;
/** Each limit of Linux, and the field of /proc/self/status that counts against it. */
const LIMITS = { 'Max address space': 'VmSize', 'Max data size': 'VmData' };

/**
 * Throws unless there is room for one more thread, beside those that are `running` and `starting`. Each is taken to need
 * as much as the running ones and the main thread do on average. The first is always tried.
 */
export function checkRoomForThread(running: number, starting: number): void {
  if (running + starting === 0) return;
  for (const [name, limit, used] of findLimits()) {
    if (used + (used / (running + 1)) * (starting + 1) > USABLE * limit)
      throw new Error(`another thread could take the process past its limit ("${name}" is ${limit} bytes).`);
  }
}

function* findLimits(): Generator<[name: string, limit: number, used: number]> {
  const memory = process.constrainedMemory();
  if (memory > 0 && memory < totalmem()) yield ['memory', memory, process.memoryUsage.rss()];
  const limits = attempt(() => readFileSync('/proc/self/limits', 'utf8')) ?? '';
  for (const [name, field] of Object.entries(LIMITS)) {
    const limit = numberAfter(name, limits);
    if (limit >= 0)
      yield [name, limit, 1024 * numberAfter(`${field}:`, readFileSync('/proc/self/status', 'utf8'))];
  }
}

/** Gives NaN if no number follows, as for "unlimited". */
function numberAfter(label: string, text: string): number {
  return Number.parseInt(text.split(label)[1] ?? '');
}
