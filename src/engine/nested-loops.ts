import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers';
import { pollEventSources } from '../core/runtime/event-sources.js';
import { outsideJobs, running } from '../core/runtime/running.js';

/** Longer than an ordinary call of `updateGui()`. */
const BLOCKED_MS = 12;

/** The time of the first call since Node's loop last turned. */
let since: number | undefined;

/**
 * For an adapter: call it every few milliseconds from a timer of the toolkit's own. While a menu or a modal dialog
 * keeps Node's loop from turning, it gives jobs their sleeps, frames and results. Otherwise it does nothing.
 */
export function runJobsIfBlocked(): void {
  const now = performance.now();
  if (since === undefined) {
    since = now;
    setImmediate(() => (since = undefined));
  } else if (now - since > BLOCKED_MS) outsideJobs(() => running.apart(pollEventSources));
}
