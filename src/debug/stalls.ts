// Measures the stalls of the GUI thread, and finds the stack that each spent most of its time in.
import { channel } from 'node:diagnostics_channel';
import { performance } from 'node:perf_hooks';
import { setInterval } from 'node:timers';
import { eventSources } from '../core/runtime/event-sources.js';
import type { Fiber } from '../core/runtime/fiber.js';
import { jobOf } from '../core/runtime/job.js';
import { currentOwner } from '../core/runtime/running.js';
import { IS_RUNNING, JOBS } from '../engine/hidden.js';
import { openEngines } from '../engine/open-engines.js';
import { isDebugged, ownPauseCount } from '../platform/breakpoints.js';
import { getOrAdd } from '../util/get-or-add.js';
import { formatFrame, type StackFrame, overhead, programFrames } from './frames.js';
import type { ChannelMessages } from './messages.js';
import { startWatchdog } from './watchdog.js';

export type Stall = ChannelMessages['async-gui:stall'];

/** A stall of this length may never end, so it is told of at once. */
const ENDLESS_MS = 2000;
const MAX_FRAMES = 10;

/** The time that a stall has spent in one function. */
interface Share {
  ms: number;
  readonly fiber: Fiber | undefined;
  readonly frames: readonly StackFrame[];
}

const stallChannel = channel('async-gui:stall');

/** Publishes each stall of over `threshold` when it ends. Gives the function to call at the program's exit. */
export function watchStalls(threshold: number, onEndless?: (stall: Stall) => void): () => void {
  const period = Math.min(20, Math.max(2, threshold / 5));
  const shares = new Map<string, Share>();
  /** As they were at the last beat. */
  let last = { time: 0, overhead: 0, pauses: 0 };
  let sampledAt = 0;
  let isTold = false;

  function restart(): void {
    last = {
      time: (sampledAt = performance.now()),
      overhead: overhead.ms,
      pauses: isDebugged() ? ownPauseCount() : 0,
    };
    shares.clear();
    isTold = false;
  }

  const wasPaused = (): boolean => isDebugged() && (ownPauseCount() !== last.pauses || last.pauses % 2 === 1);
  const lengthSoFar = (): number => performance.now() - last.time - (overhead.ms - last.overhead);

  function describe(duration: number): Stall {
    const all = [...shares.values()].sort((a, b) => b.ms - a.ms);
    const isProgram = all.reduce((sum, { ms }) => sum + ms, 0) > threshold / 2;
    const { fiber, frames = [] } = (isProgram && all[0]) || {};
    const stack = frames.slice(0, MAX_FRAMES).map(formatFrame);
    return { time: last.time, duration, job: fiber && jobOf(fiber), stack };
  }

  function beat(): void {
    watchdog.beat(openEngines().some((engine) => engine[IS_RUNNING] || engine[JOBS].size > 0));
    const duration = lengthSoFar();
    // With no sample, the whole process was stopped, or the machine was asleep.
    if (duration > threshold && sampledAt > last.time && !wasPaused())
      stallChannel.publish(describe(duration));
    restart();
  }

  let sampledOverhead = 0;
  function sample(askedAt: number): void {
    const now = performance.now();
    const since = Math.max(sampledAt, askedAt - 2 * period);
    const ms = now - since - (overhead.ms - Math.max(sampledOverhead, last.overhead));
    // It can come late, after the stall that it was asked for.
    if (askedAt < last.time || overhead.isUnderWay) return;
    [sampledAt, sampledOverhead] = [now, overhead.ms];
    const owner = currentOwner();
    // Until run(), what happens outside any job is the program's start.
    const isStart = !owner && shares.size === 0 && !openEngines().some((engine) => engine[IS_RUNNING]);
    if (isStart || wasPaused()) return restart();
    const frames = programFrames();
    const [top] = frames;
    const fiber = owner?.main;
    if (top)
      getOrAdd(shares, `${top.name ?? top.line} ${top.file}`, () => ({ ms: 0, fiber, frames })).ms +=
        Math.max(0, ms);
    if (isTold || lengthSoFar() < Math.max(ENDLESS_MS, threshold)) return;
    const stall = describe(lengthSoFar());
    // A loop that spends most of its time in the library shows its own line only now and then.
    isTold = stall.stack.length > 0;
    if (isTold) onEndless?.(stall);
  }

  const watchdog = startWatchdog(period, threshold, sample);
  restart();
  setInterval(beat, period / 2).unref();
  // A toolkit's own loop polls these, and keeps the window alive.
  eventSources.add(beat);
  return () => {
    beat();
    watchdog.stop();
  };
}
