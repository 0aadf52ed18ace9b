import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { performance } from 'node:perf_hooks';
import { getOrAdd } from '../../util/get-or-add.js';
import { durationOf, SLOW_MS } from './durations.js';
import type { PoolWorker } from './pool-worker.js';

/** The time between checks. Each takes a core from a worker, so they get rarer while they find nothing. */
const [ALERT_MS, CALM_MS] = [5, 25];
const CHECKS_TO_CALM = 8;
/** A worker that is found asleep in this many checks in a row counts as blocked. */
const STREAK = 3;
/** If no worker has answered for this long, one more is added, even though none seems blocked. */
const STUCK_MS = 500;
/** Tasks that have waited for the GUI thread for this long may be waiting for a task. */
const STANDSTILL_MS = 1000;
/** A worker that sleeps between shorter calls is waiting for the pool, not blocked. */
const MIN_BLOCKING_MS = 1;
/** Systems count idle time in steps of up to 16 ms. */
const CPU_SAMPLE_MS = 60;

interface Sample {
  steps: number;
  /** When the worker was last seen to have answered, or to have nothing to do. */
  heard: number;
  /** In how many checks in a row it has been asleep. */
  asleep: number;
}

/** Tells, check by check, which workers are held up, and so how many more would help. */
export class Monitor {
  readonly #samples = new WeakMap<PoolWorker, Sample>();
  #calmChecks = 0;
  #lastCheck = 0;
  #cpu = { at: 0, idle: 0, running: 0, isSpare: false };

  /** How long to wait for the next check. */
  get period(): number {
    // After a pause in the checks, the work is new, so they are frequent again.
    if (performance.now() - this.#lastCheck > CALM_MS) this.#calmChecks = 0;
    return this.#calmChecks < CHECKS_TO_CALM ? ALERT_MS : CALM_MS;
  }

  /**
   * Looks at each worker once, starts the time limit of its call, and takes back what waits behind a slow call. Returns
   * how many workers to add.
   */
  check(workers: ReadonlySet<PoolWorker>, cores: number): number {
    const now = performance.now();
    this.#lastCheck = now;
    let [count, blocked, stuck] = [0, 0, 0];
    this.#calmChecks++;
    for (const worker of workers) {
      count++;
      const sample = this.#sampleOf(worker, now);
      const silence = now - sample.heard;
      const running = isRunning(worker);
      if (worker.load > 1) worker.timeCurrentCall(running && silence > 0);
      if (silence > 0 && worker.load > 1) {
        worker.link.collect();
        // The replies that were just collected are older than the silence, so they do not end it.
        sample.steps = worker.steps;
        if (running && silence >= SLOW_MS && worker.takeBack()) this.#calmChecks = 0;
      }
      const suspect =
        running &&
        (silence > 0 || (worker.current && durationOf(worker.current.reference!) >= MIN_BLOCKING_MS));
      // The worker may be asleep only because it has run out of work. It records that before it sleeps, so `idle` is
      // read last.
      const asleep =
        suspect &&
        (worker.statFile ? isAsleep(worker.statFile) : this.#hasSpareCpu(workers)) &&
        (silence > 0 || !worker.link.idle);
      sample.asleep = asleep ? sample.asleep + 1 : 0;
      if (asleep) this.#calmChecks = 0;
      if (sample.asleep >= STREAK) blocked++;
      if (silence >= (running ? STUCK_MS : 10 * STUCK_MS)) stuck++;
    }
    // The pool grows in leaps, because each round of growth takes as long as the start of a worker.
    if (blocked > 0 && count - blocked < cores) return 4 * blocked;
    return count > 0 && stuck === count ? 1 : 0;
  }

  /** Whether, as of the last check, all of these that have a task have been silent and asleep for a second. */
  allStandStill(workers: Iterable<PoolWorker>): boolean {
    return [...workers].every((worker) => {
      const sample = this.#samples.get(worker);
      if (worker.load === 0) return true;
      return (
        sample &&
        this.#lastCheck - sample.heard >= STANDSTILL_MS &&
        (sample.asleep >= STREAK || !worker.statFile)
      );
    });
  }

  #sampleOf(worker: PoolWorker, now: number): Sample {
    const sample = getOrAdd(this.#samples, worker, () => ({ steps: -1, heard: now, asleep: 0 }));
    if (worker.load === 0 || worker.link.paused || worker.steps !== sample.steps) sample.heard = now;
    sample.steps = worker.steps;
    return sample;
  }

  /**
   * Whether fewer cores have been busy than workers are running. It stands in where a thread's state cannot be read.
   */
  #hasSpareCpu(workers: Iterable<PoolWorker>): boolean {
    const elapsed = this.#lastCheck - this.#cpu.at;
    if (elapsed < CPU_SAMPLE_MS) return this.#cpu.isSpare;
    const all = cpus();
    const idle = all.reduce((sum, cpu) => sum + cpu.times.idle, 0);
    const busy = all.length - (idle - this.#cpu.idle) / elapsed;
    const running = [...workers].filter(isRunning).length;
    const isRecent = elapsed < 3 * CPU_SAMPLE_MS;
    const isSpare = isRecent && busy < Math.min(running, this.#cpu.running, all.length) - 0.5;
    this.#cpu = { at: this.#lastCheck, idle, running, isSpare };
    return isSpare;
  }
}

function isRunning(worker: PoolWorker): boolean {
  return worker.load > 0 && !worker.loading && !worker.link.paused;
}

function isAsleep(statFile: string): boolean {
  try {
    const stat = readFileSync(statFile, 'latin1');
    return stat[stat.lastIndexOf(')') + 2] !== 'R';
  } catch {
    // The worker has just ended.
    return false;
  }
}
