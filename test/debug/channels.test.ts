import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GTask, MultiTask, ProcessTask, race, sleep, Task } from 'async-gui';
import { poolStats } from 'async-gui/debug';
import { describe, expect, onTestFinished, test } from 'vitest';
import { add, block, failIf, mark, markOrExit, where } from '../fixtures/work.js';
import { failure, forever, headless, manual, range } from '../support/engine.js';
import { folderWith } from '../support/project.js';

function record(subject, ...steps) {
  const messages = [];
  for (const step of steps) {
    const listener = (message) => messages.push({ step, ...message });
    subscribe(`async-gui:${subject}:${step}`, listener);
    onTestFinished(() => void unsubscribe(`async-gui:${subject}:${step}`, listener));
  }
  return messages;
}

test('each job that starts has one start and one end, and its turns between them', () => {
  const engine = manual();
  const messages = record('job', 'start', 'resume', 'suspend', 'end');
  const job = engine.start(function* save() {
    yield* race(sleep(5), forever);
    yield* race(() => {}, sleep(7));
  });
  engine.advance(5);
  const lives = messages.filter(({ step }) => step === 'start' || step === 'end');
  expect(lives.map((message) => `${message.step} ${message.job.name} ${message.parent?.name}`)).toEqual([
    'start save undefined',
    'start sleep(5) save',
    'start action save',
    'end sleep(5) save',
    'end action save',
    'start anonymous save',
    'end anonymous save',
    'end save undefined',
  ]);
  const turns = [];
  for (const message of messages) {
    if (message.step === 'resume') turns.push(message.job);
    if (message.step === 'suspend') expect(turns.pop()).toBe(message.job);
  }
  expect([messages[0].job === job, messages[1].step, turns]).toEqual([true, 'resume', []]);
});

describe.each(
  [
    [Task, 'thread', 'threads'],
    [ProcessTask, 'process', 'processes'],
  ].map(([Kind, kind, pool]) => ({ Kind, kind, pool })),
)('in a $kind', ({ Kind, kind, pool }) => {
  test('a task and its worker are published from start to end', async () => {
    const engine = headless();
    const [tasks, workers] = [
      record('task', 'queue', 'start', 'stop', 'end'),
      record('worker', 'start', 'ready', 'end'),
    ];
    const before = performance.now();
    const job = engine.start(new Kind(block, 20));
    const place = await job;
    const after = performance.now();
    await engine.close();
    const [, start, stop, end] = tasks;
    expect([tasks, workers].map((messages) => messages.map(({ step }) => step).join())).toEqual([
      'queue,start,stop,end',
      'start,ready,end',
    ]);
    expect([
      new Set(tasks.map(({ task }) => task)).size,
      end.task.name,
      end.task.job === job,
      end.state,
    ]).toEqual([1, 'block', true, 'finished']);
    expect([
      start.worker === workers[0].worker,
      start.worker.kind,
      `${start.worker.pid}/${start.worker.threadId}`,
    ]).toEqual([true, kind, place]);
    expect([before < start.time, start.time + 19 < stop.time, stop.time < after + 1]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test('each task of a MultiTask is, with its job', async () => {
    const engine = headless();
    const tasks = record('task', 'start', 'end');
    const job = engine.start(
      new MultiTask(
        range(3000, (i) => new Kind(failIf, i % 3 === 0, i)),
        { skipErrors: true },
      ),
    );
    expect(await job).toEqual(range(3000).filter((i) => i % 3));
    const count = (is) => tasks.filter(is).length;
    expect([
      count(({ step }) => step === 'start'),
      count(({ state }) => state === 'failed'),
      count(({ task }) => task.job !== job),
    ]).toEqual([3000, 1000, 0]);
    expect(poolStats(engine)[pool]).toMatchObject({ done: 2000, failed: 1000, waiting: 0 });
  });

  test('a cancelled task stops after its end, and a crash has its reason', async () => {
    const [engine, folder] = [headless({ maxThreads: 1, maxProcesses: 1 }), folderWith()];
    const [tasks, workers] = [record('task', 'start', 'stop', 'end'), record('worker', 'end')];
    const job = engine.start(new Kind(mark, folder, 'a', 'go'));
    await expect.poll(() => tasks.length).toBe(1);
    job.cancel();
    writeFileSync(join(folder, 'go'), '');
    await failure(engine.start(new Kind(markOrExit, folder, 'b', true)));
    expect(tasks.map(({ step, state }) => state ?? step)).toEqual([
      'start',
      'cancelled',
      'stop',
      'start',
      'stop',
      'failed',
    ]);
    expect(workers[0].reason).toBe('exited with code 7');
  });

  test('poolStats shows what runs, and counts the rest', async () => {
    const [engine, folder] = [headless({ maxThreads: 1, maxProcesses: 1 }), folderWith()];
    expect(poolStats(engine)[pool]).toEqual({ workers: [], waiting: 0, done: 0, failed: 0 });
    const place = await engine.start(new Kind(where));
    await failure(engine.start(new Kind(failIf, true)));
    const slow = engine.start(new Kind(mark, folder, 'a', 'go'));
    const many = engine.start(new MultiTask(range(5000, (i) => new Kind(add, i, 1))));
    engine.start(new Kind(add, 0, 0)).cancel();
    await expect.poll(() => existsSync(join(folder, 'a'))).toBe(true);
    const [pid, threadId] = place.split('/').map(Number);
    expect(poolStats(engine)[pool]).toMatchObject({
      workers: [{ kind, pid, threadId, state: 'running', task: 'mark' }],
      waiting: 5000,
      done: 1,
      failed: 1,
    });
    writeFileSync(join(folder, 'go'), '');
    await Promise.all([slow, many]);
    expect(poolStats(engine)[pool]).toMatchObject({
      workers: [{ state: 'idle', task: undefined }],
      waiting: 0,
      done: 5002,
      failed: 1,
    });
    await failure(engine.start(new MultiTask([new Kind(block, 200).with({ timeout: 1 })])));
    expect(poolStats(engine)[pool]).toMatchObject({ done: 5002, failed: 2 });
  });

  test('inline tasks are counted as those of the pool that they stand in for', async () => {
    const engine = manual({ tasks: 'inline' });
    engine.start(new Kind(add, 1, 2));
    expect(poolStats(engine)[pool]).toEqual({ workers: [], waiting: 1, done: 0, failed: 0 });
    engine.advance(0);
    expect(Object.values(poolStats(engine)).map(({ done }) => done)).toEqual(
      kind === 'thread' ? [1, 0] : [0, 1],
    );
  });
});

test('a task on the GUI thread has no worker', async () => {
  const tasks = record('task', 'queue', 'start', 'stop', 'end');
  await headless().start(new GTask(async () => {}));
  expect(tasks.map(({ step, worker }) => [step, worker])).toEqual(
    ['queue', 'start', 'stop', 'end'].map((step) => [step, undefined]),
  );
});
