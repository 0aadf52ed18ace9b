// What jobs and engines do in cases that programs seldom meet.
import { inspect } from 'node:util';
import {
  action,
  all,
  Cancelled,
  Engine,
  ExclusiveEvent,
  InvalidStateError,
  NotAnOperationError,
  openNursery,
  sleep,
  start,
  StatelessEvent,
  Stream,
  until,
} from 'async-gui';
import { expect, test } from 'vitest';
import { failure, forever, manual, reported, track } from '../support/engine.js';

const boom = new Error('boom');

test("a generator function's default parameter that throws fails its job", async () => {
  const fail = () => {
    throw boom;
  };
  const job = start(function* (value = fail()) {
    return value;
  });
  expect(await failure(job)).toBe(boom);
});

test('until() takes a job, and any thenable', async () => {
  // oxlint-disable-next-line unicorn/no-thenable
  const thenable = { then: (resolve) => resolve(2) };
  expect(await start([until(start(sleep(1)).then(() => 0)), until(start(() => 1)), until(thenable)])).toEqual(
    [0, 1, 2],
  );
});

test('all() refuses a function, as a plain yield does', async () => {
  expect(await failure(start(all([() => 1])))).toBeInstanceOf(NotAnOperationError);
});

test("an action's async body that fails after its wait is over is reported", async () => {
  const engine = manual();
  const job = engine.start(
    action(async (resolve) => {
      resolve(1);
      await Promise.resolve();
      throw boom;
    }),
  );
  expect([await job, await reported(engine)]).toEqual([1, [boom]]);
});

test("an action's error and its clean-up's are both thrown", async () => {
  let fail;
  const second = new Error('second');
  const job = start(
    action((_, reject) => {
      fail = reject;
      return () => {
        throw second;
      };
    }),
  );
  fail(boom);
  expect((await failure(job)).errors).toEqual([boom, second]);
});

test('a cancelled async generator cannot wait in its finally block', async () => {
  const engine = manual();
  let isWaiting = false;
  const job = engine.start(async function* () {
    try {
      isWaiting = true;
      yield forever;
    } finally {
      yield sleep(1);
    }
  });
  await expect.poll(() => isWaiting).toBe(true);
  job.cancel();
  expect(await failure(job)).toBeInstanceOf(InvalidStateError);
});

test("a stream's clean-up that throws is reported, and a value after its end is dropped", async () => {
  const engine = manual();
  const job = engine.start(() =>
    new Stream((sink) => {
      sink.push(1);
      sink.end();
      sink.push(2);
      return () => {
        throw boom;
      };
    }).toArray(),
  );
  expect([job.result, await reported(engine)]).toEqual([[1], [boom]]);
});

test('nurseries, events and operations print what they hold', () => {
  const events = [new StatelessEvent(), new ExclusiveEvent()];
  let printed;
  const job = start(
    openNursery((nursery) => {
      for (const event of events) nursery.start(event.wait());
      printed = [nursery, ...events, new Stream(() => {}).toArray()].map((one) =>
        inspect(one, { breakLength: Infinity }),
      );
    }),
  );
  job.cancel();
  expect(printed).toEqual([
    "Nursery { closed: false, children: [ 'StatelessEvent.wait', 'ExclusiveEvent.wait' ] }",
    'StatelessEvent { waiting: 1 }',
    'ExclusiveEvent { waiting: 1 }',
    '[Operation: Stream.toArray]',
  ]);
});

test('an engine closes by `await using`, though its closeGui() throws, and run() gives one promise', async () => {
  class Broken extends Engine {
    closeGui() {
      throw boom;
    }
  }
  const engine = track((onError) => new Broken({ onError }));
  const job = engine.start(forever);
  const running = engine.run();
  expect(engine.run()).toBe(running);
  await engine[Symbol.asyncDispose]();
  expect([await failure(job), await running, await reported(engine)]).toEqual([
    expect.any(Cancelled),
    undefined,
    [boom],
  ]);
});
