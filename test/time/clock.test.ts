import { Clock, InvalidStateError, OutOfRangeError, sleep, start } from 'async-gui';
import { expect, test } from 'vitest';
import { headless, manual, range } from '../support/engine.js';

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
