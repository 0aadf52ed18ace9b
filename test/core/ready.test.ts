import {
  Cancelled,
  defer,
  failAfter,
  InvalidArgumentError,
  InvalidStateError,
  openNursery,
  sleep,
  spawn,
  TimeoutError,
} from 'async-gui';
import { formatJobTree } from 'async-gui/debug';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, forever, gate, manual, reported } from '../support/engine.js';

const boom = new Error('boom');

/** A nursery that stays open until `leave()`, for starters that are outside it. */
function openOne() {
  const engine = manual();
  const { wait, open } = gate();
  let nursery;
  const host = engine.start(
    openNursery((opened) => ((nursery = opened), wait)),
    { name: 'host' },
  );
  return { engine, nursery, host, leave: open };
}

function* server(ready) {
  yield* sleep(10);
  ready(8080);
  yield* sleep(100);
}

test('the starter gets the value, and the nursery waits for the child', () => {
  const engine = manual();
  const log = [];
  const job = engine.start(
    openNursery(function* (nursery) {
      log.push(yield* nursery.startAndWait(server), engine.clock.currentTime);
    }),
  );
  engine.advance(109);
  expect([log, job.state]).toEqual([[8080, 10], 'started']);
  engine.advance(1);
  expect(job.state).toBe('finished');
});

test('a child may be ready at once, and may end then', () => {
  const { engine, nursery } = openOne();
  expect(engine.start(nursery.startAndWait((ready) => ready('now'))).result).toBe('now');
});

test.each([0, 10])('an error after %d ms, before ready, goes to the starter alone', async (ms) => {
  const { engine, nursery, host } = openOne();
  const starter = engine.start(
    nursery.startAndWait(function* () {
      if (ms) yield* sleep(ms);
      throw boom;
    }),
  );
  engine.advance(10);
  expect([await failure(starter), host.state]).toEqual([boom, 'started']);
});

test('an error after ready goes to the nursery alone', async () => {
  const { engine, nursery, host } = openOne();
  const starter = engine.start(
    nursery.startAndWait(function* (ready) {
      yield* sleep(10);
      ready(1);
      throw boom;
    }),
  );
  engine.advance(10);
  expect([starter.result, await failure(host)]).toEqual([1, boom]);
});

test('a child that returns without saying ready is an error, which names it', async () => {
  const { engine, nursery, host } = openOne();
  const error = await failure(engine.start(nursery.startAndWait(function* listener() {})));
  expect(error).toBeInstanceOf(InvalidStateError);
  expect([error.message, host.state]).toEqual([
    expect.stringContaining('listener returned without calling ready()'),
    'started',
  ]);
});

test('saying it twice throws in the child', async () => {
  const { engine, nursery, host } = openOne();
  const starter = engine.start(nursery.startAndWait((ready) => [1, 2].forEach(ready)));
  expect([starter.result, (await failure(host)).message]).toEqual([
    1,
    expect.stringContaining('ready() twice'),
  ]);
});

test('cancelling the starter before ready cancels the child first, and waits for its clean-up', () => {
  const { engine, nursery, host } = openOne();
  const log = [];
  function* child(ready) {
    yield* defer(function* () {
      yield* sleep(10);
      log.push('deferred');
    });
    try {
      yield* forever;
    } finally {
      ready();
      log.push('child');
    }
  }
  const starter = engine.start(function* () {
    try {
      yield* nursery.startAndWait(child);
      log.push('ready');
    } finally {
      log.push('starter');
    }
  });
  starter.cancel();
  expect(log).toEqual(['child']);
  engine.advance(10);
  expect([log, starter.state, host.state]).toEqual([
    ['child', 'deferred', 'starter'],
    'cancelled',
    'started',
  ]);
});

test('a time limit covers the start, and not what comes after it', async () => {
  const { engine, nursery } = openOne();
  const [late, prompt] = [5, 20].map((ms) => engine.start(failAfter(ms, () => nursery.startAndWait(server))));
  engine.advance(50);
  expect([await failure(late), prompt.result]).toEqual([expect.any(TimeoutError), 8080]);
  expect(formatJobTree(engine)).toBe('host waits for action\n└─ server waits for sleep(100)');
});

test('closing the nursery cancels a child that is not ready, and later starts are refused', async () => {
  const { engine, nursery } = openOne();
  const starter = engine.start(nursery.startAndWait(server));
  nursery.close();
  expect(await failure(starter)).toBeInstanceOf(Cancelled);
  expect((await failure(engine.start(nursery.startAndWait(server)))).message).toContain('nursery is closed');
});

test('a daemon keeps the nursery open until it is ready', () => {
  const { engine, nursery, host, leave } = openOne();
  const starter = engine.start(nursery.startAndWait(server, { daemon: true }));
  leave();
  expect(host.state).toBe('started');
  engine.advance(10);
  expect([starter.result, host.state]).toEqual([8080, 'finished']);
});

test('a signal cancels the child, and is the cause', async () => {
  const { engine, nursery } = openOne();
  const controller = new AbortController();
  const start = () => failure(engine.start(nursery.startAndWait(server, { signal: controller.signal })));
  const during = start();
  controller.abort(boom);
  for (const error of [await during, await start()])
    expect([error.name, error.cause]).toEqual(['Cancelled', boom]);
});

test('async functions can be the starter and the child', async () => {
  const engine = manual();
  const job = engine.start(
    openNursery(async (nursery) => {
      const error = await failure(engine.start(nursery.startAndWait(() => Promise.reject(boom))));
      return [
        error,
        await engine.start(nursery.startAndWait(async (ready) => ready(await Promise.resolve(1)))),
      ];
    }),
  );
  expect(await job).toEqual([boom, 1]);
});

test('the job tree says who waits for whom', () => {
  const engine = manual();
  engine.start(
    openNursery((nursery) => nursery.startAndWait(server, { name: 'http' })),
    { name: 'main' },
  );
  expect(formatJobTree(engine)).toBe('main waits for http to be ready\n└─ http waits for sleep(10)');
});

test('bad arguments throw at the call', () => {
  const { nursery } = openOne();
  expect(() => nursery.startAndWait(server())).toThrow(InvalidArgumentError);
  expect(() => nursery.startAndWait(server, { deamon: true })).toThrow('no option "deamon"');
});

test('in any order of events, all jobs end and each error is reported once', async () => {
  const time = fc.option(fc.nat(4), { freq: 2 });
  const plan = fc.record({
    readyAt: time,
    endAt: fc.nat(4),
    cancelAt: time,
    closeAt: time,
    cleanUp: time,
    failsIn: fc.constantFrom('nothing', 'body', 'clean-up'),
    inside: fc.boolean(),
    daemon: fc.boolean(),
  });
  const after = (ms, call) =>
    function* () {
      if (ms) yield* sleep(ms);
      if (ms !== null) call();
    };
  const property = fc.asyncProperty(plan, async (p) => {
    const { engine, nursery, leave } = openOne();
    const thrown = [];
    const failIn = (place) => () => {
      if (p.failsIn === place) throw (thrown[0] = new Error(place));
    };
    function* child(ready) {
      yield* defer(after(p.cleanUp, failIn('clean-up')));
      yield* spawn(after(p.readyAt, ready));
      yield* after(p.endAt, failIn('body'))();
    }
    const starter = (p.inside ? nursery : engine).start(nursery.startAndWait(child, { daemon: p.daemon }));
    engine.start(after(p.cancelAt, () => starter.cancel()));
    engine.start(after(p.closeAt, () => nursery.close()));
    leave();
    engine.advance(20);
    expect(formatJobTree(engine)).toBe('There are no jobs.');
    expect((await reported(engine)).filter((error) => !/without calling ready/.test(error.message))).toEqual(
      thrown,
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
