import { performance } from 'node:perf_hooks';
import { running } from '../core/running.js';

/** Where a task was made. V8 formats the stack only if it is read. */
export interface CallSite {
  readonly stack?: string;
}

// A capture costs more than a small task does. So when a job makes tasks of one function in a burst, those after
// the first few share a site.
const BURST = 16;
const BURST_GAP_MS = 1;
const HEADING = '\n    --- the task was started here ---\n';
const LIBRARY = import.meta.url.replace(/(.*\/dist\/).*/, '$1');

type Fn = { readonly name: string };

/** The sites of the tasks that one job has just made. */
class Burst {
  /** The function of the last task that shared a site, and that site. */
  fn: Fn | undefined;
  site: CallSite = {};
  turn = -1;
  #time = 0;
  /** By the function's name, since each pass of a loop may make a new closure. */
  readonly #sites = new Map<string, { readonly site: CallSite; readonly count: number }>();

  /** The site to share, if there is one. */
  find(fn: Fn): CallSite | undefined {
    if (this.turn !== running.turns) {
      const now = performance.now();
      if (now - this.#time > BURST_GAP_MS) this.#sites.clear();
      this.#time = now;
      this.turn = running.turns;
      this.fn = undefined;
    }
    const known = this.#sites.get(fn.name);
    if (!known || known.count < BURST) return undefined;
    this.fn = fn;
    return (this.site = known.site);
  }

  add({ name }: Fn, site: CallSite): CallSite {
    this.#sites.set(name, { site, count: (this.#sites.get(name)?.count ?? 0) + 1 });
    return site;
  }
}

const bursts = new WeakMap<object, Burst>();

export function captureSite(fn: Fn): CallSite {
  const maker = running.fiber ?? bursts;
  let burst = bursts.get(maker);
  if (!burst) bursts.set(maker, (burst = new Burst()));
  if (burst.fn === fn && burst.turn === running.turns) return burst.site;
  return burst.find(fn) ?? burst.add(fn, new Error());
}

/** Continues the error's stack with the program's frames at `site`. */
export function appendSite(error: Error, site: CallSite): Error {
  const frames = (site.stack ?? '')
    .split('\n')
    .slice(1)
    .filter((frame) => !frame.includes(LIBRARY) && !/[( ]node:|<anonymous>\)$/.test(frame));
  if (frames.length > 0 && typeof error.stack === 'string') {
    const addition = HEADING + frames.join('\n');
    if (!error.stack.endsWith(addition)) Reflect.set(error, 'stack', error.stack + addition);
  }
  return error;
}
