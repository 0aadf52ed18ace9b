// Whether more workers would get more done. They would if the tasks leave a core unused.
//
// The obvious sign is that the workers are asleep. But a task also sleeps while its library computes in threads of its
// own, or in another program, and more workers then only cost memory. So this goes by CPU time, whoever uses it.
import { availableParallelism } from 'node:os';
import { type CpuTimes, isAsleep, readCpuTimes } from './cpu-times.js';
import type { PoolWorker } from './pool-worker.js';

/** A share of the cores that is too small to count as unused. A task that uses less of one core counts as only waiting. */
const NEGLIGIBLE = 0.1;
/** How long each core has to have been unused beyond that. It outweighs the steps in which systems count CPU time. */
const EVIDENCE_MS = 25;
/** Unless the workers spend this share of their time in tasks, they are waiting for the GUI thread, and so would others. */
const OCCUPIED = 0.8;
/** The pool grows in leaps, because the starts of workers fill the cores, and nothing can be measured meanwhile. */
const MAX_LEAP = 4;

interface Reading extends CpuTimes {
  readonly time: number;
  /** The time that the workers have spent in tasks. */
  readonly worked: number;
}

export class SpareCores {
  /** The reading since which there has been room, and the workers that were busy then. */
  #since: Reading | undefined;
  #busy: readonly PoolWorker[] = [];
  #looks = 0;
  #foundAsleep = 0;

  forget(): void {
    this.#since = undefined;
    this.#looks = this.#foundAsleep = 0;
  }

  /** Takes a reading, and says how many more workers the unused cores could carry. Each that is `loading` needs one. */
  measure(busy: readonly PoolWorker[], loading: number, time: number): number {
    const worked = busy.reduce((sum, worker) => sum + worker.worked + time - worker.heardAt, 0);
    const now = { ...readCpuTimes(busy), time, worked };
    const isSame = busy.length === this.#busy.length && busy.every((worker, at) => worker === this.#busy[at]);
    const more = this.#since && isSame ? this.#judge(this.#since, now, loading) : 0;
    if (more === undefined) return 0;
    this.forget();
    this.#since = now;
    this.#busy = busy;
    return more;
  }

  /** Gives nothing if there seems to be room, but it is too early to be sure. */
  #judge(since: Reading, now: Reading, loading: number): number | undefined {
    const cores = availableParallelism();
    const count = this.#busy.length;
    const elapsed = now.time - since.time;
    const rateOf = (key: keyof Reading): number => (now[key] - since[key]) / elapsed;
    const used = Math.max(0, rateOf('used'));
    this.#looks += count;
    this.#foundAsleep += this.#busy.filter(isAsleep).length;
    const asleep = this.#foundAsleep / this.#looks;
    // What other programs use is not spare, unless the tasks need next to none of it.
    const onlyWait = used < NEGLIGIBLE * count && asleep > 0.5;
    const spare = Math.min(cores - used, onlyWait ? Infinity : rateOf('idle')) - loading;
    const margin = spare / cores - NEGLIGIBLE;
    if (elapsed < EVIDENCE_MS) return undefined;
    if (margin <= 0 || rateOf('worked') < OCCUPIED * count) return 0;
    // Workers that never sleep lack a core themselves, whatever the figures say.
    if (margin * elapsed < EVIDENCE_MS || asleep === 0) return undefined;
    return Math.max(1, Math.min(MAX_LEAP * count, Math.round((count * spare) / used)));
  }
}
