// Which job async code belongs to, as its dialogs and its waits for a channel show.
import { readFileSync } from 'node:fs';
import { setTimeout as nap } from 'node:timers/promises';
import {
  Cancelled,
  cancelScope,
  Channel,
  confirmDialog,
  defer,
  disableCancellation,
  Engine,
  moveOnAfter,
  race,
  sleep,
  sleepForever,
  until,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { failure, forever, gate, headless, manual, reported, track } from '../support/engine.js';
import { node, project, root } from '../support/project.js';

const shown = (engine) => expect.poll(() => engine.openDialog).toBeDefined();

function runFixture(name, ...args) {
  const folder = project({ 'main.js': readFileSync(`${root}/test/fixtures/ownership/${name}.js`) });
  return node(folder, ['main.js', ...args]);
}

/** Each calls `work` for a handler in a way that hides it from a trace of awaits, and gives a promise of its end. */
const INDIRECTIONS = {
  'a second reaction': (work) => {
    const promise = work();
    promise.catch(() => {});
    return promise;
  },
  'a promise made by hand': (work) => new Promise((resolve, reject) => void work().then(resolve, reject)),
  'a timer': (work) => new Promise((resolve) => setTimeout(() => resolve(work()), 1)),
  'a thenable': (work) => Promise.resolve({ then: (resolve) => resolve(work()) }), // oxlint-disable-line unicorn/no-thenable
  'allSettled and finally': (work) => Promise.allSettled([work().finally(() => {})]),
};

describe.each(Object.entries(INDIRECTIONS))('behind %s', (_, indirectly) => {
  test("a dialog opens in its job's engine, and closes when that job is cancelled", async () => {
    const [engine] = [manual(), manual()];
    const outcomes = [];
    const ask = async () => {
      await nap(1);
      outcomes.push(await confirmDialog('Delete?').then(undefined, (error) => error));
    };
    const job = engine.async(async () => await indirectly(ask))();
    await shown(engine);
    job.cancel();
    expect(engine.openDialog).toBeUndefined();
    await expect.poll(() => outcomes).toEqual([expect.any(Cancelled)]);
  });

  test('a cancelled get leaves the item in the channel', async () => {
    const engine = manual();
    const channel = new Channel();
    const log = [];
    const take = async () => {
      await nap(1);
      log.push('waiting');
      log.push(await channel.get().then(undefined, ({ name }) => name));
    };
    const job = engine.start(async () => await indirectly(take));
    await expect.poll(() => log).toEqual(['waiting']);
    job.cancel();
    await channel.put(7);
    expect([await channel.get(), log]).toEqual([7, ['waiting', 'Cancelled']]);
  });

  test('runUntilIdle stops at a dialog', async () => {
    const engine = manual();
    engine.start(async () => await indirectly(async () => await nap(5).then(() => confirmDialog('Sure?'))));
    await engine.runUntilIdle();
    expect(engine.openDialog.text).toBe('Sure?');
  });
});

test.each(['async', 'plain', 'generator', 'late', 'nested'])(
  "a program's first async code is followed too: %s",
  async (handler) => {
    expect(await runFixture('first-promise', handler)).toEqual({ code: 0, stdout: 'closed\n', stderr: '' });
  },
);

// From Node 24 on, a storage needs no hooks.
test.skipIf(parseInt(process.versions.node) >= 24)('generators alone do not slow promises', async () => {
  expect((await runFixture('generators-only')).stdout).toBe('false\ntrue\n');
});

describe.each([
  ['at once', async () => await confirmDialog('Delete?')],
  ['later', async () => await nap(1).then(async () => await confirmDialog('Delete?'))],
])('a function that asks %s belongs to the job that its promise is handed to', (_, ask) => {
  test('in a race', async () => {
    const engine = manual();
    engine.start(function* () {
      yield* race(ask(), sleep(100));
      yield* sleepForever();
    });
    await shown(engine);
    await nap(0);
    engine.advance(100);
    expect(engine.openDialog).toBeUndefined();
  });

  test('from outside any job', async () => {
    const engine = manual();
    const job = engine.start(ask());
    await shown(engine);
    await nap(0);
    job.cancel();
    expect(engine.openDialog).toBeUndefined();
  });
});

describe('a helper that nobody awaits', () => {
  function helperAfter(ms, answers) {
    void nap(ms)
      .then(() => confirmDialog('Later?'))
      .then(
        (answer) => answers.push(answer),
        ({ name }) => answers.push(name),
      );
  }

  test.each([
    ['finished', () => {}],
    ['failed', () => Promise.reject(new Error('boom'))],
  ])('can ask after its job has %s', async (state, end) => {
    const engine = manual();
    const answers = [];
    const job = engine.start(async () => {
      helperAfter(5, answers);
      await end();
    });
    await job.catch(() => {});
    await shown(engine);
    engine.answer(true);
    await expect.poll(() => [job.state, answers]).toEqual([state, [true]]);
  });

  test('can ask after its job has won a race', async () => {
    const engine = manual();
    const answers = [];
    engine.answer(true);
    engine.start(race(() => helperAfter(5, answers), forever));
    await expect.poll(() => answers).toEqual([true]);
  });

  test('cannot ask after its job was cancelled', async () => {
    const engine = manual();
    const answers = [];
    engine
      .start(function* () {
        helperAfter(5, answers);
        yield* forever;
      })
      .cancel();
    await expect.poll(() => [answers, engine.dialogs]).toEqual([['Cancelled'], []]);
  });

  test.each(['before', 'after'])("is the job's once its block has ended, %s it has asked", async (when) => {
    const engine = manual();
    const [answers, block] = [[], gate()];
    const job = engine.start(function* () {
      yield* cancelScope(function* () {
        helperAfter(5, answers);
        if (when === 'after') yield* block.wait;
      });
      yield* forever;
    });
    await shown(engine);
    block.open();
    expect(engine.openDialog).toBeDefined();
    job.cancel();
    await expect.poll(() => answers).toEqual(['Cancelled']);
  });
});

describe('a cancelled job does not take with it', () => {
  test("its caller's dialog, or another job's", async () => {
    const engine = manual();
    const other = engine.start(async () => await nap(5).then(() => confirmDialog('Other?')));
    engine.start(async () => await nap(1)).cancel();
    for (const answer of [true, true]) engine.answer(answer);
    expect([await confirmDialog('Mine?'), await other]).toEqual([true, true]);
  });

  test('the dialog of its own clean-up, or of the code after a time limit', async () => {
    const engine = manual();
    const answers = [];
    const ask = async () => answers.push(await nap(1).then(() => confirmDialog('Save?')));
    for (const answer of [true, false]) engine.answer(answer);
    const job = engine.start(function* () {
      yield* defer(ask);
      yield* moveOnAfter(1, () => nap(60_000, undefined, { ref: false }));
      yield* until(ask());
      yield* forever;
    });
    engine.advance(1);
    await expect.poll(() => answers).toEqual([true]);
    job.cancel();
    await failure(job);
    expect(answers).toEqual([true, false]);
  });

  test('the dialog of a helper that its finally block starts', async () => {
    const engine = manual();
    let answer;
    engine.answer(true);
    engine
      .start(function* () {
        try {
          yield* forever;
        } finally {
          answer = nap(1).then(() => confirmDialog('Keep the draft?'));
        }
      })
      .cancel();
    expect(await answer).toBe(true);
  });

  test("what a toolkit's callback asks, though the pump was started in that job", async () => {
    const dialogs = manual();
    let callback;
    class Pumped extends Engine {
      updateGui() {
        callback?.();
        callback = undefined;
      }
    }
    const pumped = track((onError) => new Pumped({ onError, poolTimeout: 1 }));
    dialogs.start(async () => await engineStartsPump()).cancel();
    async function engineStartsPump() {
      pumped.start(forever);
    }
    dialogs.answer(true);
    const answer = new Promise((resolve) => (callback = () => resolve(confirmDialog('Clicked?').then())));
    expect(await answer).toBe(true);
  });

  test('the dialog in which onError shows its late failure', async () => {
    const engine = manual();
    const answers = [];
    engine.onError = async ({ message }) => answers.push(await confirmDialog(message));
    engine.answer(true);
    engine.start(() => nap(1).then(() => Promise.reject(new Error('late')))).cancel();
    await expect.poll(() => answers).toEqual([true]);
  });
});

describe('two jobs that share a queue', () => {
  const outcomeWith = (mode) => runFixture('shared-queue', mode);

  test('each own their functions if those are bound', async () => {
    expect(await outcomeWith('bound')).toEqual({ code: 0, stdout: 'second started\n', stderr: '' });
  });

  test("get a warning if one's cancellation reaches the other", async () => {
    expect((await outcomeWith('plain')).stderr).toMatch(
      /SHARED_CANCELLATION.*job second .*job, first.*AsyncResource.bind/,
    );
  });
});

test("once the last engine has closed, process.emit is as it was, and only the program's rejections end it", async () => {
  const { code, stdout, stderr } = await runFixture('after-close');
  expect([code, stdout]).toEqual([1, 'patched\nas it was\nalive\n']);
  expect(stderr).toMatch('my own');
});

describe('a job that close() cuts short', () => {
  const never = new Promise(() => {});
  const bodies = {
    *'deferred clean-up'() {
      yield* defer(() => forever);
      yield* forever;
    },
    'clean-up after its result': () => defer(() => forever),
    'a shielded block': () => disableCancellation(() => disableCancellation(() => forever)),
    async *'an async generator'() {
      yield await never;
    },
    *"a child's clean-up"() {
      yield* race(forever, function* () {
        yield* defer(() => never);
        yield* forever;
      });
    },
  };

  test.each(Object.entries(bodies))('in %s ends as cancelled, and so does idle()', async (_, body) => {
    const engine = headless({ gracePeriod: 1 });
    const job = engine.start(body);
    const [error, idle] = [failure(job), engine.idle()];
    await engine.close();
    expect(job.state).toBe('cancelled');
    expect([await error, await idle]).toEqual([expect.any(Cancelled), undefined]);
    expect(await reported(engine)).toMatchObject([{ code: 'ERR_ENGINE_CLOSED' }]);
  });

  test('runs its finally blocks and the start of each clean-up, and keeps their errors', async () => {
    const engine = headless({ gracePeriod: 1 });
    const log = [];
    const job = engine.start(function* () {
      yield* defer(() => {
        throw new Error('last');
      });
      for (const name of ['second', 'first'])
        yield* defer(function* () {
          try {
            log.push(name);
            yield* forever;
          } finally {
            log.push(`${name} ends`);
          }
        });
    });
    await engine.close();
    expect([job.state, log]).toEqual(['failed', ['first', 'first ends', 'second', 'second ends']]);
    expect(await reported(engine)).toMatchObject([{ code: 'ERR_ENGINE_CLOSED' }, { message: 'last' }]);
  });
});
