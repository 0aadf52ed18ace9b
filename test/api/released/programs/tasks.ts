import assert from 'node:assert/strict';
import * as gui from 'async-gui';
import { is } from './is.js';
import { add, ask, countTo, DiskFull, report, save } from './work.js';

const engine = new gui.Engine({ maxThreads: 2, maxProcesses: 1, pool_timeout: 0.01 });
const work = gui.workerModule<typeof import('./work.js')>(new URL('./work.js', import.meta.url));
const executor: gui.Executor = { submit: ({ fn, args, resolve }) => resolve(fn(...args)) };
const dedicated = new gui.DedicatedWorker();
gui.registerError(DiskFull);

await engine.start(function* () {
  is<number>(3)(yield* new gui.Task(add, 1, 2));
  is<number>(3)(yield* new gui.ProcessTask(work.add, 1, 2));
  is<string>('aa')(yield* new gui.Task((text, times) => text.repeat(times), 'a', 2));
  is<number>(3)(yield* new gui.GTask(async () => add(1, 2)));
  is<number>(3)(yield* gui.runInExecutor(executor, add, 1, 2));
  is<number>(3)(yield* gui.runInThread(add, 1, 2).with({ executor: dedicated, timeout: 60_000 }));

  const tasks = [1, 2].map((n) => new gui.Task(add, n, n));
  is<number[]>([2, 4])(yield* new gui.MultiTask(tasks, { max_workers: 2 }));
  const results = yield* new gui.MultiTask(tasks, { unordered: true });
  is<number[]>([2, 4])((yield* results.toArray()).toSorted());
  const skipped: Error[] = [];
  yield* new gui.MultiTask([new gui.Task(save)], {
    skipErrors: true,
    onSkip: (error) => skipped.push(error),
  });
  assert(skipped[0] instanceof DiskFull);
  assert.equal(Reflect.get(skipped[0], 'free'), 0);

  is<number[]>([1, 2, 3])(yield* (yield* new gui.Task(countTo, 3).stream()).toArray());
  const progress: unknown[] = [];
  is<Buffer>(Buffer.from('all'))(
    yield* new gui.Task(report).with({ onProgress: (value) => progress.push(value) }),
  );
  assert.deepEqual(progress, ['half']);

  const answers = new gui.Channel<number>({ capacity: 1 });
  yield new gui.Task(
    ask,
    gui.gui((text: string) => text.length),
    answers,
  );
  is<number>(4)(yield* answers.get());
});

// A task may pass through a promise before it is run.
is<number>(3)(await engine.start(await Promise.resolve(new gui.Task(add, 1, 2))));
await Promise.all([dedicated.close(), engine.close()]);
console.log('done');
