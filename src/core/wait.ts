import { Cancelled, InvalidArgumentError } from './errors.js';
import type { Job, JobBody, JobResult } from './job.js';
import { type Nursery, scope, type Verdict } from './nursery.js';
import type { Operation } from './operation.js';
import { forgo } from './spawn.js';
import { IRREVOCABLE } from './taken.js';

/** One job for each of these bodies. */
type Jobs<Bodies> = { -readonly [K in keyof Bodies]: Job<JobResult<Bodies[K]>> };

/** With `racing`, the first to finish cancels the rest. */
function together<T>(
  bodies: readonly JobBody[],
  racing: boolean,
  conclude: (nursery: Nursery) => Verdict,
): Operation<T> {
  const startAll = (nursery: Nursery): void => {
    for (const body of bodies) nursery.add(body, (job) => racing && job.finished && nursery.close());
  };
  return scope(startAll, { racing, conclude, forgo: (environment) => forgo(bodies, environment) });
}

function allJobs({ jobs }: Nursery): Verdict {
  return { value: jobs, jobs };
}

/** Several can finish in one turn. Then one whose wait has had an effect wins, above all one that cannot be undone. */
function winnerOf({ jobs, finished }: Nursery): Verdict {
  const winner =
    finished.find(({ fiber }) => fiber.giveBack === IRREVOCABLE) ??
    finished.find(({ fiber }) => fiber.giveBack) ??
    finished[0];
  if (winner) return { value: winner.fiber.outcome, jobs: [winner] };
  throw new Cancelled(
    'Everything in the race was cancelled.',
    jobs.find(({ fiber }) => fiber.abort)?.fiber.abort,
  );
}

/** `race([a, b])` would be one child that waits for both. */
function refuseLoneArray(name: string, bodies: readonly unknown[]): void {
  if (bodies.length !== 1 || !Array.isArray(bodies[0])) return;
  throw new InvalidArgumentError(`${name}() takes its operations one by one. Write ${name}(...operations).`);
}

/**
 * Runs operations side by side until each has finished or been cancelled, and gives their jobs in order.
 * If one fails, the rest are cancelled and its error is thrown.
 */
export function waitAll<const Bodies extends readonly JobBody[]>(...bodies: Bodies): Operation<Jobs<Bodies>> {
  refuseLoneArray('waitAll', bodies);
  return together(bodies, false, allJobs);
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
  return together(bodies, true, allJobs);
}

/** Like `waitAny`, but gives the winner's value. If all are cancelled, it throws `Cancelled`. */
export function race<const Bodies extends readonly JobBody[]>(
  ...bodies: Bodies
): Operation<JobResult<Bodies[number]>> {
  refuseLoneArray('race', bodies);
  if (bodies.length === 0)
    throw new InvalidArgumentError('race() needs at least one operation, or nothing could win.');
  return together(bodies, true, winnerOf);
}
