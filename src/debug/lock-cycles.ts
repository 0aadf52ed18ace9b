// Jobs that wait for each other's locks, or for their own.
import { setImmediate } from 'node:timers';
import type { Wait } from '../core/runtime/action.js';
import { CHILDREN, nameOf } from '../core/runtime/describe.js';
import type { Fiber } from '../core/runtime/fiber.js';
import { Job } from '../core/runtime/job.js';
import { awaitedFor } from '../core/runtime/promise-owners.js';
import { running } from '../core/runtime/running.js';
import { holders, Lock } from '../core/sync/locks.js';
import { warn } from '../util/warn.js';
import { asOverhead } from './frames.js';
import { placeOfWait } from './wait-places.js';

/** Longer chains of waits are not followed. */
const MAX_DEPTH = 500;

/** The locks that jobs have asked for, and that may still be held. */
const wanted = new Set<Lock>();
const reported = new WeakSet<Wait>();
let isPlanned = false;

/** Any wait can close a cycle. The look comes later, since most locks are passed on at once. */
export function noteWait({ target }: Wait): void {
  if (target instanceof Lock && target.locked) wanted.add(target);
  if (isPlanned || wanted.size === 0 || !running.fiber) return;
  isPlanned = true;
  setImmediate(() => asOverhead(findCycles));
}

function findCycles(): void {
  isPlanned = false;
  for (const lock of wanted) {
    const holder = holders.get(lock);
    if (!holder || holder.ended) wanted.delete(lock);
    else report(cycleFrom(holder, [], new Set()));
  }
}

/** A cycle that keeps this fiber from ever going on. `free` has those that are known to be in none. */
function cycleFrom(fiber: Fiber, path: Fiber[], free: Set<Fiber>): Fiber[] | undefined {
  if (path.includes(fiber)) return path.slice(path.indexOf(fiber));
  if (free.has(fiber) || path.length > MAX_DEPTH) return undefined;
  const { all, any } = blockersOf(fiber);
  const follow = (blocker: Fiber): Fiber[] | undefined => cycleFrom(blocker, [...path, fiber], free);
  const cycles = any.map(follow);
  const cycle = cycles.includes(undefined)
    ? undefined
    : (all.map(follow).find(Boolean) ?? (all.length > 0 ? undefined : cycles[0]));
  if (!cycle) free.add(fiber);
  return cycle;
}

/** The fiber goes on when `all` of the first have, or when `any` of the second ends, as a time limit does. */
function blockersOf(fiber: Fiber): { all: Fiber[]; any: Fiber[] } {
  const { wait, children } = fiber;
  const jobs = [...children].filter((child) => !child.isScope);
  const rivals = fiber.isRace ? jobs : [];
  if (wait === CHILDREN) return { all: fiber.isRace ? [] : jobs, any: rivals };
  const target = awaitedFor(wait?.target)[0]?.target ?? wait?.target;
  const blocker = target instanceof Job ? target.fiber : (holders.get(target as object) ?? fiber.block);
  return blocker && wait ? { all: [blocker], any: rivals } : { all: [], any: [] };
}

/** Whether a race above the cycle has a child outside it, whose end would cancel a part of it. */
function hasRival(cycle: Fiber[]): boolean {
  const stuck = new Set(cycle);
  for (const { parent } of stuck) if (parent) stuck.add(parent);
  const isStuck = (fiber: Fiber): boolean => cycleFrom(fiber, [], new Set()) !== undefined;
  return [...stuck].some(
    ({ isRace, children }) => isRace && [...children].some((child) => !stuck.has(child) && !isStuck(child)),
  );
}

function report(cycle: Fiber[] = []): void {
  const waiters = cycle.filter(({ wait }) => wait?.target instanceof Lock);
  if (waiters.every(({ wait }) => reported.has(wait!)) || hasRival(cycle)) return;
  const holderOf = ({ wait }: Fiber): Fiber => holders.get(wait!.target as Lock)!.main;
  const lines = waiters.map((waiter) => {
    reported.add(waiter.wait!);
    const [job, holder, place] = [waiter.main, holderOf(waiter), placeOfWait(waiter)];
    const held = holder === job ? 'it holds itself' : `${fullNameOf(holder)} holds`;
    return `    ${fullNameOf(job)} waits${place ? ` at ${place}` : ''} for a lock that ${held}`;
  });
  const message =
    waiters.length === 1
      ? `Deadlock: the job ${nameOf(holderOf(waiters[0]!))} holds a lock, and waits for that lock. A Lock is not re-entrant.`
      : `Deadlock: ${waiters.length} jobs wait for each other's locks, in a cycle. Acquire the locks in the same order everywhere.`;
  warn('ASYNC_GUI_DEADLOCK', message, lines.join('\n'));
}

/** A child is often named after an operation, which says little without its handler. */
function fullNameOf(job: Fiber): string {
  let root = job;
  while (root.parent) root = root.parent;
  return root === job ? nameOf(job) : `${nameOf(job)} (in ${nameOf(root)})`;
}
