import { running } from '../core/running.js';

/** Where a task was made. V8 formats the stack only if it is read. */
export interface CallSite {
  readonly stack?: string;
}

// A capture costs more than a small task does, so after this many in one go a job's tasks share the last.
const BURST = 16;
const HEADING = '\n    --- the task was started here ---\n';
const LIBRARY = new URL('..', import.meta.url).href;

let last: CallSite = {};
let lastFiber: unknown;
let captured = 0;

function endBurst(): void {
  last = {};
  lastFiber = undefined;
  captured = 0;
}

export function captureSite(): CallSite {
  if (captured >= BURST && running.fiber === lastFiber) return last;
  if (captured === 0) queueMicrotask(endBurst);
  captured = running.fiber === lastFiber ? captured + 1 : 1;
  lastFiber = running.fiber;
  return (last = new Error());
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
