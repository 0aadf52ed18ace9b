// Where a task was made, so that the stack of its error can go on from the worker's frames to the program's.
//
// Recording a stack costs more than a small task does. So when a job makes many tasks of one function in a burst,
// only the first few record one, and the others share the last of those. A burst is a run of turns of one job with
// hardly any time between them. Nothing is formatted unless a task fails.
import { performance } from 'node:perf_hooks';
import { running } from '../../core/runtime/running.js';
import * as stacks from '../../platform/stack-traces.js';
import { getOrAdd } from '../../util/get-or-add.js';

/** How many tasks of one function record a stack of their own in a burst. */
const BURST = 16;
const BURST_GAP_MS = 1;
const HEADING = '\n    --- the task was started here ---';

type Fn = { readonly name: string };

/** The tasks that one job has just made. */
interface Burst {
  /** By the function's name, since each pass of a loop may make a new closure. */
  readonly sites: Map<string, { readonly site: stacks.Trace; readonly count: number }>;
  turn: number;
  time: number;
}

const formatted = new WeakMap<stacks.Trace, string>();
const bursts = new WeakMap<object, Burst>();
/** Stands for the maker of the tasks that are made outside any job. */
const NO_JOB = {};
/** The last task that shared a site. The next one most likely has the same function, and can skip the look-ups. */
const last = { fn: undefined as Fn | undefined, turn: -1, site: {} as stacks.Trace };

export function captureSite(fn: Fn): stacks.Trace {
  if (last.fn === fn && last.turn === running.turns) return last.site;
  const { sites } = currentBurst();
  const known = sites.get(fn.name);
  if (known && known.count >= BURST) {
    last.fn = fn;
    last.turn = running.turns;
    last.site = known.site;
    return known.site;
  }
  const site = stacks.captureTrace();
  sites.set(fn.name, { site, count: (known?.count ?? 0) + 1 });
  return site;
}

function currentBurst(): Burst {
  const burst = getOrAdd(bursts, running.fiber ?? NO_JOB, () => ({ sites: new Map(), turn: -1, time: 0 }));
  if (burst.turn === running.turns) return burst;
  const now = performance.now();
  if (now - burst.time > BURST_GAP_MS) burst.sites.clear();
  burst.time = now;
  burst.turn = running.turns;
  // Only jobs count turns. Without this, tasks that are made outside any job could stay in one burst for ever.
  if (!running.fiber) void Promise.resolve().then(() => running.turns++);
  return burst;
}

/** Continues the error's stack with the program's frames at `site`. */
export function appendSite(error: Error, site: stacks.Trace): Error {
  const lines = getOrAdd(formatted, site, () => {
    const frames = stacks.callSitesOf(site).filter(stacks.isProgramSite);
    return frames.length > 0 ? HEADING + stacks.formatCallSites(frames) : '';
  });
  stacks.appendToStack(error, lines);
  return error;
}
