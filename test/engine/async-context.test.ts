import { AsyncLocalStorage } from 'node:async_hooks';
import {
  defer,
  event,
  GTask,
  gui,
  MultiTask,
  ProcessTask,
  race,
  sleep,
  StatelessEvent,
  Task,
} from 'async-gui';
import { expect, test } from 'vitest';
import { forever, headless, manual } from '../support/engine.js';

const storage = new AsyncLocalStorage();
const store = () => storage.getStore() ?? 'none';
/** Calls it in two contexts and in none. */
const inEach = (call) => [storage.run('A', call), storage.run('B', call), call()];
const EACH = ['A', 'B', 'none'];

test.each([
  ['a thread', () => new Task(() => 1)],
  ['a process', () => new ProcessTask(() => 1)],
  ['a sleep', () => sleep(1)],
  ['a promise', () => Promise.resolve()],
  ['a race', () => race(forever, sleep(1))],
])('a job keeps its context across %s', async (_, make) => {
  const handler = headless().async(function* () {
    yield make();
    yield make();
    return store();
  });
  expect(await Promise.all(inEach(handler))).toEqual(EACH);
});

test('whoever resumes or cancels it, and in its clean-up', () => {
  const engine = manual();
  const [signal, seen] = [new StatelessEvent(), []];
  const jobs = inEach(
    engine.async(function* () {
      const own = [];
      seen.push(own);
      yield* defer(() => own.push(store()));
      try {
        yield* signal.wait();
        own.push(store());
        yield* forever;
      } finally {
        own.push(store());
      }
    }),
  );
  storage.run('other', () => {
    signal.fire();
    for (const job of jobs) job.cancel();
    expect(store()).toBe('other');
  });
  expect(seen).toEqual(EACH.map((name) => [name, name, name]));
});

test('enterWith lasts for that job alone', () => {
  const engine = manual();
  const jobs = ['A', 'B'].map((name) =>
    engine.start(function* () {
      yield* sleep(1);
      storage.enterWith(name);
      yield* sleep(1);
      return store();
    }),
  );
  engine.advance(2);
  expect([...jobs.map((job) => job.result), store()]).toEqual(EACH);
});

test('a job that starts later has the context of its call', async () => {
  const engine = headless();
  const queued = engine.async(
    function* () {
      const first = store();
      yield* sleep(1);
      return first;
    },
    { overlap: 'queue' },
  );
  expect(await Promise.all(inEach(queued))).toEqual(EACH);
  expect(await Promise.all(inEach(() => engine.startSoon(store)))).toEqual(EACH);
});

test.each([
  ['a thread', Task, {}],
  ['a process', ProcessTask, {}],
  ['a GTask', GTask, {}],
  ['an inline task', Task, { tasks: 'inline' }],
])('the callbacks of %s run in it', async (_, Kind, options) => {
  async function talk(ask, fails) {
    this.progress(1);
    await ask();
    if (fails) throw new Error('skipped');
  }
  const handler = headless(options).async(function* () {
    const seen = [];
    const note = () => void seen.push(store());
    const ask = gui(function* () {
      yield* sleep(1);
      note();
    });
    function* tasks() {
      for (const fails of [false, true, false])
        yield (note(), new Kind(talk, ask, fails).with({ onProgress: note }));
    }
    yield* new MultiTask(tasks(), { maxWorkers: 1, skipErrors: true, onSkip: note, onProgress: note });
    return [[...new Set(seen)], seen.length > 10];
  });
  expect(await Promise.all(inEach(handler))).toEqual(EACH.map((name) => [[name], true]));
});

test("so do an event's filter and a clock's callback", () => {
  const engine = manual();
  const [button, seen] = [engine.createWidget(), []];
  const note = () => seen.push(store());
  inEach(() => engine.start(event(button, 'clicked', { filter: note })));
  inEach(() => engine.clock.scheduleOnce(note));
  storage.run('other', () => {
    button.emit('clicked');
    engine.advance(20);
  });
  expect(seen).toEqual([...EACH, ...EACH]);
});
