import { CloneError, DedicatedWorker, GTask, InvalidStateError, ProcessTask, Task } from 'async-gui';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, headless, manual } from '../support/engine.js';

function dedicated(options) {
  const executor = new DedicatedWorker(options);
  onTestFinished(() => executor.close());
  return { executor };
}

function* twoValues() {
  yield 1;
  yield 2;
  return { skipped: 3 };
}

describe.each([
  ['a thread', Task],
  ['a process', ProcessTask],
  ['a GTask', GTask],
  ['an inline task', Task, { tasks: 'inline' }],
  ['a dedicated thread', Task, {}, () => dedicated()],
  ['a dedicated process', Task, {}, () => dedicated({ process: true })],
])('in %s', (_, Kind, engineOptions, taskOptions = () => ({})) => {
  /** Gives the stream, and what `body` has made of it. */
  const read = (fn, body = (stream) => stream.toArray()) =>
    headless(engineOptions).start(function* () {
      const stream = yield* new Kind(fn).with(taskOptions()).stream();
      return { stream, values: yield body(stream) };
    });

  test("a generator's result is there after its values, and is not one of them", async () => {
    const { stream, values } = await read(twoValues);
    expect([values, stream.result]).toEqual([[1, 2], { skipped: 3 }]);
  });

  test("so is an async generator's, for a for await loop", async () => {
    const count = async function* () {
      for (let i = 0; i < 1000; i++) yield i;
      return 0;
    };
    const { values } = await read(count, async (stream) => {
      let sum = 0;
      for await (const value of stream) sum += value;
      return [sum, stream.result];
    });
    expect(values).toEqual([499_500, 0]);
  });

  test('a large result can be transferred, with no values before it', async () => {
    const { stream, values } = await read(function* () {
      const bytes = Buffer.alloc(5_000_000, 7);
      this.transfer(bytes);
      return bytes;
    });
    expect([values, stream.result.equals(Buffer.alloc(5_000_000, 7))]).toEqual([[], true]);
  });

  test('there is none before the end has been read, or after an early close', async () => {
    const { stream } = await read(twoValues, function* (values) {
      yield* values.next();
      yield* values.next();
      expect(() => values.result).toThrow('not been read to its end');
      values.close();
      yield* values.next();
    });
    expect(() => stream.result).toThrow(InvalidStateError);
  });

  test('there is none after a failure, which is the cause', async () => {
    const fails = function* () {
      yield 1;
      throw new RangeError('boom');
    };
    const { stream, values: cause } = await read(fails, function* (values) {
      try {
        yield* values.toArray();
      } catch (error) {
        return error;
      }
    });
    expect(cause).toBeInstanceOf(RangeError);
    expect(() => stream.result).toThrow(expect.objectContaining({ code: 'ERR_INVALID_STATE', cause }));
  });

  test.skipIf(Kind === GTask)(
    'a result that cannot be cloned fails only the code that asks for it',
    async () => {
      const { stream, values } = await read(function* () {
        yield 1;
        return { close() {} };
      });
      expect(values).toEqual([1]);
      expect(() => stream.result).toThrow(CloneError);
      expect(() => stream.result).toThrow(/^The result of the task .* \(at \.close\)/);
    },
  );
});

test('a test gives a held task its result, and a cancelled reader has none', async () => {
  const engine = manual({ tasks: 'manual' });
  const streams = [];
  const jobs = [1, 2].map(() =>
    engine.start(function* () {
      streams.push(yield* new Task(twoValues).stream());
      yield* streams.at(-1).toArray();
    }),
  );
  jobs[1].cancel();
  for (const task of engine.heldTasks) task.resolve([1], 'summary');
  expect([streams[0].result, (await failure(jobs[1])).name]).toEqual(['summary', 'Cancelled']);
  expect(() => streams[1].result).toThrow(InvalidStateError);
});
