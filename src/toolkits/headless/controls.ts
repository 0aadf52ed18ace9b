// How a test moves an engine's manual clock and ends its held tasks. HeadlessEngine and the driver both offer these.
import { formatJobTree } from '../../debug/job-tree.js';
import type { Engine } from '../../engine/engine.js';
import { POOLS } from '../../engine/hidden.js';
import { LimitError } from '../../tasks/common/errors.js';
import { type HeldTask, TaskHolder } from '../../tasks/executors/held-tasks.js';
import { InlineExecutor } from '../../tasks/executors/inline-executor.js';
import { type Clock, FRAME_MS } from '../../time/clock.js';
import { RealClock } from '../../time/real-clock.js';
import { checkCount, checkFiniteTime, checkOptions } from '../../util/check.js';
import { InvalidStateError } from '../../util/errors.js';
import { RealWork } from './real-work.js';

/** About half an hour of animation. */
const MAX_STEPS = 100_000;

export function heldTasksOf(engine: Engine): HeldTask[] {
  const { substitute } = engine[POOLS];
  if (substitute instanceof TaskHolder) return [...substitute.held];
  throw new InvalidStateError(
    `heldTasks needs an engine that holds its tasks. Use new ${engine.constructor.name}({ tasks: 'manual' }).`,
  );
}

export function advance(engine: Engine, ms: number): void {
  checkFiniteTime(ms, 'The argument of advance()');
  const clock = manualClockOf(engine, 'advance()');
  const { substitute } = engine[POOLS];
  const inline = substitute instanceof InlineExecutor ? substitute : undefined;
  const end = clock.currentTime + ms;
  inline?.flush();
  do {
    clock.tickTo(Math.min(end, clock.nextStop(FRAME_MS)));
    inline?.flush();
  } while (clock.currentTime < end);
}

export async function advanceAsync(engine: Engine, ms: number): Promise<void> {
  checkFiniteTime(ms, 'The argument of advanceAsync()');
  const clock = manualClockOf(engine, 'advanceAsync()');
  const end = clock.currentTime + ms;
  const work = new RealWork(engine, 'advanceAsync()');
  try {
    await work.finish();
    do {
      // The test may have moved it meanwhile.
      clock.tickTo(Math.max(clock.currentTime, Math.min(end, clock.nextStop(FRAME_MS))));
      await work.finish();
    } while (clock.currentTime < end);
  } finally {
    work.stop();
  }
}

export async function runUntilIdle(engine: Engine, options: { maxSteps?: number }): Promise<void> {
  checkOptions('runUntilIdle()', options, { maxSteps: checkCount });
  const { maxSteps = MAX_STEPS } = options;
  const clock = manualClockOf(engine, 'runUntilIdle()');
  const work = new RealWork(engine, 'runUntilIdle()');
  try {
    for (let steps = 0; ; steps++) {
      await work.finish();
      const next = clock.nextStop(FRAME_MS);
      if (next === Infinity || engine.closed) return;
      if (steps === maxSteps) {
        throw new LimitError(
          `runUntilIdle() has moved the clock ${steps} times, and something still waits for it. ` +
            `If a job never ends, as with a spinner, use advanceAsync(ms). Otherwise, raise maxSteps.\n${formatJobTree(engine)}`,
        );
      }
      clock.tickTo(next);
    }
  } finally {
    work.stop();
  }
}

/** Whether a job waits for a manual clock, which only the test can move. */
export function waitsForTheTest({ clock }: Engine): boolean {
  return !(clock instanceof RealClock) && clock.nextStop(FRAME_MS) < Infinity;
}

function manualClockOf(engine: Engine, user: string): Clock {
  if (!(engine.clock instanceof RealClock)) return engine.clock;
  throw new InvalidStateError(
    `${user} needs a manual clock. Use new ${engine.constructor.name}({ clock: 'manual' }).`,
  );
}
