// A time limit blames a task only for time that the task has had.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import {
  Deadline,
  failAfter,
  MultiTask,
  ProcessTask,
  retry,
  Task,
  TaskTimeoutError,
  workerModule,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { add, block, mark, spin } from '../fixtures/work.js';
import { failure, headless, range } from '../support/engine.js';
import { folderWith, launch, project } from '../support/project.js';
import { needsUnix } from '../support/skip.js';

const LIMIT = 1000;

async function warmEngine(Kind) {
  const engine = headless({ maxThreads: 1, maxProcesses: 1, workerPriority: 'normal' });
  await engine.start([new Kind(mark, folderWith(), 'warm'), new Kind(add, 1, 2)]);
  return engine;
}

/** Lets the task of `mark` end, and keeps this thread from hearing of it until the limit has passed. */
async function beBusyPastLimit(folder) {
  await expect.poll(() => existsSync(join(folder, 'ran'))).toBe(true);
  writeFileSync(join(folder, 'go'), '');
  while (!existsSync(join(folder, 'ran.done'))) spin(5);
  spin(1.1 * LIMIT);
}

function moduleThatLoadsFor(ms) {
  const source = `await new Promise((resolve) => setTimeout(resolve, ${ms})); export const work = () => 'done';`;
  return workerModule(join(folderWith({ 'slow.mjs': source }), 'slow.mjs'));
}

describe.each([Task, ProcessTask])('%o', (Kind) => {
  test('a task that ended while the GUI thread was busy gives its result under every kind of limit', async () => {
    const engine = await warmEngine(Kind);
    const folder = folderWith();
    const task = new Kind(mark, folder, 'ran', 'go').with({ timeout: LIMIT });
    const attempts = [];
    const attempt = () => (attempts.push(1), new MultiTask([task]));
    const job = engine.start(failAfter(LIMIT, () => failAfter(new Deadline(LIMIT), () => retry(attempt))));
    await beBusyPastLimit(folder);
    expect([await job, attempts]).toEqual([['ran'], [1]]);
  });

  test('a task that has not ended by then still times out', async () => {
    const engine = await warmEngine(Kind);
    const task = new Kind(mark, folderWith(), 'ran', 'never').with({ timeout: 50, killAfter: 0 });
    const error = failure(engine.start(task));
    spin(100);
    expect(await error).toBeInstanceOf(TaskTimeoutError);
  });

  test('results that wait their turn behind slow handlers do not time out', async () => {
    const engine = await warmEngine(Kind);
    await engine.start(new MultiTask(range(3000, () => new Kind(add, 0, 0))));
    const load = engine.async(function* (index) {
      const sum = yield* new Kind(add, index, 0).with({ timeout: LIMIT });
      block(5);
      return sum;
    });
    expect(await Promise.all(range(400, load))).toEqual(range(400));
  });

  test('a module may take longer to load than a short timeout', async () => {
    const engine = await warmEngine(Kind);
    expect(await engine.start(new Kind(moduleThatLoadsFor(1500).work).with({ timeout: 500 }))).toBe('done');
  });

  test('a program that was suspended for longer than its limits goes on', async () => {
    needsUnix('SIGSTOP');
    const folder = project({
      'main.js': `import { failAfter, ${Kind.name} as Kind, start } from 'async-gui';
        async function work(wait) {
          const fs = await import('node:fs');
          if (wait) fs.writeFileSync('began', '');
          while (wait && !fs.existsSync('go')) await new Promise((resolve) => setTimeout(resolve, 5));
          await new Promise((resolve) => setTimeout(resolve, 50));
          return 'done';
        }
        await start(new Kind(work, false));
        console.log(await start(failAfter(3000, () => new Kind(work, true).with({ timeout: 3000 }))));`,
    });
    const { child, ended } = launch(folder, ['main.js']);
    await expect.poll(() => existsSync(join(folder, 'began'))).toBe(true);
    child.kill('SIGSTOP');
    await delay(3500);
    writeFileSync(join(folder, 'go'), '');
    child.kill('SIGCONT');
    expect(await ended).toEqual({ code: 0, stdout: 'done\n', stderr: '' });
  });
});
