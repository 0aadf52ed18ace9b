import { expect, test } from 'vitest';
import { script } from '../support/project.js';

test.each([
  ['a task behind one that waits', 'engine.start(new Task(size, data))'],
  [
    'a task with a priority of its own',
    'engine.start(new Task(size, data).with({ priority: Math.random() }))',
  ],
  ['a MultiTask', 'engine.start(new MultiTask([new Task(size, data), new Task(size, data)]))'],
  ['a queued call of a handler', 'inTurn(data)'],
])('cancelling %s lets go of its arguments', async (_, call) => {
  const { stdout, stderr } = await script(
    `import { setTimeout } from 'node:timers/promises';
    import { MultiTask, sleep, Task } from 'async-gui';
    import { HeadlessEngine } from 'async-gui/headless';
    const engine = new HeadlessEngine({ maxThreads: 1, gracePeriod: 0 });
    const size = (data) => data.length;
    function long() {
      this.progress(1);
      return new Promise((resolve) => globalThis.setTimeout(resolve, 600_000));
    }
    const inTurn = engine.async(function* () { yield* sleep(600_000); }, { overlap: 'queue' });
    await engine.start(new Task(size, []));
    await new Promise((onProgress) => engine.start(new Task(long).with({ onProgress })));
    engine.start(new Task(long)), inTurn(), inTurn();
    const refs = Array.from({ length: 200 }, () => {
      const data = [1];
      ${call}.cancel();
      return new WeakRef(data);
    });
    do await setTimeout(20), gc();
    while (refs.filter((ref) => ref.deref()).length > 5);
    console.log('freed');
    await engine.close();`,
    { flags: ['--expose-gc'] },
  );
  expect([stdout, stderr]).toEqual(['freed\n', '']);
});
