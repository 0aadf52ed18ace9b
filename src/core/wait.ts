import { Cancelled, InvalidArgumentError } from './errors.js';
import type { Job, JobBody, JobResult } from './job.js';
import { scope } from './nursery.js';
import type { Operation } from './operation.js';
import { forgo } from './spawn.js';

/** One job for each of these bodies. */
type Jobs<Bodies> = { -readonly [K in keyof Bodies]: Job<JobResult<Bodies[K]>> };

/** `onFinished` gets the children that finish, and returns true to cancel the rest. */
function together(
  bodies: readonly JobBody[],
  jobs: Job[],
  onFinished: (job: Job) => boolean,
): Operation<unknown> {
  return scope(
    (nursery) => {
      for (const body of bodies)
        jobs.push(nursery.add(body, (job) => job.finished && onFinished(job) && nursery.close()));
      return jobs;
    },
    { forgo: (environment) => forgo(bodies, environment) },
  );
}

/** `race([a, b])` would be one child that waits for both. */
function refuseLoneArray(name: string, bodies: readonly unknown[]): void {
  if (bodies.length !== 1 || !Array.isArray(bodies[0])) return;
  throw new InvalidArgumentError(`${name}() takes its operations one by one. Write ${name}(...operations).`);
}

function giving(bodies: readonly JobBody[], stopAtFirst: boolean): Operation<Job[]> {
  return {
    *[Symbol.iterator]() {
      const jobs: Job[] = [];
      yield* together(bodies, jobs, () => stopAtFirst);
      return jobs;
    },
  };
}

/**
 * Runs operations side by side until each has finished or been cancelled, and gives their jobs in order.
 * If one fails, the rest are cancelled and its error is thrown.
 */
export function waitAll<const Bodies extends readonly JobBody[]>(...bodies: Bodies): Operation<Jobs<Bodies>> {
  refuseLoneArray('waitAll', bodies);
  return giving(bodies, false) as Operation<unknown> as Operation<Jobs<Bodies>>;
}

/**
 * Runs operations side by side until one finishes or all are cancelled. It cancels the rest, and gives the jobs
 * in order. If one finishes at once, those after it never start.
 *
 * ```ts
 * const [cancel, work] = yield* waitAny(event(cancelButton, 'clicked'), new Task(compress, path), sleep(5000));
 * if (work.finished) show(work.result);
 * ```
 */
export function waitAny<const Bodies extends readonly JobBody[]>(...bodies: Bodies): Operation<Jobs<Bodies>> {
  refuseLoneArray('waitAny', bodies);
  return giving(bodies, true) as Operation<unknown> as Operation<Jobs<Bodies>>;
}

/** Like `waitAny`, but gives the winner's value. If all are cancelled, it throws `Cancelled`. */
export function race<const Bodies extends readonly JobBody[]>(
  ...bodies: Bodies
): Operation<JobResult<Bodies[number]>> {
  refuseLoneArray('race', bodies);
  if (bodies.length === 0)
    throw new InvalidArgumentError('race() needs at least one operation, or nothing could win.');
  return {
    *[Symbol.iterator]() {
      let winner: Job | undefined;
      yield* together(bodies, [], (job) => Boolean((winner ??= job)));
      if (!winner) throw new Cancelled('Everything in the race was cancelled.');
      return winner.result as JobResult<Bodies[number]>;
    },
  };
}
