import { performance } from 'node:perf_hooks';
import { running } from '../../core/runtime/running.js';
import { toPath } from '../../platform/source-site.js';
import { libraryUrl } from '../common/program.js';

/** Where a task was made. V8 formats the stack only if it is read. */
export interface CallSite {
  readonly stack?: string;
}

// A capture costs more than a small task does. So when a job makes tasks of one function in a burst, those after
// the first few share a site.
const BURST = 16;
const BURST_GAP_MS = 1;
const HEADING = '\n    --- the task was started here ---\n';
const LIBRARY = libraryUrl.replace(/(.*\/dist\/).*/, '$1');
/** As frames have it where source maps are on. */
const LIBRARY_PATH = toPath(LIBRARY);

type Fn = { readonly name: string };

/** The tasks that one job has just made. */
interface Burst {
  /** By the function's name, since each pass of a loop may make a new closure. */
  readonly sites: Map<string, { readonly site: CallSite; readonly count: number }>;
  turn: number;
  time: number;
}

const programFrames = new WeakMap<CallSite, string>();
const bursts = new WeakMap<object, Burst>();
/** The last task that shared a site. The next is most likely the same. */
const last = { fn: undefined as Fn | undefined, turn: -1, site: {} as CallSite };

export function captureSite(fn: Fn): CallSite {
  if (last.fn === fn && last.turn === running.turns) return last.site;
  const { sites } = currentBurst();
  const known = sites.get(fn.name);
  if (known && known.count >= BURST) {
    last.fn = fn;
    last.turn = running.turns;
    return (last.site = known.site);
  }
  const site = new Error();
  sites.set(fn.name, { site, count: (known?.count ?? 0) + 1 });
  return site;
}

function currentBurst(): Burst {
  const maker = running.fiber ?? bursts;
  let burst = bursts.get(maker);
  if (!burst) bursts.set(maker, (burst = { sites: new Map(), turn: -1, time: 0 }));
  if (burst.turn === running.turns) return burst;
  const now = performance.now();
  if (now - burst.time > BURST_GAP_MS) burst.sites.clear();
  burst.time = now;
  burst.turn = running.turns;
  // Outside a job, nothing else might end this turn.
  if (!running.fiber) void Promise.resolve().then(() => running.turns++);
  return burst;
}

/** Continues the error's stack with the program's frames at `site`. */
export function appendSite(error: Error, site: CallSite): Error {
  let frames = programFrames.get(site);
  if (frames === undefined) programFrames.set(site, (frames = programFramesOf(site)));
  const { stack } = error;
  if (frames && typeof stack === 'string' && !stack.endsWith(frames))
    Reflect.set(error, 'stack', stack + frames);
  return error;
}

function programFramesOf({ stack = '' }: CallSite): string {
  const frames = stack
    .split('\n')
    .slice(1)
    .filter(
      (frame) =>
        !frame.includes(LIBRARY) && !frame.includes(LIBRARY_PATH) && !/[( ]node:|<anonymous>\)$/.test(frame),
    );
  return frames.length > 0 ? HEADING + frames.join('\n') : '';
}
