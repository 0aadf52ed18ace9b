// How much the cores have been used, as far as each system tells. All times are totals in milliseconds, so only the
// difference between two readings means anything.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { performance } from 'node:perf_hooks';
import { attempt } from '../../util/guard.js';
import type { PoolWorker } from './pool-worker.js';

/** Linux counts in hundredths of a second. */
const TICK_MS = 10;

export interface CpuTimes {
  /** By the program, its workers and the programs that those have started. If that is unknown, by the whole machine. */
  readonly used: number;
  /** By nobody. */
  readonly idle: number;
}

export function readCpuTimes(workers: readonly PoolWorker[]): CpuTimes {
  const machine = workers.every(({ procFolder }) => procFolder) && read('/proc/stat');
  if (!machine) {
    const all = cpus();
    const idle = all.reduce((sum, cpu) => sum + cpu.times.idle, 0);
    return { used: all.length * performance.now() - idle, idle };
  }
  const { user, system } = process.cpuUsage();
  let used = (user + system) / 1000 + timesOf('/proc/self').reaped;
  for (const { info, procFolder } of workers)
    used += info.kind === 'process' ? usedByProcess(procFolder!.split('/')[2]!) : usedByChildren(procFolder!);
  return { used, idle: Number(machine.split(/ +/, 5)[4]) * TICK_MS };
}

/** Whether a worker's own thread is neither running nor waiting for a core. Only Linux can say that it is not. */
export function isAsleep({ procFolder }: PoolWorker): boolean {
  return !procFolder || statOf(procFolder)[0] !== 'R';
}

function usedByProcess(pid: string): number {
  const { own, reaped } = timesOf(`/proc/${pid}`);
  return own + reaped + usedByChildren(`/proc/${pid}/task/${pid}`);
}

function usedByChildren(threadFolder: string): number {
  const pids = read(`${threadFolder}/children`).split(' ');
  return pids.reduce((sum, pid) => sum + (pid ? usedByProcess(pid) : 0), 0);
}

/** The time of a process, and that of its children that have ended. */
function timesOf(folder: string): { readonly own: number; readonly reaped: number } {
  const [user = 0, system = 0, childUser = 0, childSystem = 0] = statOf(folder).slice(11, 15).map(Number);
  return { own: (user + system) * TICK_MS, reaped: (childUser + childSystem) * TICK_MS };
}

/** The fields that follow the name, which may itself have spaces. */
function statOf(folder: string): string[] {
  const stat = read(`${folder}/stat`);
  return stat.slice(stat.lastIndexOf(')') + 2).split(' ', 15);
}

/** A file is empty here if its thread or process has just ended. */
function read(path: string): string {
  return attempt(() => readFileSync(path, 'utf8')) ?? '';
}
