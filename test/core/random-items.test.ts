// Random programs of queues, channels, streams, semaphores, races and cancellations. Every item and turn is counted.
import {
  all,
  cancelScope,
  Channel,
  defer,
  failAfter,
  Job,
  Lock,
  moveOnWhen,
  Queue,
  race,
  runAsMain,
  Semaphore,
  sleep,
  StatelessEvent,
  waitAll,
  waitAny,
} from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const which = fc.nat(5);
const LEAVES = [
  'get',
  'get',
  'get',
  'next',
  'own',
  'read',
  'acquire',
  'sleep',
  'wait',
  'fail',
  'linger',
  'deed',
];
const GROUPS = [
  'race',
  'race',
  'race',
  'waitAny',
  'all',
  'waitAll',
  'limit',
  'moveOn',
  'main',
  'scope',
  'hold',
];
const { wait } = fc.letrec((tie) => ({
  wait: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.record({ kind: fc.constantFrom(...LEAVES), which }),
    fc.record({
      kind: fc.constantFrom(...GROUPS),
      which,
      children: fc.array(tie('wait'), { minLength: 2, maxLength: 3 }),
    }),
  ),
}));
const deeds = fc.array(
  fc.record({ kind: fc.constantFrom('fire', 'fire', 'cancel', 'put', 'sleep'), which }),
  {
    maxLength: 3,
  },
);
const program = fc.record({
  capacities: fc.array(fc.constantFrom(0, 1, 2, Infinity), { minLength: 3, maxLength: 3 }),
  consumers: fc.array(fc.array(fc.tuple(wait, deeds), { minLength: 1, maxLength: 4 }), {
    minLength: 1,
    maxLength: 3,
  }),
  producers: fc.array(fc.array(fc.tuple(which, fc.boolean(), deeds), { maxLength: 6 }), {
    minLength: 1,
    maxLength: 3,
  }),
  producersFirst: fc.boolean(),
});

function run({ capacities, consumers, producers, producersFirst }) {
  const errors = [];
  const engine = new HeadlessEngine({
    clock: 'manual',
    gracePeriod: 0,
    onError: (error) => errors.push(error),
  });
  const queues = capacities.map((capacity, index) => new (index === 2 ? Channel : Queue)({ capacity }));
  const streams = queues.map((queue) => queue.stream());
  const [event, semaphore, lock] = [new StatelessEvent(), new Semaphore(2), new Lock()];
  const [put, got, jobs] = [[], [], []];
  let made = 0;

  /** What the program does with a value that has reached it. Only `acquire` gives undefined. */
  function receive(value) {
    if (value === undefined) semaphore.release();
    else if (Array.isArray(value)) value.forEach(receive);
    else if (value instanceof Job) return void (value.finished && receive(value.result));
    else if (value.done === false) receive(value.value);
    else if (value.item) got.push(value.item);
  }

  function* act(list) {
    for (const { kind, which: n } of list) {
      if (kind === 'fire') event.fire('fired');
      if (kind === 'cancel') jobs[n % jobs.length]?.cancel();
      if (kind === 'sleep') yield* sleep(n);
      if (kind !== 'put' || queues[n % 2].size >= queues[n % 2].capacity) continue;
      queues[n % 2].putNowait({ item: put[put.push(++made) - 1] });
    }
    return 'acted';
  }

  function* use(operation) {
    receive(yield operation);
    return 'used';
  }

  function build({ kind, which: n, children = [] }) {
    const parts = children.map(build);
    const bodies = n % 2 ? parts : parts.map((part) => (Array.isArray(part) ? part : () => part));
    switch (kind) {
      case 'get':
        return queues[n % 3].get();
      case 'next':
        return streams[n % 3].next();
      case 'own':
        return queues[n % 3].stream().next();
      case 'read':
        return n % 2 ? queues[n % 3].stream().toArray() : use(queues[n % 3].get());
      case 'acquire':
        return semaphore.acquire();
      case 'sleep':
        return sleep(n);
      case 'wait':
        return event.wait();
      case 'deed':
        return act([{ kind: ['fire', 'cancel', 'put'][n % 3], which: n }]);
      case 'fail':
        return (function* () {
          yield* sleep(n);
          throw new Error('planned');
        })();
      case 'linger':
        return (function* () {
          yield* defer(() => sleep(n + 1));
          return yield* sleep(4);
        })();
      case 'race':
        return race(...bodies);
      case 'waitAny':
        return waitAny(...bodies);
      case 'waitAll':
        return waitAll(...bodies);
      case 'all':
        return all(parts);
      case 'limit':
        return failAfter(n, () => parts[0]);
      case 'moveOn':
        return moveOnWhen(parts[0], () => use(parts[1]));
      case 'main':
        return runAsMain(parts[0], () => use(parts[1]));
      case 'scope':
        return cancelScope(() => parts[0]);
      case 'hold':
        return lock.hold(() => parts[0]);
    }
  }

  function* consume(steps) {
    for (const [tree, after] of steps) {
      try {
        receive(yield* build(tree));
      } catch (error) {
        if (!['planned', 'TimeoutError', 'AggregateError'].some((word) => String(error).includes(word)))
          throw error;
      }
      yield* act(after);
    }
  }

  function* produce(steps) {
    for (const [n, racing, after] of steps) {
      const item = ++made;
      const putting = queues[n % 3].put({ item });
      // A put cannot be undone, so one in a race is noted by the child that makes it.
      function* note() {
        yield* putting;
        put.push(item);
      }
      yield* racing ? race(event.wait(), note) : note();
      yield* act(after);
    }
  }

  const bodies = [consumers.map(consume), producers.map(produce)];
  for (const body of (producersFirst ? bodies.toReversed() : bodies).flat()) jobs.push(engine.start(body));
  for (const job of jobs) job.catch(() => {});
  engine.advance(7);
  for (const job of jobs) {
    job.cancel();
    engine.advance(1);
  }
  engine.advance(100);

  for (const queue of queues) {
    queue.close();
    receive(engine.start(queue.stream().toArray()).result);
  }
  const ascending = (a, b) => a - b;
  expect(got.toSorted(ascending)).toEqual(put.toSorted(ascending));
  expect([semaphore.value, lock.locked, errors]).toEqual([2, false, []]);
  expect(jobs.filter((job) => job.state === 'started')).toEqual([]);
  void engine.close();
  return got.length;
}

test.each([1, 2, 3])(
  'each item is received once or is still in its queue, and no turn is lost (seed %d)',
  (seed) => {
    let items = 0;
    const numRuns = Number(process.env.RUNS ?? 1000);
    fc.assert(
      fc.property(program, (plan) => void (items += run(plan))),
      { seed, numRuns },
    );
    expect(items).toBeGreaterThan(numRuns);
  },
);
