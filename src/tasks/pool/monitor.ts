import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { performance } from 'node:perf_hooks';
import { durationOf, SLOW_MS } from './durations.js';
import type { PoolWorker } from './pool-worker.js';

/** Between checks. Each takes a core from a worker, so they get rarer while they find nothing. */
const [ALERT_MS, CALM_MS] = [5, 25];
const CHECKS_TO_CALM = 8;
/** Checks in a row that make a worker count as asleep. */
const STREAK = 3;
/** With no answer from any worker for this long, one more is added regardless. */
const STUCK_MS = 500;
/** Tasks that have waited for the GUI thread for this long may be waiting for a task. */
const STANDSTILL_MS = 1000;
/** A worker that sleeps between shorter calls is waiting for the pool, not blocked. */
const MIN_BLOCKING_MS = 1;
/** Systems count idle time in steps of up to 16 ms. */
const CPU_SAMPLE_MS = 60;

interface Sample {
  steps: number;
  /** When it was last seen to have answered, or to have nothing to do. */
  heard: number;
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
    if (performance.now() - this.#lastCheck > CALM_MS) this.#calmChecks = 0; // new work, after a pause
    return this.#calmChecks < CHECKS_TO_CALM ? ALERT_MS : CALM_MS;
  }

  /** Looks at each worker once, starts the time limit of its call, and frees what waits behind a slow call. */
  check(workers: ReadonlySet<PoolWorker>, cores: number): number {
    const now = (this.#lastCheck = performance.now());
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
        sample.steps = worker.steps; // they are from before the silence
        if (running && silence >= SLOW_MS && worker.takeBack()) this.#calmChecks = 0;
      }
      const suspect =
        running &&
        (silence > 0 || (worker.current && durationOf(worker.current.reference!) >= MIN_BLOCKING_MS));
      // It may have run out of work while this thread was busy. It says so before it sleeps, so ask after.
      const asleep =
        suspect &&
        (worker.statFile ? isAsleep(worker.statFile) : this.#hasSpareCpu(workers)) &&
        (silence > 0 || !worker.link.idle);
      sample.asleep = asleep ? sample.asleep + 1 : 0;
      if (asleep) this.#calmChecks = 0;
      if (sample.asleep >= STREAK) blocked++;
      if (silence >= (running ? STUCK_MS : 10 * STUCK_MS)) stuck++;
    }
    // Blocked workers are added to in leaps, as each round costs the start of a worker.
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
    let sample = this.#samples.get(worker);
    if (!sample) this.#samples.set(worker, (sample = { steps: -1, heard: now, asleep: 0 }));
    if (worker.load === 0 || worker.link.paused || worker.steps !== sample.steps) sample.heard = now;
    sample.steps = worker.steps;
    return sample;
  }

  /** For systems that do not show a thread's state: whether fewer cores have been busy than workers are running. */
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
    return false; // it has just ended
  }
}
