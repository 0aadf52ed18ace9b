import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gui, LimitError, MultiTask, ProcessTask, Task, WorkerCrashError } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { add, echo, mark } from '../fixtures/work.js';
import { failure, headless, range } from '../support/engine.js';
import { folderWith, isAlive, launch, node, project, root, script } from '../support/project.js';

function misbehave(folder, id, fault) {
  process.getBuiltinModule('node:fs').appendFileSync(`${folder}/${id}`, 'x');
  const recurse = () => recurse() + 1;
  if (fault === 'exit') process.exit(7);
  // In small steps: Node aborts the whole process if one allocation takes a thread far past its limit.
  if (fault === 'memory') for (let hoard; ;) hoard = { hoard, numbers: [1, 2, 3] };
  if (fault === 'stack') recurse();
  if (fault === 'timer')
    return new Promise(() =>
      setTimeout(() => {
        throw new Error('from a timer');
      }),
    );
  if (fault === 'rejection') void Promise.reject(new Error('left behind'));
  if (fault?.startsWith('SIG')) process.kill(process.pid, fault);
  return id;
}

const EVERYWHERE = [
  ['exit', WorkerCrashError, 'exited with code 7'],
  ['memory', WorkerCrashError, 'out of memory'],
  ['stack', RangeError, 'call stack'],
  ['timer', WorkerCrashError, 'from a timer'],
  ['rejection', WorkerCrashError, 'left behind'],
];
const SIGNALS =
  process.platform === 'win32'
    ? [['SIGKILL', WorkerCrashError, 'exited with code 1']]
    : ['SIGKILL', 'SIGSEGV'].map((signal) => [signal, WorkerCrashError, signal]);

describe.each([
  [Task, EVERYWHERE],
  [ProcessTask, [...EVERYWHERE, ...SIGNALS]],
])('%o', (Kind, faults) => {
  test.each(faults)(
    '%s fails that task alone, with the cause, and the others run once each',
    async (fault, Class, cause) => {
      const folder = folderWith();
      const skipped = [];
      const tasks = range(600, (id) => new Kind(misbehave, folder, id, id === 400 ? fault : undefined));
      const results = await headless({ maxWorkerMemory: 64 }).start(
        new MultiTask(tasks, { maxWorkers: 1, skipErrors: true, onSkip: (error) => skipped.push(error) }),
      );
      expect([skipped, results]).toEqual([[expect.any(Class)], range(600).filter((id) => id !== 400)]);
      expect(skipped[0].message).toMatch(cause);
      expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(
        range(600, () => 'x'),
      );
    },
  );

  test.each(['throw', 'reject', 'exit'])(
    "a finished task's stray %s is reported, and the next task, which is running, is not blamed",
    async (how) => {
      const engine = headless({ maxThreads: 1, maxProcesses: 1 });
      const leave = (deed) => {
        const timer = setInterval(() => {
          if (!globalThis.nextIsRunning) return;
          clearInterval(timer);
          if (deed === 'exit') process.exit(1);
          if (deed === 'throw') throw new Error('stray');
          void Promise.reject(new Error('stray'));
        }, 1);
      };
      const next = async (untilReported) => {
        globalThis.nextIsRunning = true;
        await untilReported();
        return 'fine';
      };
      await engine.start(new Kind(leave, how));
      expect(
        await engine.start(
          new Kind(
            next,
            gui(async () => void (await expect.poll(() => engine.errors.length).toBe(1))),
          ),
        ),
      ).toBe('fine');
      expect(engine.errors.pop().cause.message).toMatch(how === 'exit' ? 'process.exit' : 'stray');
      expect(await engine.start(new Kind(() => globalThis.nextIsRunning))).toBeUndefined();
    },
  );

  test('errors with getters and cycles, and a DOMException, arrive readable', async () => {
    const engine = headless();
    const odd = await failure(
      engine.start(
        new Kind(() => {
          const error = new Error('odd');
          error.details = { error };
          throw Object.defineProperties(error, {
            size: { get: () => 3 },
            broken: {
              get() {
                throw new Error('no');
              },
            },
          });
        }),
      ),
    );
    expect([odd.details.error, odd.size, odd.broken]).toEqual([odd, 3, "'[unreadable]'"]);
    const dom = await failure(
      engine.start(
        new Kind(() => {
          throw new DOMException('late', 'TimeoutError');
        }),
      ),
    );
    expect([dom instanceof DOMException, dom.name, dom.message, dom.code]).toEqual([
      true,
      'TimeoutError',
      'late',
      23,
    ]);
  });

  test('a value over 1 GiB is refused either way', async () => {
    const engine = headless();
    await expect(
      engine.start(new Kind(echo, [new ArrayBuffer(2 ** 29), new Uint8Array(2 ** 29 + 1)])),
    ).rejects.toThrow(LimitError);
    await expect(engine.start(new Kind(() => new ArrayBuffer(2 ** 30 + 1)))).rejects.toThrow(
      'the limit is 1 GiB',
    );
    expect(await engine.start(new Kind(add, 1, 2))).toBe(3);
  });

  test("a task's output arrives whole, whatever it looks like, also under --inspect", async () => {
    const { code, stdout } = await script(
      `import { start, ${Kind.name} } from 'async-gui';
      const noisy = () => { for (let i = 0; i < 2000; i++) console.log('\\x04\\0\\0\\0["result"]'); process.send?.('x'); return 'result'; };
      console.log(await start(new ${Kind.name}(noisy)));`,
      { flags: ['--inspect=127.0.0.1:0'] },
    );
    // A thread's output and its result take different ways, so their order is open.
    expect([code, stdout.split('\n').toSorted()]).toEqual([
      0,
      ['', ...range(2000, () => '\x04\0\0\0["result"]'), 'result'],
    ]);
  });
});

test('past a million waiting tasks comes an error, and the pool works again once they are gone', async () => {
  const engine = headless({ maxThreads: 1 });
  const folder = folderWith();
  const tasks = range(500, () => new Task(add, 1, 2));
  const blocker = engine.start(new Task(mark, folder, 'started', 'go'));
  await expect.poll(() => readdirSync(folder)).toEqual(['started']);
  const jobs = range(2000, () => engine.start(new MultiTask(tasks)));
  await expect(engine.start(tasks[0])).rejects.toThrow(LimitError);
  for (const job of jobs) job.cancel();
  mark(folder, 'go');
  expect([await blocker, await engine.start(tasks[0])]).toEqual(['started', 3]);
});

test.each(['SIGKILL', 'SIGTERM'])(
  'a worker process in a busy loop does not outlive a parent that gets %s',
  async (signal) => {
    const source = `import { ProcessTask, start } from 'async-gui'; start(new ProcessTask(() => { console.log(process.pid); for (;;); }));`;
    const { child, output } = launch(project({ 'main.js': source }), ['main.js']);
    await expect.poll(() => output.stdout).toMatch(/\d+\n/);
    child.kill(signal);
    await expect.poll(() => isAlive(parseInt(output.stdout))).toBe(false);
  },
);

test('in a chaos run every task settles once, none runs twice, and nothing is left', async () => {
  const { code, stdout, stderr } = await node(root, ['test/fixtures/chaos.js', '10000', '1']);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(Object.keys(JSON.parse(stdout)).toSorted()).toEqual([
    'ERR_CLONE',
    'ERR_TASK_IMPORT',
    'ERR_TASK_TIMEOUT',
    'ERR_WORKER_CRASH',
    'cancelled',
    'result',
    'thrown',
  ]);
});
