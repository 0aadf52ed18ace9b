import { inspect } from 'node:util';
import {
  Deadline,
  failAfter,
  InvalidArgumentError,
  InvalidStateError,
  moveOnAfter,
  OutOfRangeError,
  Queue,
  sleep,
  Task,
  TimeoutError,
} from 'async-gui';
import { formatJobTree } from 'async-gui/debug';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, forever, headless, manual } from '../support/engine.js';

function limited(ms) {
  const engine = manual();
  const deadline = new Deadline(ms);
  return { engine, deadline, job: engine.start(moveOnAfter(deadline, () => forever)) };
}

test('data keeps a block alive, and silence ends it', async () => {
  const engine = manual();
  const [silence, chunks, got] = [new Deadline(30_000), new Queue(), []];
  const job = engine.start(
    failAfter(silence, () => chunks.stream().forEach((chunk) => (silence.reset(), got.push(chunk)))),
  );
  for (const chunk of 'abc') {
    engine.advance(29_999);
    chunks.putNowait(chunk);
  }
  engine.advance(29_999);
  expect([job.state, silence.remaining, silence.expired]).toEqual(['started', 1, false]);
  engine.advance(1);
  const error = await failure(job);
  expect(error).toBeInstanceOf(TimeoutError);
  expect(error.message).toContain('Deadline(30000)');
  expect([got.join(''), silence.remaining, silence.expired]).toEqual(['abc', 0, true]);
});

test('it runs out at the time that the last move gave it', () => {
  const move = fc.tuple(
    fc.nat(60),
    fc.constantFrom('reset', 'resetTo', 'extend'),
    fc.integer({ min: 1, max: 150 }),
  );
  const property = fc.property(fc.array(move), (moves) => {
    const { engine, deadline, job } = limited(100);
    let due = 100;
    for (const [gap, kind, ms] of moves) {
      engine.advance(gap);
      const now = engine.clock.currentTime;
      if (kind === 'extend') deadline.extend(ms);
      else deadline.reset(kind === 'reset' ? undefined : ms);
      if (now < due) due = kind === 'extend' ? due + ms : now + (kind === 'reset' ? 100 : ms);
      expect([deadline.remaining, job.finished]).toEqual([Math.max(0, due - now), now >= due]);
    }
    engine.advance(10_000);
    expect(job.result.result).toBe(due);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('Infinity suspends it, and reset() gives it its own time again', () => {
  const { engine, deadline, job } = limited(100);
  deadline.reset(Infinity);
  engine.advance(5000);
  deadline.reset();
  engine.advance(100);
  expect(job.result.result).toBe(5100);
});

test('its time begins with each block, and a move after a block does nothing', () => {
  const engine = manual();
  const deadline = new Deadline(100);
  deadline.extend(20);
  engine.advance(500);
  const limit = moveOnAfter(deadline, () => forever);
  const first = engine.start(limit);
  engine.advance(500);
  deadline.reset(7);
  expect([deadline.remaining, engine.clock.nextStop(0)]).toEqual([0, Infinity]);
  const second = engine.start(limit);
  expect(deadline.expired).toBe(false);
  engine.advance(500);
  expect([first.result.result, second.result.result]).toEqual([120, 100]);
});

test('a block that ends or is cancelled leaves no timer', () => {
  const { engine, deadline, job } = limited(100);
  job.cancel();
  const quick = engine.start(failAfter(deadline, () => sleep(30)));
  engine.advance(50);
  expect([quick.result, deadline.remaining, engine.clock.nextStop(0)]).toEqual([30, 70, Infinity]);
});

test('a second block at the same time is refused, and the first keeps its limit', async () => {
  const { engine, deadline, job } = limited(100);
  expect(await failure(engine.start(failAfter(deadline, () => forever)))).toBeInstanceOf(InvalidStateError);
  deadline.extend(50);
  engine.advance(200);
  expect(job.result.result).toBe(150);
});

test('an async function moves it', async () => {
  const engine = manual();
  const deadline = new Deadline(100);
  const job = engine.start(
    failAfter(deadline, async () => {
      for (let i = 0; i < 5; i++) {
        await engine.start(sleep(90));
        deadline.reset();
      }
      return 'done';
    }),
  );
  await engine.runUntilIdle();
  expect([job.result, engine.clock.currentTime]).toEqual(['done', 450]);
});

test("a thread's progress moves it on the real clock", async () => {
  const deadline = new Deadline(Infinity);
  const stalls = new Task(function () {
    const aborted = new Promise((resolve) => this.signal.addEventListener('abort', resolve));
    this.progress(1);
    return aborted;
  }).with({ onProgress: () => deadline.reset(5) });
  expect(await failure(headless().start(failAfter(deadline, () => stalls)))).toBeInstanceOf(TimeoutError);
});

test("failAfter's block gets no argument, so its optional parameters keep their defaults", () => {
  for (const limit of [5, new Deadline(5)])
    expect(manual().start(failAfter(limit, (page = 1) => page)).result).toBe(1);
});

test('it shows in the job tree and in console.log', () => {
  const { engine, deadline } = limited(100);
  engine.advance(40);
  expect(formatJobTree(engine)).toContain('└─ Deadline(100)');
  expect(inspect(deadline)).toBe('Deadline { duration: 100, remaining: 60, expired: false }');
});

test('bad times are refused', () => {
  expect(() => new Deadline()).toThrow(InvalidArgumentError);
  expect(() => new Deadline(-1)).toThrow(OutOfRangeError);
  expect(() => new Deadline(1).reset(NaN)).toThrow('deadline.reset()');
  expect(() => new Deadline(1).extend(-1)).toThrow('deadline.extend()');
});
