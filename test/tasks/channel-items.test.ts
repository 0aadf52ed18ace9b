// An item of a channel reaches a task, or stays in the channel.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Channel, DedicatedWorker, GTask, ProcessTask, race, sleep, start, Task } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { echo, mark, raceForItem, releaseWith, waitForRelease } from '../fixtures/work.js';
import { headless, range } from '../support/engine.js';
import { folderWith, script } from '../support/project.js';

function rest(channel) {
  channel.close();
  return start(channel.stream().toArray());
}

describe('an awaited get takes nothing once its job is cancelled', () => {
  test.each([
    ['at once', async (channel) => await channel.get()],
    ['after another await', async (channel) => (await Promise.resolve(), await channel.get())],
    ['only afterwards', async (channel, cancelled) => (await cancelled, await channel.get())],
  ])('if it waits %s', async (_, take) => {
    const [engine, channel] = [headless(), new Channel()];
    let release, taking;
    const cancelled = new Promise((resolve) => (release = resolve));
    const job = engine.start(
      race(sleep(5), async () => await take(channel, cancelled).finally(() => (taking = 'over'))),
    );
    await job;
    release();
    await channel.put('photo');
    await expect.poll(() => taking).toBe('over');
    expect(await rest(channel)).toEqual(['photo']);
  });

  test('and an async function that nobody awaits does not end the program', async () => {
    const { code, stdout, stderr } = await script(`
      import { Channel, sleep, start } from 'async-gui';
      const channel = new Channel();
      const consume = async () => { try { await channel.get(); } finally { console.log('over'); } };
      const job = start(function* () { consume(); yield* sleep(60_000); });
      setImmediate(() => job.cancel());`);
    expect([code, stdout, stderr]).toEqual([0, 'over\n', '']);
  });
});

describe.each([Task, ProcessTask])('%o', (Kind) => {
  /** Asks for an item, and does not look at the answer before the file `go` exists. */
  async function askAndStall(channel, folder, then) {
    const fs = process.getBuiltinModule('node:fs');
    const item = channel.get().then((value) => fs.writeFileSync(`${folder}/got`, value));
    while (!fs.existsSync(`${folder}/go`));
    if (then === 'exit') process.exit(1);
    if (then === 'await') await item;
  }

  test.each(['return', 'exit', 'await', 'kill'])(
    'an item on its way to a task goes back: %s',
    async (then) => {
      const [engine, folder, channel] = [headless(), folderWith(), new Channel({ capacity: 0 })];
      const job = engine.start(
        new Kind(askAndStall, channel, folder, then).with({ killAfter: then === 'kill' ? 0 : undefined }),
      );
      job.catch(() => {});
      await channel.put('item');
      if (then === 'await' || then === 'kill') job.cancel();
      if (then !== 'kill') mark(folder, 'go');
      await job.catch(() => {});
      // One that returns has a last turn of its loop, in which the item may still reach it.
      if (then === 'return' && existsSync(join(folder, 'got'))) expect(await rest(channel)).toEqual([]);
      else expect([await channel.get(), existsSync(join(folder, 'got'))]).toEqual(['item', false]);
    },
  );

  test('so does one that cannot be cloned', async () => {
    const [channel, item] = [new Channel(), () => {}];
    await channel.put(item);
    await expect(headless().start(new Kind((from) => from.get(), channel))).rejects.toThrow(
      'cannot be cloned',
    );
    expect(await rest(channel)).toEqual([item]);
  });

  test('a call whose blocks cannot be moved takes no later result', async () => {
    const engine = headless({ maxThreads: 1, maxProcesses: 1 });
    for (const block of [Buffer.from('pooled').buffer, new WebAssembly.Memory({ initial: 1 }).buffer]) {
      const odd = engine
        .start(new Kind(echo, 'odd').with({ transfer: [block] }))
        .catch((error) => error.name);
      expect(await engine.start([...'abc'].map((letter) => new Kind(echo, letter)))).toEqual([...'abc']);
      expect(['odd', 'CloneError']).toContain(await odd);
    }
  });
});

test.each([Task, ProcessTask, GTask])('a race inside a %o loses none', async (Kind) => {
  const [engine, channel] = [headless(), new Channel({ capacity: 1 })];
  const reader = engine.start(new Kind(raceForItem, channel, 50));
  for (const n of range(50)) {
    await channel.put(n);
    await new Promise((resolve) => setTimeout(resolve, n % 3));
  }
  expect([await reader, await rest(channel)]).toEqual([range(50), []]);
});

test('a DedicatedWorker takes further calls after one that could not be sent', async () => {
  const [engine, executor] = [headless(), new DedicatedWorker()];
  const run = (...call) => engine.start(new Task(...call).with({ executor }));
  // So that the pool knows them to be quick, and sends them together.
  for (let i = 0; i < 20; i++) await Promise.all([run(waitForRelease), run(releaseWith), run(echo)]);
  const [, waiting, refused] = [run(echo), run(waitForRelease), run(echo, () => {})];
  await expect(refused).rejects.toThrow('cannot be cloned');
  await run(releaseWith, 'released');
  expect(await waiting).toBe('released');
  await executor.close();
});
