import assert from 'node:assert/strict';
import * as gui from 'async-gui';
import { is } from './is.js';

const ready = <T>(value: T) => gui.action<T>((resolve) => resolve(value));

await gui.start(function* () {
  is<[number, string, [boolean]]>([1, 'a', [true]])(
    yield* gui.all([ready(1), Promise.resolve('a'), [ready(true)]]),
  );
  is<number>(2)(yield* gui.race(gui.sleepForever(), ready(2)));
  const [never, first] = yield* gui.waitAny(gui.sleepForever(), function* () {
    return yield* gui.until(Promise.resolve('first'));
  });
  is<string>('first')(first.result);
  is<gui.JobState>('cancelled')(never.state);

  const timer = yield* gui.moveOnAfter(1, () => gui.sleepForever());
  is<boolean>(true)(timer.finished);
  is<number>(3)(yield* gui.failAfter(60_000, () => ready(3)));
  is<string | undefined>(undefined)(
    yield* gui.cancelScope(function* (scope) {
      scope.cancel();
      yield* gui.sleepForever();
      return String('late');
    }),
  );

  const queue = new gui.Queue<number>({ capacity: 1 });
  const items = yield* gui.openNursery(function* (nursery) {
    nursery.start(function* () {
      for (const n of [1, 2, 3]) yield* queue.put(n);
      queue.close();
    });
    return yield* queue.stream().toArray();
  });
  is<number[] | undefined>([1, 2, 3])(items);

  const fired = new gui.StatefulEvent<string>();
  const child = yield* gui.spawn(fired.wait());
  fired.fire('now');
  is<string>('now')(yield* child);
  is<number>(4)(yield* new gui.Lock().hold(() => ready(4)));
});

// An operation of the program's own, and an async generator as a job.
class Twice implements gui.Operation<number> {
  *[Symbol.iterator]() {
    return 2 * (yield* ready(21));
  }
}
is<number>(42)(await gui.start(new Twice()));
is<string[]>(['a', 'b'])(
  await gui.start(async function* () {
    const seen: string[] = [];
    yield gui.sleep(1);
    const letters = new gui.Stream<string>((sink) => {
      for (const letter of 'ab') sink.push(letter);
      sink.end();
    });
    for await (const letter of letters) seen.push(letter);
    return seen;
  }),
);

const log: string[] = [];
const stop = new AbortController();
const job = gui.start(
  function* () {
    yield* gui.defer(() => log.push('deferred'));
    try {
      yield* gui.sleepForever();
    } finally {
      log.push('finally');
    }
  },
  { signal: stop.signal },
);
stop.abort();
await assert.rejects(Promise.resolve(job), gui.Cancelled);
assert.deepEqual(log, ['finally', 'deferred']);
assert.equal(await gui.start(() => gui.return_result(5)), 5);
console.log('done');
