import { InvalidArgumentError } from '../../util/errors.js';
import { forgo } from '../runtime/children.js';
import { Cancelled } from '../runtime/errors.js';
import { type Job, type JobBody, jobOf, type JobResult } from '../runtime/job.js';
import type { Operation } from '../runtime/operation.js';
import { openScope, type Scope, type Verdict } from '../runtime/scope.js';
import { IRREVOCABLE } from '../runtime/taken.js';

/** One job for each of these bodies. */
type Jobs<Bodies> = { -readonly [K in keyof Bodies]: Job<JobResult<Bodies[K]>> };

/** Runs the bodies side by side in one scope. With `racing`, the first to finish cancels the rest. */
function together<T>(
  name: string,
  bodies: readonly JobBody[],
  racing: boolean,
  conclude: (scope: Scope) => Verdict,
): Operation<T> {
  refuseLoneArray(name, bodies);
  const startAll = (scope: Scope): void => {
    for (const body of bodies) scope.add(body, (child) => racing && child.finished && scope.close());
  };
  return openScope(name, startAll, { racing, conclude, forgo: (environment) => forgo(bodies, environment) });
}

function allJobs({ children }: Scope): Verdict {
  return { value: children.map(jobOf), children };
}

/**
 * Picks the winner of a race. Several children can finish in one turn. Then one that has taken or put something wins,
 * and above all one whose effect cannot be undone.
 */
function winnerOf({ children, finished }: Scope): Verdict {
  const winner =
    finished.find((child) => child.giveBack === IRREVOCABLE) ??
    finished.find((child) => child.giveBack) ??
    finished[0];
  if (winner) return { value: winner.outcome, children: [winner] };
  throw new Cancelled('Everything in the race was cancelled.', children.find((child) => child.abort)?.abort);
}

/** Throws for `race([a, b])`, which would be one child that waits for both. */
function refuseLoneArray(name: string, bodies: readonly unknown[]): void {
  if (bodies.length !== 1 || !Array.isArray(bodies[0])) return;
  throw new InvalidArgumentError(`${name}() takes its operations one by one. Write ${name}(...operations).`);
}

/**
 * Runs operations side by side until each has finished or been cancelled, and gives their jobs in order.
 * If one fails, the rest are cancelled and its error is thrown.
 */
export function waitAll<const Bodies extends readonly JobBody[]>(...bodies: Bodies): Operation<Jobs<Bodies>> {
  return together('waitAll', bodies, false, allJobs);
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
  return together('waitAny', bodies, true, allJobs);
}

/** Like `waitAny`, but gives the winner's value. If all are cancelled, it throws `Cancelled`. */
export function race<const Bodies extends readonly JobBody[]>(
  ...bodies: Bodies
): Operation<JobResult<Bodies[number]>> {
  if (bodies.length === 0)
    throw new InvalidArgumentError('race() needs at least one operation, or nothing could win.');
  return together('race', bodies, true, winnerOf);
}
