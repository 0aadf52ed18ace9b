// Random trees of jobs, with failures and cancellations at random points.
import { EventEmitter } from 'node:events';
import {
  all,
  cancelScope,
  currentJob,
  defer,
  disableCancellation,
  event,
  Lock,
  moveOnAfter,
  openNursery,
  Queue,
  race,
  runAsDaemon,
  runAsMain,
  sleep,
  spawn,
  StatelessEvent,
  waitAll,
  waitAny,
} from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const small = fc.nat(3);
const deed = fc.record({
  kind: fc.constantFrom('nothing', 'fail', 'cancel', 'cancel', 'fire', 'fire', 'emit'),
  which: fc.nat(30),
});
const wait = fc.record({
  kind: fc.constantFrom('sleep', 'sleep', 'wait', 'event', 'put', 'get', 'lock'),
  which: small,
});
const GROUPS = [
  'all',
  'waitAll',
  'waitAny',
  'race',
  'nursery',
  'spawn',
  'daemon',
  'main',
  'limit',
  'scope',
  'shield',
  'catch',
];
const { node: tree } = fc.letrec((tie) => ({
  group: fc.record({
    kind: fc.constantFrom(...GROUPS),
    which: small,
    children: fc.array(tie('node'), { minLength: 1, maxLength: 3 }),
  }),
  node: fc.record({
    steps: fc.array(
      fc.oneof(
        { maxDepth: 4, depthSize: 'xlarge' },
        { arbitrary: wait, weight: 4 },
        { arbitrary: deed, weight: 2 },
        { arbitrary: tie('group'), weight: 4 },
      ),
      { maxLength: 4 },
    ),
    inFinally: fc.option(deed, { freq: 2 }),
    deferred: fc.option(deed, { freq: 2 }),
  }),
}));
const outside = fc.array(
  fc.oneof(
    deed.filter(({ kind }) => kind !== 'fail'),
    fc.record({ kind: fc.constant('advance'), which: small }),
  ),
  { maxLength: 12 },
);

const leaves = (error) => (error instanceof AggregateError ? error.errors.flatMap(leaves) : [error]);

async function play(root, script) {
  const [thrown, received, faults, jobs, runs, put, got] = [[], [], [], [], [], [], []];
  const receive = (error) => error.code === 'ERR_CANCELLED' || received.push(...leaves(error));
  const engine = new HeadlessEngine({ clock: 'manual', onError: (error) => received.push(...leaves(error)) });
  const events = [new StatelessEvent(), new StatelessEvent()];
  const [emitter, queue, lock] = [
    new EventEmitter().setMaxListeners(0),
    new Queue({ capacity: 1 }),
    new Lock(),
  ];
  let items = 0;

  function act({ kind, which }) {
    if (kind === 'fail') throw thrown[thrown.push(new Error(String(thrown.length))) - 1];
    if (kind === 'cancel') jobs.at(-1 - (which % jobs.length))?.cancel();
    if (kind === 'fire') events[which % 2].fire();
    if (kind === 'emit') emitter.emit('ping');
    if (kind === 'advance') engine.advance(which * 5);
  }

  function* perform(step, run) {
    const { kind, which } = step;
    const children = step.children?.map((child) => body(child, run));
    const rest = () => all(children.slice(1));
    if (kind === 'sleep') yield* sleep(which * 5);
    else if (kind === 'wait') yield* events[which % 2].wait();
    else if (kind === 'event') yield* event(emitter, 'ping');
    else if (kind === 'put') {
      const item = items++;
      yield* queue.put(item);
      put.push(item);
    } else if (kind === 'get') got.push(yield* queue.get());
    else if (kind === 'lock') yield* lock.hold(() => sleep(which));
    else if (kind === 'all') yield children;
    else if (kind === 'waitAll') yield* waitAll(...children);
    else if (kind === 'waitAny') yield* waitAny(...children);
    else if (kind === 'race') yield* race(...children);
    else if (kind === 'nursery')
      yield* openNursery((nursery) =>
        children.forEach((child, i) => nursery.start(child, { daemon: i === which })),
      );
    else if (kind === 'spawn')
      yield* cancelScope(function* () {
        yield* spawn(children[0]);
        yield* rest();
      });
    else if (kind === 'daemon') yield* runAsDaemon(children[0], rest);
    else if (kind === 'main') yield* runAsMain(children[0], rest);
    else if (kind === 'limit') yield* moveOnAfter(which * 5, () => all(children));
    else if (kind === 'scope') yield* cancelScope((scope) => (jobs.push(scope), all(children)));
    else if (kind === 'shield') yield* disableCancellation(() => moveOnAfter(20, () => all(children)));
    else if (kind === 'catch') {
      try {
        yield children;
      } catch (error) {
        receive(error);
      }
    } else act(step);
  }

  function* body({ steps, inFinally, deferred }, parent) {
    const run = { parent, finals: 0, cleanUps: deferred ? 0 : 1 };
    runs.push(run);
    try {
      if (deferred)
        yield* defer(function* () {
          yield* sleep(deferred.which);
          run.cleanUps++;
          act(deferred);
        });
      jobs.push(yield* currentJob());
      for (const step of steps) yield* perform(step, run);
    } catch (error) {
      // In JavaScript, what a finally block throws replaces the error on its way. That is the program's doing.
      if (inFinally?.kind === 'fail') receive(error);
      throw error;
    } finally {
      run.finals++;
      if (runs.some((child) => child.parent === run && (child.finals === 0 || child.cleanUps === 0)))
        faults.push('a child outlived its parent');
      if (inFinally) act(inFinally);
    }
  }

  const job = engine.start(body(root));
  for (const step of script) act(step);
  job.cancel();
  engine.advance(5000);
  await engine.idle();

  expect(faults).toEqual([]);
  expect(runs.filter(({ finals, cleanUps }) => finals !== 1 || cleanUps !== 1)).toEqual([]);
  expect(received.map(({ message }) => message).toSorted()).toEqual(
    thrown.map(({ message }) => message).toSorted(),
  );
  expect([emitter.eventNames(), engine.clock.nextStop(0), lock.locked]).toEqual([[], Infinity, false]);
  while (queue.size > 0) got.push(queue.getNowait());
  expect(got.toSorted()).toEqual(put.toSorted());
  return runs.length;
}

test.each([1, 2, 3])(
  'every finally runs once, children end first, and no error, item, listener or timer is left over (seed %d)',
  async (seed) => {
    let mostJobs = 0;
    const property = fc.asyncProperty(
      tree,
      outside,
      async (root, script) => void (mostJobs = Math.max(mostJobs, await play(root, script))),
    );
    await fc.assert(property, { seed, numRuns: Number(process.env.RUNS ?? 1500) });
    expect(mostJobs).toBeGreaterThan(20);
  },
);
