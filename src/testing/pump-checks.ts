import assert from 'node:assert/strict';
import { performance } from 'node:perf_hooks';
import { clearTimeout, setTimeout as startTimer } from 'node:timers';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import { action } from '../core/runtime/action.js';
import { Task } from '../tasks/task.js';
import { sleep } from '../time/sleep.js';
import type { Bench, CheckDefinition } from './harness.js';

/** Long enough for an engine to have handled all that it had, and gone to sleep. */
export const SETTLE_MS = 60;
/** A flood stops by itself after this long, so that an engine that cannot leave it fails and does not hang. */
const FLOOD_MS = 2000;

function toolkitTimer({ engine, harness }: Bench, ms: number): Promise<void> {
  return new Promise((resolve) => harness.setTimer(engine, ms, resolve));
}

export const pumpChecks: CheckDefinition[] = [
  {
    name: 'a task runs off the GUI thread, and its handler on it',
    needs: [],
    async run({ engine, within }) {
      void engine.run();
      const job = engine.start(function* () {
        return [yield* new Task(() => process.getBuiltinModule('node:worker_threads').threadId), threadId];
      });
      const [task, handler] = await within('the task gives its result', job);
      assert.notEqual(task, handler);
    },
  },
  {
    name: 'quit() cancels the jobs and ends run()',
    needs: [],
    async run({ engine, within }) {
      const running = engine.run();
      const job = engine.start(sleep(Infinity));
      engine.quit();
      await within('run() resolves', running);
      assert.equal(job.state, 'cancelled');
    },
  },
  {
    name: 'updateGui() does not wait for events',
    needs: ['setTimer'],
    async run({ engine, harness }) {
      let fired = false;
      harness.setTimer(engine, FLOOD_MS, () => (fired = true));
      for (let i = 0; i < 20 && !fired; i++) engine.update_gui();
      assert(!fired, 'updateGui() returned only when a distant timer had fired.');
    },
  },
  {
    name: "the toolkit's timers fire while a job is active",
    needs: ['setTimer'],
    async run({ engine, harness, within }) {
      await within(
        'the timer fires',
        engine.start(action((resolve) => void harness.setTimer(engine, 30, resolve))),
      );
    },
  },
  {
    name: 'what the program gives the toolkit while the engine is idle gets done',
    needs: ['setTimer'],
    async run(bench) {
      void bench.engine.run();
      for (const ms of [0, 30]) {
        await setTimeout(SETTLE_MS);
        await bench.within(
          `a timer of ${ms} ms that was set from a Node timer fires`,
          toolkitTimer(bench, ms),
        );
      }
    },
  },
  {
    name: 'a promise that is resolved in a callback goes on with no further event',
    needs: ['setTimer'],
    async run(bench) {
      void bench.engine.run();
      await setTimeout(SETTLE_MS);
      // The watchdog's own timer would flush the promise, so it must not have been needed.
      const order: string[] = [];
      const watchdog = startTimer(() => order.push('only after a later timer'), FLOOD_MS);
      await bench.within('the promise goes on', toolkitTimer(bench, 10));
      clearTimeout(watchdog);
      assert.deepEqual(order, []);
    },
  },
  {
    name: 'a callback that always re-arms does not starve Node',
    needs: ['setTimer'],
    async run(bench) {
      const { engine, harness } = bench;
      let state: 'waiting' | 'flooding' | 'Node ran' | 'starved' = 'waiting';
      const over = new Promise<void>((resolve) => {
        let giveUp = Infinity;
        const again = (): void => {
          if (state === 'waiting') {
            state = 'flooding';
            giveUp = performance.now() + FLOOD_MS;
            void setImmediate().then(() => state === 'flooding' && (state = 'Node ran'));
          }
          if (state === 'flooding' && performance.now() > giveUp) state = 'starved';
          if (state === 'flooding') harness.setTimer(engine, 0, again);
          else resolve();
        };
        harness.setTimer(engine, 0, again);
      });
      void engine.run();
      await bench.within('the callback keeps being called', over);
      assert.equal(
        state,
        'Node ran',
        'One updateGui() must stop after a few milliseconds, even if events are left.',
      );
    },
  },
  {
    name: 'a handler that fails in a callback is reported, and the engine goes on',
    needs: ['setTimer'],
    async run(bench) {
      const { engine, harness, errors } = bench;
      const failure = new Error('meant to fail');
      void engine.run();
      const handler = engine.async(() => {
        throw failure;
      });
      harness.setTimer(engine, 0, () => void handler());
      await bench.within('a later timer fires', toolkitTimer(bench, 30));
      await engine.idle();
      assert.deepEqual(errors.splice(0), [failure]);
    },
  },
  {
    name: 'closing the last window, and only the last, cancels the jobs and ends run()',
    needs: ['openWindow', 'quitsWithLastWindow'],
    async run({ engine, harness, within }) {
      const [main, other] = [harness.openWindow(engine), harness.openWindow(engine)];
      const running = engine.run();
      const job = engine.start(sleep(Infinity));
      await within('the second window can be closed', other.close());
      await setTimeout(SETTLE_MS);
      assert(!engine.closed, 'The engine closed while a window was still open.');
      await within('the first window can be closed', main.close());
      await within('run() resolves', running);
      assert.equal(job.state, 'cancelled');
    },
  },
];
