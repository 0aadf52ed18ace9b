import { InvalidStateError, NotAnOperationError, sleep, start, Stream } from 'async-gui';
import { expect, test } from 'vitest';
import { failure, forever, manual, range, reported } from '../support/engine.js';

function open() {
  const source = { closed: 0 };
  source.stream = new Stream((sink) => {
    source.sink = sink;
    return () => source.closed++;
  });
  return source;
}

function of(values, error) {
  return new Stream((sink) => {
    values.forEach(sink.push);
    if (error) sink.fail(error);
    else sink.end();
  });
}

test('a reader goes on inside push, and sees the end', () => {
  const source = open();
  const steps = [];
  start(function* () {
    for (;;) if (steps[steps.push(yield* source.stream.next()) - 1].done) return;
  });
  source.sink.push(undefined);
  expect(steps).toEqual([{ done: false, value: undefined }]);
  source.sink.end();
  expect([steps[1].done, source.closed]).toEqual([true, 1]);
});

test('the body of forEach may wait, and no value is lost meanwhile', () => {
  const engine = manual();
  const { stream, sink } = open();
  const seen = [];
  engine.start(
    stream.forEach(function* (value) {
      yield* sleep(10);
      seen.push([value, engine.clock.currentTime]);
    }),
  );
  ['a', 'b'].forEach(sink.push);
  engine.advance(100);
  expect(seen).toEqual([
    ['a', 10],
    ['b', 20],
  ]);
});

test('an error comes after the values before it', async () => {
  const seen = [];
  await expect(start(of([1, 2], new Error('boom')).forEach((value) => seen.push(value)))).rejects.toThrow(
    'boom',
  );
  expect(seen).toEqual([1, 2]);
});

test('an error in the body closes the stream', async () => {
  const source = open();
  source.sink.push(1);
  await expect(start(source.stream.forEach(async () => Promise.reject(new Error('boom'))))).rejects.toThrow(
    'boom',
  );
  expect(source.closed).toBe(1);
});

test('for await reads it, and leaving the loop closes it', async () => {
  const source = open();
  [1, 2, 3].forEach(source.sink.push);
  const seen = [];
  for await (const value of source.stream) if (seen.push(value) === 2) break;
  expect([seen, source.closed]).toEqual([[1, 2], 1]);
});

test('pause holds values back and tells the source', () => {
  const { stream, sink } = open();
  const seen = [];
  sink.onDrain = () => seen.push('drain');
  start(stream.forEach((value) => seen.push(value)));
  stream.pause();
  sink.push(1);
  expect([seen, sink.full]).toEqual([[], true]);
  stream.resume();
  expect([seen, sink.full]).toEqual([['drain', 1], false]);
});

test('a source that fills the buffer is called again when the reader catches up', () => {
  let next = 0;
  const stream = new Stream((sink) => {
    sink.onDrain = () => {
      while (!sink.full && next < 200_000) sink.push(next++);
      if (next === 200_000) sink.end();
    };
    sink.onDrain();
  });
  expect(next).toBeLessThan(2000);
  expect(start(stream.toArray()).result).toEqual(range(200_000));
});

test('a cancelled read loses no value', () => {
  const { stream, sink } = open();
  start(stream.next()).cancel();
  sink.push(1);
  expect(start(stream.next()).result.value).toBe(1);
});

test('closes with the job that opened it, however that ends', () => {
  const sources = [];
  start(() => void sources.push(open()));
  start(function* () {
    sources.push(open());
    yield* forever;
  }).cancel();
  expect(sources.map(({ closed }) => closed)).toEqual([1, 1]);
});

test("a stream that a child returns becomes its parent's", () => {
  function* opener() {
    return of([1, 2]);
  }
  const job = start(function* () {
    const [stream] = yield [opener()];
    return yield* stream.toArray();
  });
  expect(job.result).toEqual([1, 2]);
});

test('reading one that its job left unread is an error, not an empty result', async () => {
  const stream = await start(() => of([1]));
  expect(await failure(start(stream.toArray()))).toBeInstanceOf(InvalidStateError);
});

test('an error that is never read is reported', async () => {
  const engine = manual();
  engine.start(() => void of([], new Error('unread')));
  expect(await reported(engine)).toEqual([new Error('unread')]);
});

test('a plain for...of says what to write', () => {
  expect(() => [...of([1])]).toThrow(NotAnOperationError);
  expect(() => {
    for (const _ of of([1]));
  }).toThrow(/for\.\.\.of.*yield\* stream\.forEach/);
});
