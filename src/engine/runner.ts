import { Fiber } from '../core/fiber.js';
import { type Job, jobOf } from '../core/job.js';
import { claim } from '../core/job-body.js';
import { type Operation, waitOn } from '../core/operation.js';
import type { Engine } from './engine.js';
import { ENVIRONMENT, TRACK } from './hidden.js';

/**
 * Runs one generator as a job of an engine. To wrap every handler, override `engine.createRunner()` and give
 * a runner a generator of your own.
 */
export class Runner<T = unknown> {
  /** The engine whose clock and pools the job uses. */
  readonly engine: Engine;
  /** The job. It is `created` until `run()`. */
  readonly job: Job<T>;

  constructor(engine: Engine, gen: Operation<T>) {
    this.engine = engine;
    this.job = jobOf(claim(gen) ?? new Fiber(waitOn(gen))) as Job<T>;
    engine[TRACK](this.job);
  }

  /** Starts the job inside this call, and gives it. It does not wait for the end. */
  run(): Job<T> {
    return this.job.startIn(this.engine[ENVIRONMENT]);
  }
}
