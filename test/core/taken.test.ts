// What a wait has taken reaches its job, or stays where it was.
import {
  all,
  Channel,
  defer,
  failAfter,
  Job,
  Lock,
  moveOnAfter,
  moveOnWhen,
  Queue,
  race,
  sleep,
  start,
  StatefulEvent,
  Stream,
  waitAny,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { failure, forever, manual } from '../support/engine.js';

function* slowToStop() {
  yield* defer(() => sleep(10));
  yield* forever;
}

function filled(...items) {
  const queue = new Queue();
  for (const item of items) queue.putNowait(item);
  return queue;
}

const rest = (queue) => Array.from({ length: queue.size }, () => queue.getNowait());

function* tagged(operation) {
  return { value: yield* operation };
}

describe.each([Queue, Channel])('a reader of a %o that races against "done" gets every item', (Kind) => {
  test.each([
    ['get', (queue) => queue.get(), (value) => value],
    ['a stream', (queue) => queue.stream().next(), ({ value }) => value],
    ['a generator of its own', (queue) => tagged(queue.get()), ({ value }) => value],
    ['a time limit', (queue) => failAfter(100, () => tagged(queue.get())), ({ value }) => value],
    ['another race', (queue) => race(forever, tagged(queue.get())), ({ value }) => value],
  ])('through %s', (_, read, unwrap) => {
    for (const capacity of [0, 1]) {
      const engine = manual();
      const [queue, done, seen] = [new Kind({ capacity }), new StatefulEvent(), []];
      engine.start(function* () {
        for (let got; (got = yield* race(done.wait(), read(queue))) !== 'done'; yield* sleep(5))
          seen.push(unwrap(got));
        queue.close();
        seen.push(...(yield* queue.stream().toArray()));
      });
      engine.start(function* () {
        for (const item of [1, 2, 3]) yield* queue.put(item);
        done.fire('done');
      });
      engine.advance(100);
      expect(seen).toEqual([1, 2, 3]);
    }
  });
});

test('of two generators that race for the items of one producer, only one takes', () => {
  const [a, b] = [new Queue({ capacity: 0 }), new Queue({ capacity: 0 })];
  start(function* () {
    yield* b.put('b');
    yield* a.put('a');
  });
  expect([start(race(tagged(a.get()), tagged(b.get()))).result, a.getNowait()]).toEqual([
    { value: 'b' },
    'a',
  ]);
});

test('a put that has happened wins its race', () => {
  const [queue, done] = [new Queue(), new StatefulEvent()];
  start(function* () {
    done.fire(yield* queue.get());
  });
  expect(start(race(done.wait(), queue.put('item'))).result).toBeUndefined();
});

describe.each([
  ['race', (wait) => race(slowToStop, wait)],
  ['waitAny', (wait) => waitAny(slowToStop, () => wait)],
  ['all', (wait) => all([wait, forever])],
  ['an array in a race', (wait) => race(slowToStop, [wait])],
  ['moveOnWhen', (wait) => moveOnWhen(sleep(0), () => all([wait, slowToStop()]))],
  [
    'a time limit in a race',
    (wait) =>
      race(
        slowToStop,
        failAfter(100, () => wait),
      ),
  ],
  [
    'hold in a race',
    (wait) =>
      race(
        slowToStop,
        new Lock().hold(() => wait),
      ),
  ],
])('a job that is cancelled in %s gives back', (_, around) => {
  function cancelWhileItHas(wait) {
    const engine = manual();
    const job = engine.start(around(wait));
    job.cancel();
    engine.advance(100);
    expect(job.state).toBe('cancelled');
  }

  test('an item, to the front', () => {
    const queue = filled(1, 2);
    cancelWhileItHas(queue.get());
    cancelWhileItHas(queue.stream().next());
    expect(rest(queue)).toEqual([1, 2]);
  });

  test('a value of any stream', () => {
    const stream = new Stream((sink) => void ([1, 2].forEach(sink.push), sink.end()));
    cancelWhileItHas(stream.next());
    expect(start(stream.toArray()).result).toEqual([1, 2]);
  });

  test('a lock', () => {
    const lock = new Lock();
    cancelWhileItHas(lock.acquire());
    expect(lock.locked).toBe(false);
  });
});

test('items that are given back keep their order, and the queue its bound', async () => {
  const queue = new Queue({ capacity: 2 });
  start(function* () {
    for (const item of [1, 2, 3, 4, 5]) yield* queue.put(item);
    queue.close();
  });
  const [first, second] = [start([queue.get(), forever]), start([queue.get(), forever])];
  first.cancel();
  second.cancel();
  expect([queue.getNowait(), queue.size]).toEqual([1, 3]);
  expect(await start(queue.stream().toArray())).toEqual([2, 3, 4, 5]);
});

test('an item that is given back goes to a waiting job, also when a sibling has failed', async () => {
  const engine = manual();
  const queue = filled('item');
  const failing = failure(engine.start([queue.get(), failAfter(5, () => forever)]));
  const waiting = engine.start(queue.get());
  engine.advance(5);
  expect([(await failing).name, waiting.result]).toEqual(['TimeoutError', 'item']);
});

test('a toArray that runs out of time leaves the items in their queue', async () => {
  const engine = manual();
  const queue = filled(1, 2, 3);
  engine.start(moveOnAfter(5, () => queue.stream().toArray()));
  engine.advance(5);
  expect(rest(queue)).toEqual([1, 2, 3]);
});

test('a block that has its item is in time, though its clean-up is not', () => {
  const engine = manual();
  const queue = filled('item');
  const job = engine.start(
    failAfter(5, function* () {
      yield* defer(() => sleep(10));
      return yield* queue.get();
    }),
  );
  engine.advance(10);
  expect(job.result).toBe('item');
});

test('a lock that is acquired in time is held', () => {
  const lock = new Lock();
  manual().start(moveOnAfter(5, () => lock.acquire()));
  expect(lock.locked).toBe(true);
});

test('what the program has seen is not given back too', () => {
  const queue = filled(1, 2, 3);
  const seen = [];
  const own = new Job(queue.get());
  function* note() {
    return seen[seen.push(yield* queue.get()) - 1];
  }
  start([note(), own, forever]).cancel();
  expect([seen, own.result, rest(queue)]).toEqual([[1], 2, [3]]);
});
