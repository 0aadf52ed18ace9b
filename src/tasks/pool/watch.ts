import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { costOf } from './costs.js';
import type { PoolWorker } from './pool-worker.js';

export const CHECK_MS = 5;
/** Checks in a row that make a worker count as silent, or as asleep. */
const STREAK = 3;
/** Checks without an answer from any worker, about half a second, after which one more is added regardless. */
const STUCK = 100;
/** A worker that sleeps between shorter calls is waiting for the pool, not blocked. */
const MIN_BLOCKING_MS = 1;

interface Sample {
  answers: number;
  silent: number;
  asleep: number;
}

/** Tells, check by check, which workers are held up, and so how many more would help. */
export class Watch {
  readonly #samples = new WeakMap<PoolWorker, Sample>();
  #idleTime = 0;
  #checksWithSpareCpu = 0;

  /** Looks at each worker once, and takes back the calls that wait behind a slow one. */
  check(workers: Iterable<PoolWorker>, cores: number): number {
    let count = 0;
    let blocked = 0;
    let stuck = 0;
    let spareCpu: boolean | undefined;
    for (const worker of workers) {
      count++;
      const sample = this.#sampleOf(worker);
      const running = worker.load > 0 && worker.loading === 0;
      const silent = sample.silent >= STREAK;
      if (running && sample.silent === STREAK) worker.takeBack();
      const suspect =
        running && (sample.silent > 0 || (worker.current && costOf(worker.current) >= MIN_BLOCKING_MS));
      const asleep =
        suspect &&
        (worker.statFile ? isAsleep(worker.statFile) : silent && (spareCpu ??= this.#hasSpareCpu()));
      sample.asleep = asleep ? sample.asleep + 1 : 0;
      if (sample.asleep >= STREAK) blocked++;
      if (sample.silent >= (running ? STUCK : 10 * STUCK)) stuck++;
    }
    // Blocked workers are added to in leaps, as each round costs the start of a worker.
    if (blocked > 0 && count - blocked < cores) return 4 * blocked;
    return count > 0 && stuck === count ? 1 : 0;
  }

  #sampleOf(worker: PoolWorker): Sample {
    let sample = this.#samples.get(worker);
    if (!sample) this.#samples.set(worker, (sample = { answers: -1, silent: 0, asleep: 0 }));
    sample.silent = worker.load > 0 && worker.answers === sample.answers ? sample.silent + 1 : 0;
    sample.answers = worker.answers;
    return sample;
  }

  /** For systems that do not show a thread's state. Idle time is counted in steps longer than a check. */
  #hasSpareCpu(): boolean {
    const idleTime = cpus().reduce((sum, cpu) => sum + cpu.times.idle, 0);
    this.#checksWithSpareCpu = idleTime > this.#idleTime ? STREAK - 1 : this.#checksWithSpareCpu - 1;
    this.#idleTime = idleTime;
    return this.#checksWithSpareCpu > 0;
  }
}

function isAsleep(statFile: string): boolean {
  try {
    const stat = readFileSync(statFile, 'latin1');
    return stat[stat.lastIndexOf(')') + 2] !== 'R';
  } catch {
    return false; // it has just ended
  }
}
