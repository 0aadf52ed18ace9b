// Measures the stalls of the GUI thread, and finds the stack that each spent most of its time in.
//
// A timer beats on the GUI thread, and a stall is a long gap between two beats. During a gap, the watchdog interrupts
// the thread again and again, and each interrupt takes a sample of the stack. One stack would not do, since it might
// catch a quick function that ran beside the slow one. So each sample credits its time to the function on top, and the
// stall is blamed on the function with the most. The debug mode's own work and pauses at breakpoints are left out.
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

/** A stall of this length may never end, so it is reported without waiting for its end. */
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
  /** The clock, the debug mode's overhead and the count of pauses, as they were at the last beat. */
  let last = { time: 0, overhead: 0, pauses: 0 };
  let sampledAt = 0;
  let sampledOverhead = 0;
  let isReported = false;

  function restart(): void {
    sampledAt = performance.now();
    last = {
      time: sampledAt,
      overhead: overhead.ms,
      pauses: isDebugged() ? ownPauseCount() : 0,
    };
    shares.clear();
    isReported = false;
  }

  const wasPaused = (): boolean => isDebugged() && (ownPauseCount() !== last.pauses || last.pauses % 2 === 1);
  const lengthSoFar = (): number => performance.now() - last.time - (overhead.ms - last.overhead);

  function describe(duration: number): Stall {
    const all = [...shares.values()].sort((a, b) => b.ms - a.ms);
    const isProgram = all.reduce((sum, { ms }) => sum + ms, 0) > threshold / 2;
    const culprit = isProgram ? all[0] : undefined;
    const stack = culprit?.frames.slice(0, MAX_FRAMES).map(formatFrame) ?? [];
    return { time: last.time, duration, job: culprit?.fiber && jobOf(culprit.fiber), stack };
  }

  function beat(): void {
    watchdog.beat(openEngines().some((engine) => engine[IS_RUNNING] || engine[JOBS].size > 0));
    const duration = lengthSoFar();
    // A gap with no sample in it is no stall: the whole process was stopped, or the machine was asleep.
    if (duration > threshold && sampledAt > last.time && !wasPaused())
      stallChannel.publish(describe(duration));
    restart();
  }

  function sample(askedAt: number): void {
    const now = performance.now();
    const since = Math.max(sampledAt, askedAt - 2 * period);
    const ms = now - since - (overhead.ms - Math.max(sampledOverhead, last.overhead));
    // A sample can arrive after the stall that it was asked for, or in the middle of the debug mode's own work.
    if (askedAt < last.time || overhead.isUnderWay) return;
    sampledAt = now;
    sampledOverhead = overhead.ms;
    const owner = currentOwner();
    // Until run(), what happens outside any job is the program's start.
    const isStart = !owner && shares.size === 0 && !openEngines().some((engine) => engine[IS_RUNNING]);
    if (isStart || wasPaused()) return restart();
    const frames = programFrames();
    const [top] = frames;
    const fiber = owner?.main;
    if (top) {
      const share = getOrAdd(shares, `${top.name ?? top.line} ${top.file}`, () => ({ ms: 0, fiber, frames }));
      share.ms += Math.max(0, ms);
    }
    if (isReported || lengthSoFar() < Math.max(ENDLESS_MS, threshold)) return;
    const stall = describe(lengthSoFar());
    // A loop that spends most of its time in the library shows its own line only now and then.
    isReported = stall.stack.length > 0;
    if (isReported) onEndless?.(stall);
  }

  // The first stack sets things up, which must not happen inside an interrupt.
  programFrames();
  const watchdog = startWatchdog(period, threshold, sample);
  restart();
  setInterval(beat, period / 2).unref();
  // Timers stand still inside a toolkit's menu or dialog, but the window is alive there, and its loop polls this.
  eventSources.add(beat);
  return () => {
    beat();
    watchdog.stop();
  };
}
