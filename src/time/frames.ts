import { running } from '../core/runtime/running.js';
import type { StreamSink } from '../core/streams/stream-sink.js';
import { Stream } from '../core/streams/stream.js';
import { checkFiniteTime, checkOptions, checkPeriod } from '../util/check.js';
import { type Clock, type ClockEvent, nextBeat } from './clock.js';
import { currentClock } from './real-clock.js';

/** One value of `frames()`. Times are milliseconds. */
export interface Frame {
  /** The time since the last value. */
  readonly dt: number;
  /** The time since the first read. */
  readonly elapsed: number;
  /** `elapsed` divided by `base`. It goes on past 1. */
  readonly ratio: number;
}

/**
 * An endless stream of frames, or of one frame in each `step`. A frame is made only for a reader that waits, so
 * a slow one gets a longer `dt` and no backlog. `base` is 1,000 by default.
 *
 * ```ts
 * yield* frames().forEach(({ dt }) => (ball.x += speed * dt));
 * ```
 */
export function frames(options: { step?: number; base?: number } = {}): Stream<Frame> {
  checkOptions('frames()', options, { step: checkFiniteTime, base: checkPeriod });
  const { step = 0, base = 1000 } = options;
  return paced(step, (sink, dt, elapsed) => sink.push({ dt, elapsed, ratio: elapsed / base }));
}

/** A stream whose time begins at its first read, on the clock of the job that reads it. */
export function paced<T>(
  step: number,
  onFrame: (sink: StreamSink<T>, dt: number, elapsed: number) => void,
  onFirstRead?: (sink: StreamSink<T>) => void,
): Stream<T> {
  const maker = running.fiber;
  return new Stream((sink) => {
    let clock: Clock | undefined;
    let pending: ClockEvent | undefined;
    let [began, last, beat] = [0, 0, 0];
    const emit = (): void => {
      const now = clock!.currentTime;
      const dt = now - last;
      pending = undefined;
      last = now;
      beat = nextBeat(beat, step, now);
      try {
        onFrame(sink, dt, now - began);
      } catch (error) {
        sink.fail(error);
      }
    };
    sink.onWanted = () => {
      if (!clock) {
        clock = currentClock(running.fiber ?? maker);
        began = last = clock.currentTime;
        beat = began + step;
        if (onFirstRead) return onFirstRead(sink);
      }
      pending ??= clock.schedule(emit, Math.max(0, beat - clock.currentTime));
    };
    return () => pending?.cancel();
  });
}
