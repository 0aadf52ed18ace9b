import {
  ClosedResourceError,
  defer,
  EndOfResource,
  ExclusiveEvent,
  InvalidStateError,
  Lock,
  OutOfRangeError,
  Queue,
  race,
  Semaphore,
  sleep,
  start,
  StatefulEvent,
  StatelessEvent,
  WouldBlock,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { failure, forever, manual, range } from '../support/engine.js';

describe('events', () => {
  test.each([StatelessEvent, ExclusiveEvent])('a %o forgets a fire that nobody waited for', (Kind) => {
    const event = new Kind();
    event.fire(1);
    const job = start(function* () {
      return [yield* event.wait(), yield* event.wait()];
    });
    event.fire(2);
    event.fire(3);
    expect(job.result).toEqual([2, 3]);
  });

  test.each([StatelessEvent, StatefulEvent])(
    'a %o resumes its waiters in order, inside fire, but for one cancelled meanwhile',
    (Kind) => {
      const event = new Kind();
      const log = [];
      const jobs = ['A', 'B', 'C'].map((name) =>
        start(function* () {
          log.push(`${name}1`);
          yield* event.wait();
          log.push(`${name}2`);
          jobs[2].cancel();
        }),
      );
      event.fire();
      expect(log).toEqual(['A1', 'B1', 'C1', 'A2', 'B2']);
    },
  );

  test('a fire from inside a fire reaches only those who wait by then', () => {
    const event = new StatelessEvent();
    const first = start(function* () {
      return [yield* event.wait(), yield* event.wait()];
    });
    const second = start(function* () {
      const value = yield* event.wait();
      event.fire('inner');
      return value;
    });
    const third = start(event.wait());
    event.fire('outer');
    expect([first.result, second.result, third.result]).toEqual([['outer', 'inner'], 'outer', 'outer']);
  });

  test('a second waiter on an ExclusiveEvent is refused, and the first still gets it', async () => {
    const event = new ExclusiveEvent();
    start(event.wait()).cancel();
    const [first, second] = [start(event.wait()), start(event.wait())];
    expect(await failure(second)).toBeInstanceOf(InvalidStateError);
    event.fire(1);
    expect(first.result).toBe(1);
  });

  test('a StatefulEvent keeps its value until it is cleared', () => {
    const event = new StatefulEvent();
    event.refire('ignored');
    expect(event.isFired).toBe(false);
    expect(() => event.params).toThrow(InvalidStateError);
    event.fire(1);
    event.fire('ignored');
    expect([event.isFired, event.params, start(event.wait()).result, start(event.wait()).result]).toEqual([
      true,
      1,
      1,
      1,
    ]);
    event.refire(2);
    expect(event.params).toBe(2);
    event.clear();
    const job = start(event.wait());
    expect(job.state).toBe('started');
    event.fireOrRefire(3);
    expect([job.result, event.params]).toEqual([3, 3]);
  });
});

describe('Queue', () => {
  const produce = function* (queue, items) {
    for (const item of items) yield* queue.put(item);
    queue.close();
  };

  describe.each([0, 1, 3, Infinity])('of capacity %d', (capacity) => {
    test('gives all items in order, and then EndOfResource', () => {
      const queue = new Queue({ capacity });
      start(produce(queue, 'ABCD'));
      const consumer = start(function* () {
        let text = '';
        try {
          for (;;) text += yield* queue.get();
        } catch (error) {
          return [text, error];
        }
      });
      expect(consumer.result).toEqual(['ABCD', expect.any(EndOfResource)]);
    });

    test.each(['reader', 'writer'])('passes 100,000 items as a stream, with the %s first', (first) => {
      const queue = new Queue({ capacity });
      const early = first === 'reader' && start(queue.stream().toArray());
      start(produce(queue, range(100_000)));
      expect((early || start(queue.stream().toArray())).result).toEqual(range(100_000));
    });
  });

  test('put waits for room, and the forms that do not wait say when they would', () => {
    const queue = new Queue({ capacity: 1 });
    expect(() => queue.getNowait()).toThrow(WouldBlock);
    queue.putNowait(undefined);
    expect(() => queue.putNowait('no room')).toThrow(WouldBlock);
    const put = start(queue.put('b'));
    expect([put.state, queue.size, queue.getNowait(), put.state, queue.getNowait()]).toEqual([
      'started',
      1,
      undefined,
      'finished',
      'b',
    ]);
  });

  test('close fails the waiting puts and gets, and keeps what it holds', async () => {
    const [full, empty] = [new Queue({ capacity: 1 }), new Queue()];
    full.putNowait('kept');
    const waiting = [failure(start(full.put('refused'))), failure(start(empty.get()))];
    for (const queue of [full, empty]) queue.close();
    expect(await Promise.all(waiting)).toEqual([expect.any(ClosedResourceError), expect.any(EndOfResource)]);
    expect(() => empty.putNowait(1)).toThrow(ClosedResourceError);
    expect([full.closed, full.getNowait()]).toEqual([true, 'kept']);
    expect(() => full.getNowait()).toThrow(EndOfResource);
  });

  test('a cancelled get loses no item, and a cancelled put adds none', () => {
    const engine = manual();
    const queue = new Queue({ capacity: 1 });
    const stream = queue.stream();
    engine.start(race(queue.get(), stream.next(), sleep(1)));
    engine.advance(1);
    queue.putNowait('a');
    stream.close();
    start(queue.put('never')).cancel();
    expect([queue.getNowait(), queue.size]).toEqual(['a', 0]);
  });

  test('a getter that the putter cancels in the same step still gets its item', () => {
    const queue = new Queue({ capacity: 0 });
    const [got, go] = [[], new StatelessEvent()];
    const getter = start(function* () {
      yield* go.wait();
      for (;;) got.push(yield* queue.get());
    });
    start(function* () {
      yield* queue.put('a');
      getter.cancel();
    });
    go.fire();
    expect([got, getter.state]).toEqual([['a'], 'cancelled']);
  });

  test('a race between two queues takes from one only', () => {
    const [a, b] = [new Queue(), new Queue()];
    const job = start(race(a.get(), b.get()));
    start(() => {
      a.putNowait(1);
      b.putNowait(2);
    });
    a.putNowait(3);
    expect([job.result, start(race(a.get(), b.get())).result, b.size]).toEqual([1, 3, 1]);
  });

  test('a paused stream leaves items in the queue', () => {
    const queue = new Queue();
    const stream = queue.stream();
    const job = start(stream.toArray());
    stream.pause();
    queue.putNowait(1);
    queue.close();
    expect(queue.size).toBe(1);
    stream.resume();
    expect(job.result).toEqual([1]);
  });

  test.each([-1, 1.5, NaN])('a capacity of %d is refused', (capacity) => {
    expect(() => new Queue({ capacity })).toThrow(OutOfRangeError);
  });
});

describe('Lock and Semaphore', () => {
  test.each([
    [() => new Lock(), [0, 10, 20, 30]],
    [() => new Semaphore(3), [0, 0, 0, 10]],
  ])('turns come in order', (make, expected) => {
    const engine = manual();
    const guard = make();
    const job = engine.start(
      range(4, () =>
        guard.hold(function* () {
          const at = engine.clock.currentTime;
          yield* sleep(10);
          return at;
        }),
      ),
    );
    engine.advance(40);
    expect(job.result).toEqual(expected);
  });

  test('hold releases on an error and on cancellation, and a cancelled wait takes no turn', async () => {
    const lock = new Lock();
    await expect(
      start(
        lock.hold(() => {
          throw new Error('boom');
        }),
      ),
    ).rejects.toThrow('boom');
    const [holder, impatient, patient] = range(3, () => start(lock.hold(() => forever)));
    impatient.cancel();
    holder.cancel();
    expect(lock.locked).toBe(true);
    patient.cancel();
    expect(lock.locked).toBe(false);
    expect(() => lock.release()).toThrow(InvalidStateError);
    expect(lock.value).toBe(1);
  });

  test("hold keeps the lock through its block's clean-up, and until an async function is over", async () => {
    const engine = manual();
    const [lock, log] = [new Lock(), []];
    engine.start(
      lock.hold(() =>
        defer(function* () {
          yield* sleep(10);
          log.push('cleaned');
        }),
      ),
    );
    const second = engine.start(
      lock.hold(async () => {
        await Promise.resolve();
        log.push('async');
      }),
    );
    const third = engine.start(lock.hold(() => log.push('third')));
    engine.advance(10);
    second.cancel();
    await third;
    expect(log).toEqual(['cleaned', 'async', 'third']);
  });

  test('100,000 waiters pass a lock on without growing the stack', () => {
    const lock = new Lock();
    start(lock.acquire());
    const order = [];
    range(100_000, (i) => start(lock.hold(() => order.push(i))));
    lock.release();
    expect(order).toEqual(range(100_000));
  });

  test.each([-1, 0.5, NaN])('a Semaphore of %d is refused', (value) => {
    expect(() => new Semaphore(value)).toThrow(OutOfRangeError);
  });
});
