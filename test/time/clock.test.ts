import {
  Clock,
  failAfter,
  InvalidStateError,
  moveOnAfter,
  nFrames,
  OutOfRangeError,
  sleep,
  sleepForever,
  sleepFree,
  start,
  TimeoutError,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { failure, headless, manual, range, reported } from '../support/engine.js';

test('sleep gives the time that passed', () => {
  const engine = manual();
  const job = engine.start(sleep(100));
  engine.clock.tick(99);
  expect(job.finished).toBe(false);
  engine.clock.tick(21);
  expect(job.result).toBe(120);
});

test('on real time it is never short, with an engine or without', async () => {
  for (const elapsed of await Promise.all([start(sleep(15)), headless().start(sleep(15))])) {
    expect(elapsed).toBeGreaterThanOrEqual(15 - 1e-6);
  }
});

test("a sleep too long for Node's timers does not fire early", async () => {
  const engine = headless();
  const jobs = [engine.start(sleep(2 ** 32)), engine.start(sleep(Infinity))];
  await start(sleep(10));
  expect(jobs.map(({ state }) => state)).toEqual(['started', 'started']);
});

test.each([-1, NaN])('sleep(%d) throws at the call', (ms) => {
  expect(() => sleep(ms)).toThrow(OutOfRangeError);
});

test('events fire by time and then in the order set, but for the cancelled ones', () => {
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const clock = new Clock();
  const fired = [];
  const events = range(2000, (id) => {
    const delay = random(100);
    return { id, delay, keep: random(3) > 0, event: clock.scheduleOnce(() => fired.push(id), delay) };
  });
  for (const { keep, event } of events) if (!keep) event.cancel();
  for (let i = 0; i < 15; i++) clock.tick(7);
  const expected = events.filter(({ keep }) => keep).toSorted((a, b) => a.delay - b.delay);
  expect(fired).toEqual(expected.map(({ id }) => id));
});

test('what a tick schedules waits for the next', () => {
  const engine = manual();
  let turns = 0;
  engine.start(function* () {
    for (; ; turns++) yield* sleep(0);
  });
  engine.clock.tick(0);
  engine.clock.tick(0);
  expect(turns).toBe(2);
});

test('a clock moves neither backwards, nor inside its own tick, nor by hand if it is real', async () => {
  const engine = manual();
  expect(() => engine.clock.tick(-1)).toThrow(OutOfRangeError);
  const job = engine.start(function* () {
    yield* sleep(1);
    engine.clock.tick(1);
  });
  engine.advance(1);
  await expect(job).rejects.toThrow(InvalidStateError);
  expect(() => headless().clock.tick(1)).toThrow('real time');
});

test('an interval fires at most once a tick, with the time since the last, and its callback can be replaced', () => {
  const clock = new Clock(5);
  const seen = [];
  const event = clock.scheduleInterval((dt) => seen.push(dt), 10);
  for (const dt of [6, 6, 8, 35, 5, 5]) clock.tick(dt);
  event.callback = () => {
    seen.push('replaced');
    event.cancel();
  };
  for (const dt of [10, 10]) clock.tick(dt);
  expect([seen, clock.currentTime]).toEqual([[12, 8, 35, 10, 'replaced'], 90]);
});

test('what a callback throws is reported, and the rest of the tick goes on', async () => {
  const engine = manual();
  engine.clock.scheduleOnce(() => {
    throw new Error('boom');
  }, 1);
  const job = engine.start(sleep(1));
  engine.advance(1);
  expect([job.finished, await reported(engine)]).toEqual([true, [new Error('boom')]]);
});

test('nFrames counts ticks, and advance gives sixty a second', () => {
  const engine = manual();
  const [none, two, many] = [0, 2, 30].map((count) => engine.start(nFrames(count)));
  engine.clock.tick(0);
  expect([none.state, two.state]).toEqual(['finished', 'started']);
  engine.clock.tick(0);
  engine.advance(440);
  expect([two.state, many.state]).toEqual(['finished', 'started']);
  engine.advance(20);
  expect(many.state).toBe('finished');
  for (const count of [-1, 1.5, NaN]) expect(() => nFrames(count)).toThrow(OutOfRangeError);
});

test('on real time, sleep ends in a frame and sleepFree does not wait for one', async () => {
  const engine = headless();
  const order = await engine.start(function* () {
    yield* sleep(0);
    const ended = [];
    yield [sleep(0), sleepFree(0)].map(function* (wait, index) {
      yield* wait;
      ended.push(index);
    });
    return ended;
  });
  expect(order).toEqual([1, 0]);
  const before = engine.clock.currentTime;
  await engine.start(nFrames(7));
  expect(engine.clock.currentTime - before).toBeGreaterThanOrEqual(100);
});

test("an engine's clock holds a timer only while something waits on it", async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const engine = headless();
  const before = timers();
  const jobs = [nFrames(1e6), sleep(1e6), sleepForever()].map((wait) => engine.start(wait));
  expect(timers()).toBe(before + 1);
  for (const job of jobs.slice(0, 2)) job.cancel();
  expect(timers()).toBe(before);
});

describe('time limits', () => {
  test.each([
    [50, false, ['done']],
    [150, true, []],
  ])('moveOnAfter(100) around a sleep of %d', (ms, timedOut, expected) => {
    const engine = manual();
    const log = [];
    const job = engine.start(
      moveOnAfter(100, function* () {
        yield* sleep(ms);
        log.push('done');
      }),
    );
    engine.advance(200);
    expect([job.result.finished, log]).toEqual([timedOut, expected]);
  });

  test("failAfter gives the block's value, or throws", async () => {
    const engine = manual();
    const [quick, slow] = [50, 150].map((ms) => engine.start(failAfter(100, () => sleep(ms))));
    engine.advance(200);
    expect(quick.result).toBe(50);
    expect(await failure(slow)).toBeInstanceOf(TimeoutError);
  });

  test.each([-1, NaN])('%d is refused', (ms) => {
    for (const call of [moveOnAfter, failAfter, sleepFree])
      expect(() => call(ms, () => {})).toThrow(OutOfRangeError);
    expect(() => new Clock().scheduleInterval(() => {}, ms)).toThrow(OutOfRangeError);
  });
});

test("an async callback's rejection is reported, and a generator function is refused", async () => {
  const engine = manual();
  engine.clock.scheduleOnce(async () => {
    throw new Error('boom');
  });
  engine.advance(0);
  expect(await reported(engine)).toEqual([new Error('boom')]);
  expect(() => engine.clock.scheduleOnce(function* () {})).toThrow('engine.async()');
});
