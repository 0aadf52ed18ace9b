import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { defer, Engine, EngineClosedError, ProcessTask, Runner, sleep, Task } from 'async-gui';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { add, loopUntilCancelled, mark } from '../fixtures/work.js';
import { forever, gate, headless, manual, reported, track } from '../support/engine.js';
import { folderWith, script } from '../support/project.js';

describe('updateGui', () => {
  class Counting extends Engine {
    updates = 0;
    updateGui() {
      this.updates++;
    }
  }

  test('is called every poolTimeout while a job or run() is active, and only then', () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const engine = track((onError) => new Counting({ onError, poolTimeout: 10 }));
    onTestFinished(() => void vi.useRealTimers());
    const updatesIn = (ms) => {
      engine.updates = 0;
      vi.advanceTimersByTime(ms);
      return engine.updates;
    };
    expect(updatesIn(100)).toBe(0);
    const job = engine.start(forever);
    expect(updatesIn(100)).toBe(10);
    job.cancel();
    expect(updatesIn(100)).toBe(0);
    void engine.run();
    engine.poolTimeout = 50;
    expect(updatesIn(100)).toBe(2);
  });

  test('is not re-entered by a handler that it starts, nor by wake()', async () => {
    let depth = 0;
    let deepest = 0;
    let updates = 0;
    class Nesting extends Engine {
      updateGui() {
        deepest = Math.max(deepest, ++depth);
        this.wake();
        if (++updates < 20) this.start(sleep(0));
        else this.quit();
        depth--;
      }
    }
    await track((onError) => new Nesting({ onError })).run();
    expect(deepest).toBe(1);
  });

  test('goes on after it throws, and a lasting fault is reported once', async () => {
    class Broken extends Counting {
      updateGui() {
        super.updateGui();
        throw new Error('broken');
      }
    }
    const engine = track((onError) => new Broken({ onError, poolTimeout: 1 }));
    engine.start(forever);
    await expect.poll(() => engine.updates).toBeGreaterThan(5);
    expect(await reported(engine)).toEqual([new Error('broken')]);
  });
});

test('createRunner can wrap every job', () => {
  const log = [];
  class Logging extends Runner {
    run() {
      log.push('run');
      return super.run();
    }
  }
  class Wrapping extends Engine {
    createRunner(gen) {
      return new Logging(
        this,
        (function* () {
          return `<${yield gen}>`;
        })(),
      );
    }
  }
  const engine = new Wrapping();
  expect([engine.async(() => 'a')().result, engine.start(() => 'b').result, log]).toEqual([
    '<a>',
    '<b>',
    ['run', 'run'],
  ]);
});

test("async_gui's own spellings work", async () => {
  const log = new Set();
  class Ported extends Engine {
    update_gui() {
      log.add(this.main_app);
    }
    create_runner(gen) {
      log.add('runner');
      return super.create_runner(gen);
    }
  }
  const engine = track((onError) => new Ported({ onError, pool_timeout: 0.005 }));
  engine.main_app = 'app';
  engine.start(forever);
  await expect.poll(() => [...log]).toEqual(['runner', 'app']);
  expect([engine.mainApp, engine.poolTimeout]).toEqual(['app', 5]);
  expect(() => new Engine({ pool_timeout: 1, poolTimeout: 1 })).toThrow('same option');
});

test.each([
  [{ poolTimeOut: 5 }, 'no option "poolTimeOut"'],
  [{ poolTimeout: 0 }, '"poolTimeout"'],
  [{ pool_timeout: '1' }, '"pool_timeout"'],
  [{ maxThreads: 0 }, '"maxThreads"'],
  [{ maxProcesses: 1.5 }, '"maxProcesses"'],
  [{ gracePeriod: NaN }, '"gracePeriod"'],
  [{ onError: 'print' }, '"onError"'],
  [null, 'must be an object'],
])('new Engine(%o) throws', (options, message) => {
  expect(() => new Engine(options)).toThrow(message);
});

test('idle() waits for all jobs, also those that others start, and for their reports', async () => {
  const engine = headless();
  engine.start(function* () {
    yield* sleep(1);
    engine.start(function* () {
      yield* sleep(1);
      throw new Error('boom');
    });
  });
  await engine.idle();
  expect(engine.errors.splice(0)).toEqual([new Error('boom')]);
});

describe('closing', () => {
  test('quit() cancels jobs inside the call, and run() ends once their clean-up has', async () => {
    const engine = headless({ gracePeriod: 30_000 });
    const log = [];
    const awaited = engine.start(forever);
    engine.start(function* () {
      yield* defer(function* () {
        log.push(yield* new Task(add, 1, 2));
      });
      try {
        yield* awaited;
      } catch {
        log.push('catch');
      } finally {
        log.push('finally');
      }
    });
    const running = engine.run();
    engine.quit();
    expect(log).toEqual(['finally']);
    await running;
    expect([log, engine.closed]).toEqual([['finally', 3], true]);
  });

  test('a call after close() throws, and the handler does not run', async () => {
    const engine = manual();
    const body = vi.fn();
    const handler = engine.async(body);
    await engine.close();
    expect(handler).toThrow(EngineClosedError);
    expect(() => engine.start(forever)).toThrow('the engine is closed');
    await expect(engine.run()).rejects.toThrow(EngineClosedError);
    expect(body).not.toHaveBeenCalled();
  });

  test('queued calls do not start', () => {
    const engine = manual();
    const body = vi.fn(() => forever);
    const handler = engine.async(body, { overlap: 'queue' });
    const jobs = [handler(), handler()];
    engine.quit();
    expect([jobs[1].state, body.mock.calls.length]).toEqual(['cancelled', 1]);
  });

  test('clean-up that outlasts the grace period is reported', async () => {
    const engine = headless({ gracePeriod: 10 });
    engine.start(defer(() => gate().wait));
    await engine.close();
    expect(await reported(engine)).toMatchObject([{ code: 'ERR_ENGINE_CLOSED' }]);
  });

  describe.each([Task, ProcessTask])('with a running %o', (Kind) => {
    async function started(options, makeTask) {
      const folder = folderWith();
      const has = (name) => existsSync(join(folder, name));
      const engine = headless(options);
      engine.start(makeTask(folder));
      await expect.poll(() => has('started')).toBe(true);
      return { engine, folder, has };
    }

    test('lets it finish within the grace period', async () => {
      const { engine, folder, has } = await started(
        { gracePeriod: 50_000 },
        (f) => new Kind(mark, f, 'started', 'go'),
      );
      const closing = engine.close();
      await setTimeout(30);
      mark(folder, 'go');
      await closing;
      expect(has('started.done')).toBe(true);
    });

    test('tells it', async () => {
      const { engine, has } = await started({ gracePeriod: 50_000 }, (f) => new Kind(loopUntilCancelled, f));
      await engine.close();
      expect(has('stopped')).toBe(true);
    });

    test('ends it after the grace period', async () => {
      const { engine, folder, has } = await started(
        { gracePeriod: 10 },
        (f) => new Kind(mark, f, 'started', 'go', true),
      );
      await engine.close();
      mark(folder, 'go');
      await setTimeout(50);
      expect(has('started.done')).toBe(false);
    });
  });
});

describe('as a program', () => {
  const head = `import { sleep, start, Task, ProcessTask } from 'async-gui';
    import { HeadlessEngine } from 'async-gui/headless';`;

  test('exits by itself without close(), after its tasks and their output', async () => {
    const result = await script(`${head}
      const chat = (who) => { for (let i = 0; i < 3; i++) console.log(who, i); return who; };
      new HeadlessEngine({ idleTimeout: Infinity }).start(function* () {
        start(sleep(1e9)).cancel();
        console.log(yield* new ProcessTask(chat, 'process'));
        console.log(yield* start(new Task(chat, 'thread')));
      });`);
    const lines = ['process', 'thread'].flatMap((who) => [`${who} 0`, `${who} 1`, `${who} 2`, who]);
    expect(result).toEqual({ code: 0, stderr: '', stdout: `${lines.join('\n')}\n` });
  });

  test('by default prints a failure and goes on', async () => {
    const result = await script(`${head}
      const engine = new HeadlessEngine();
      engine.start(function* onClick() { throw new Error('boom'); });
      await engine.start(sleep(5));
      console.log('alive');`);
    expect(result).toMatchObject({
      code: 0,
      stdout: 'alive\n',
      stderr: expect.stringMatching(/boom\n +at .*onClick/),
    });
  });

  test("onError: 'exit' runs the finally blocks and ends the program", async () => {
    const result = await script(`${head}
      const engine = new HeadlessEngine({ onError: 'exit' });
      setInterval(() => {}, 1000);
      engine.start(function* () { try { yield* sleep(1e9); } finally { console.log('finally'); } });
      engine.start(function* () { yield* sleep(1); throw new Error('boom'); });
      await engine.run();
      await new Promise((resolve) => setTimeout(resolve, 5000));
      console.log('went on');`);
    expect(result).toMatchObject({ code: 1, stdout: 'finally\n', stderr: expect.stringContaining('boom') });
  });

  test('an onError that throws loses neither error, nor does an immediate exit', async () => {
    const { stderr } = await script(`${head}
      new HeadlessEngine({ onError() { throw new Error('second'); } }).start(() => { throw new Error('first'); });
      process.exit();`);
    expect(stderr).toMatch(/first[^]*second/);
  });

  test('neither an async onError that rejects nor finally() on a cancelled job ends it', async () => {
    const result = await script(`${head}
      const engine = new HeadlessEngine({ async onError() { throw new Error('second'); } });
      engine.start(() => { throw new Error('first'); });
      const job = engine.start(sleep(1e9));
      job.finally(() => console.log('over'));
      job.then(() => console.log('never'));
      job.cancel();
      await engine.start(sleep(5));`);
    expect(result).toEqual({ code: 0, stdout: 'over\n', stderr: expect.stringContaining('second') });
  });

  test('loads no native code', async () => {
    const { stdout } = await script(`${head} import 'async-gui/tk';
      await new HeadlessEngine().start(new Task(() => 1));
      console.log(process.report.getReport().sharedObjects.filter((file) => /\\.node$|libtcl/.test(file)));`);
    expect(stdout).toBe('[]\n');
  });
});

test('a subclass may use any name that is not in the API', async () => {
  const engine = new (class extends Engine {
    environment = 'production';
    track() {}
  })();
  const job = engine.start(sleep(Infinity));
  expect(await engine.start(new Task(add, 1, 2))).toBe(3);
  expect('atClose' in engine).toBe(false);
  await engine.close();
  expect(job.state).toBe('cancelled');
});
