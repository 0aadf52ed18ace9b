// What tasks do in cases that programs seldom meet.
import {
  DedicatedWorker,
  gui,
  InvalidArgumentError,
  MultiTask,
  ProcessTask,
  retry,
  sleep,
  start,
  Task,
  Topic,
  WorkerCrashError,
} from 'async-gui';
import { expect, test } from 'vitest';
import { add, countUp } from '../fixtures/work.js';
import { failure, manual } from '../support/engine.js';
import { needsUnix } from '../support/skip.js';
import { node, project } from '../support/project.js';

test('a gui() function can be called on the GUI thread too', async () => {
  const double = gui(function* (n) {
    yield* sleep(1);
    return n * 2;
  });
  expect(await double(2)).toBe(4);
});

test('an executor of your own may be an async function, and cannot stream', async () => {
  const executor = {
    async submit() {
      throw new Error('offline');
    },
  };
  expect((await failure(start(new Task(add, 1, 2).with({ executor })))).message).toBe('offline');
  const reading = start(function* () {
    return yield* (yield* new Task(countUp).with({ executor }).stream()).toArray();
  });
  expect(await failure(reading)).toBeInstanceOf(InvalidArgumentError);
});

test('retry() runs a MultiTask', async () => {
  expect(await start(retry(new MultiTask([new Task(add, 1, 2)])))).toEqual([3]);
});

test('a subscription to a topic that has closed ends at once', async () => {
  const topic = new Topic();
  topic.close();
  expect(await start(() => topic.subscribe().toArray())).toEqual([]);
});

test("an answer that cannot be cloned fails an inline task's call, as it would in a worker", async () => {
  const ask = gui(() => () => {});
  const job = manual({ tasks: 'inline' }).start(new Task((call) => call().catch(({ name }) => name), ask));
  expect(await job).toBe('CloneError');
});

test('a dedicated worker that dies while idle is reported, and `await using` closes it', async () => {
  needsUnix('signals');
  const errors = [];
  const executor = new DedicatedWorker({ process: true, onError: (error) => errors.push(error) });
  process.kill(await start(new ProcessTask(() => process.pid).with({ executor })), 'SIGKILL');
  await expect.poll(() => errors).toEqual([expect.any(WorkerCrashError)]);
  await executor[Symbol.asyncDispose]();
});

test('a package that a flag loads is still found after the program has changed its folder', async () => {
  const folder = project({
    'node_modules/mark/index.js': 'globalThis.mark = 7;',
    'main.js': `import { tmpdir } from 'node:os'; import { ProcessTask, start } from 'async-gui';
      process.chdir(tmpdir());
      console.log(await start(new ProcessTask(() => globalThis.mark)));`,
  });
  expect((await node(folder, ['--require', 'mark', 'main.js'])).stdout).toBe('7\n');
});
