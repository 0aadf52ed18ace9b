import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { captureContext, CONTEXTS_GO_STALE } from '../../src/platform/async-context.js';
import { AwaitLink } from '../../src/platform/await-chain.js';
import { onEachPromise } from '../../src/platform/promise-hooks.js';
import { runFixture } from './run-fixture.js';

test('v8.promiseHooks tells of each promise, and of the one that it is chained to', () => {
  const seen = [];
  const stop = onEachPromise((...pair) => seen.push(pair));
  const first = Promise.resolve();
  const second = first.then();
  stop();
  void Promise.resolve();
  expect([seen.length, seen[0][0] === first, seen[1][0] === second, seen[1][1] === first]).toEqual([
    2,
    true,
    true,
    true,
  ]);
});

test("V8's async stack traces lead to the function that awaits", async () => {
  const helper = async () => {
    await setTimeout(1);
    return AwaitLink.findAwaiter();
  };
  const { awaiter, found } = await new Promise((resolve) => {
    const awaiter = { settle: (_, found) => resolve({ awaiter, found }) };
    AwaitLink.await(awaiter, (async () => await helper())());
  });
  expect(found).toBe(awaiter);
});

test('an AsyncResource keeps a store that was entered in it, unless contexts go stale', () => {
  const storage = new AsyncLocalStorage();
  const context = captureContext();
  context.runInAsyncScope(() => storage.enterWith('entered'));
  expect(context.runInAsyncScope(() => storage.getStore())).toBe(CONTEXTS_GO_STALE ? undefined : 'entered');
});

test('Node announces an unhandled rejection through process.emit', async () => {
  expect((await runFixture('unhandled-rejections.js')).printed).toEqual({
    taken: ['quiet'],
    heard: ['loud'],
  });
});
