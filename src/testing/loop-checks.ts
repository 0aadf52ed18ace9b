// While a toolkit is in a loop of its own, Node's stands still, and jobs must go on all the same.
import assert from 'node:assert/strict';
import { performance } from 'node:perf_hooks';
import { compileFunction } from 'node:vm';
import { defer } from '../core/operations/defer.js';
import { action } from '../core/runtime/action.js';
import type { Steps } from '../core/runtime/operation.js';
import { ProcessTask, Task } from '../tasks/task.js';
import { frames } from '../time/frames.js';
import { sleep } from '../time/sleep.js';
import { moveOnAfter } from '../time/time-limits.js';
import { confirmDialog } from '../widgets/dialogs/questions.js';
import type { Bench, CheckDefinition } from './harness.js';

const WATCH_MS = 50;

/** A function that no task has run, since it uses a global. It is in no module, so it needs no promise even in Jest. */
function newDouble(): (value: number) => number {
  return compileFunction('this.progress(value); return Math.imul(2, value);', ['value']) as (
    value: number,
  ) => number;
}

/** Runs a loop of the toolkit's own until another job, which is started just before it, has run `body`. */
function loopDuring({ engine, harness, timeout }: Bench, body: () => Steps<void>): void {
  const loop = harness.createLoop(engine);
  const job = engine.start(body);
  const deadline = performance.now() + timeout;
  const watch = (): void => {
    if (job.state === 'started' && performance.now() < deadline) harness.setTimer(engine, WATCH_MS, watch);
    else loop.exit();
  };
  harness.setTimer(engine, WATCH_MS, watch);
  loop.run();
  assert.equal(
    job.state,
    'finished',
    "A job must go on in the toolkit's loop. Call runJobsIfBlocked() from a timer of the toolkit's.",
  );
}

/** What a job may have waited for last, when it opens a loop. Each leaves another part of the library on the stack. */
const WAITS: Record<string, (bench: Bench) => unknown> = {
  'a sleep': () => sleep(1),
  "a thread's result": () => new Task(newDouble(), 0),
  "a process's result": () => new ProcessTask(newDouble(), 0),
  "the toolkit's timer": ({ engine, harness }) => action((resolve) => harness.setTimer(engine, 1, resolve)),
};

function* useEverything(): Steps<void> {
  yield* sleep(1);
  const stream = frames();
  for (let i = 0; i < 3; i++) yield* stream.next();
  for (const Kind of [Task, ProcessTask]) {
    const seen: unknown[] = [];
    seen.push(yield* new Kind(newDouble(), 21).with({ onProgress: (value) => seen.push(value) }));
    assert.deepEqual(seen, [21, 42]);
  }
}

const needs = ['createLoop', 'setTimer'] as const;

export const loopChecks: CheckDefinition[] = [
  ...Object.entries(WAITS).map(([what, wait]): CheckDefinition => ({
    name: `jobs get sleeps, frames, progress and results in a loop that is opened after ${what}`,
    needs,
    async run(bench) {
      const job = bench.engine.start(function* () {
        yield wait(bench);
        loopDuring(bench, useEverything);
      });
      await bench.within('the job ends', job);
    },
  })),
  {
    name: 'a job can open a loop inside the loop of another',
    needs,
    async run(bench) {
      const { engine, within } = bench;
      const job = engine.start(function* () {
        yield* sleep(1);
        loopDuring(bench, function* () {
          yield* sleep(1);
          loopDuring(bench, function* () {
            yield* sleep(1);
          });
        });
      });
      await within('the job ends', job);
    },
  },
  {
    name: 'the job that opened a loop is cancelled only when the loop returns',
    needs,
    async run(bench) {
      const order: string[] = [];
      const job = bench.engine.start(function* () {
        yield* defer(() => void order.push('cleaned up'));
        yield* sleep(1);
        loopDuring(bench, function* () {
          yield* sleep(1);
          job.cancel();
          yield* sleep(1);
          order.push('cancelled');
        });
        order.push('returned');
        yield* sleep(0);
        order.push('went on');
      });
      await bench.within('the job ends', bench.engine.idle());
      assert.deepEqual(order, ['cancelled', 'returned', 'cleaned up']);
    },
  },
  {
    name: "a time limit ends the wait for one of the library's dialogs in a loop",
    needs: [...needs, 'answerDialog'],
    hooks: ['showDialog'],
    async run(bench) {
      const job = bench.engine.start(function* () {
        yield* sleep(1);
        loopDuring(bench, function* () {
          for (const text of ['First?', 'Second?']) yield* moveOnAfter(100, () => confirmDialog(text));
        });
      });
      await bench.within('the job ends', job);
    },
  },
];
