// A stream that is cut short never looks complete.
import { Cancelled, Channel, InvalidStateError, Queue, start, Stream, Topic } from 'async-gui';
import { expect, test } from 'vitest';
import { failure, forever, gate, manual } from '../support/engine.js';
import { script } from '../support/project.js';

const endless = (...values) => new Stream((sink) => values.forEach(sink.push));

async function collect(stream) {
  const values = [];
  for await (const value of stream) values.push(value);
  return values;
}

/** Opens a stream in a job that goes on until `end` or `cancel`. */
function openInJob(open) {
  const over = gate();
  let stream;
  const job = start(function* () {
    stream = open();
    yield* over.wait;
  });
  return { stream, end: over.open, cancel: () => job.cancel() };
}

test.each([
  ['cancel', Cancelled],
  ['end', InvalidStateError],
])('when its job comes to %s, every reader throws, now and later', async (how, Class) => {
  const opened = openInJob(() => endless(1));
  const { stream } = opened;
  const readers = [collect(stream), start(stream.toArray()), start(stream.next())].map(failure);
  opened[how]();
  readers.push(failure(collect(stream)), failure(start(stream.next())));
  for (const error of await Promise.all(readers)) expect(error).toBeInstanceOf(Class);
});

test.each([
  ['an async function', (engine, read) => engine.async(read)()],
  [
    'an async generator',
    (engine, read) =>
      engine.async(async function* () {
        await read();
        yield forever;
      })(),
  ],
])('the code after the loop of %s does not run, and nothing is reported', async (_, run) => {
  const log = [];
  const job = run(manual(), async () => {
    try {
      await collect(endless(1, 2));
      log.push('saved');
    } finally {
      log.push('finally');
    }
  });
  job.cancel();
  await expect.poll(() => [job.state, log]).toEqual(['cancelled', ['finally']]);
});

test.each([
  [Queue, (queue) => queue.stream(), (queue, item) => start(queue.put(item))],
  [Channel, (channel) => channel.stream(), (channel, item) => start(channel.put(item))],
  [Topic, (topic) => topic.subscribe(), (topic, item) => topic.publish(item)],
])('a reader of a %o that is still open goes on', async (Kind, open, give) => {
  for (const how of ['end', 'cancel']) {
    const source = new Kind();
    const opened = openInJob(() => open(source));
    const values = collect(opened.stream);
    give(source, 1);
    opened[how]();
    give(source, 2);
    source.close();
    expect(await values).toEqual([1, 2]);
  }
});

test('but not the async generator that its cancelled job has to wait for', async () => {
  const channel = new Channel();
  const job = manual().start(async function* () {
    for await (const item of channel) yield item;
  });
  job.cancel();
  expect(await failure(job)).toBeInstanceOf(Cancelled);
});

test('a reader may finish a source that had ended before its job did', async () => {
  const opened = openInJob(() => new Stream((sink) => void ([1, 2, 3].forEach(sink.push), sink.end())));
  const values = collect(opened.stream);
  opened.end();
  expect(await values).toEqual([1, 2, 3]);
});

test('a reader that closes the stream sees a normal end', async () => {
  const opened = openInJob(() => endless(1, 2, 3));
  const seen = [];
  for await (const value of opened.stream) if (seen.push(value) === 2) opened.stream.close();
  opened.cancel();
  expect([seen, await collect(opened.stream)]).toEqual([[1, 2], []]);
});

test('one reader that leaves does not end it for another', async () => {
  let sink;
  const stream = new Stream((given) => void (sink = given));
  const [first, second] = [start(stream.toArray()), start(stream.toArray())];
  sink.push(1);
  first.cancel();
  sink.push(2);
  sink.end();
  expect(await second).toEqual([1, 2]);
});

test('after a reader was cancelled, a second try does not get an empty result', async () => {
  const stream = endless(1, 2);
  start(stream.toArray()).cancel();
  expect(await failure(start(stream.toArray()))).toBeInstanceOf(InvalidStateError);
});

test("each reader hears of the source's failure, once", async () => {
  let sink;
  const stream = new Stream((given) => void (sink = given));
  const readers = [collect(stream), start(stream.toArray())].map(failure);
  const stubborn = start(function* () {
    try {
      yield* stream.next();
    } catch {
      return yield* stream.next();
    }
  });
  sink.fail(new Error('boom'));
  expect([await Promise.all(readers), stubborn.result.done]).toEqual([
    [new Error('boom'), new Error('boom')],
    true,
  ]);
});

test("in a function that nobody awaits, the error does not end the program, and the program's own still does", async () => {
  const { code, stdout, stderr } = await script(`
    import { Engine, sleep, Stream } from 'async-gui';
    const engine = new Engine({ onError: (error) => console.log('onError', error.name) });
    const handler = engine.async(function* () {
      const stream = new Stream(() => {});
      void (async () => {
        try { for await (const _ of stream); } finally { await new Promise((r) => setTimeout(r, 5)); }
        console.log('saved');
      })();
      yield* sleep(1);
    });
    handler().cancel();
    await handler();
    process.once('beforeExit', () => void Promise.reject(new Error('my own')));`);
  expect([code, stdout]).toEqual([1, 'onError InvalidStateError\n']);
  expect(stderr).toMatch('my own');
});
