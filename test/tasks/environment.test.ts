// A task runs in the program's world.
import { describe, expect, test } from 'vitest';
import { isAlive, launch, node, project, script } from '../support/project.js';
import { needsUnix } from '../support/skip.js';

describe.each(['Task', 'ProcessTask'])('a %s', (Kind) => {
  const HEAD = `import * as fs from 'node:fs'; import { Engine, ${Kind} as Kind } from 'async-gui';
    const engine = new Engine({ maxThreads: 1, maxProcesses: 1 }); const run = (...call) => engine.start(new Kind(...call));`;

  test("sees the program's command line, from the moment that its module loads", async () => {
    const folder = project({
      'work.js': 'const atLoad = [...process.argv]; export const argv = () => atLoad;',
      'main.js': `${HEAD} import { argv } from './work.js'; console.log(JSON.stringify(await run(argv)) === JSON.stringify(process.argv));`,
    });
    expect((await node(folder, ['main.js', '--dry-run', '-e', 'two words'])).stdout).toBe('true\n');
  });

  test('gets the flags that add features, and none that would disturb it', async () => {
    const flags = [
      '--experimental-websocket',
      '--expose-gc',
      '--stack-trace-limit=7',
      '--title',
      'mine',
      '--no-warnings',
      '-C',
      'custom',
      '--inspect=127.0.0.1:0',
    ];
    const { stdout } = await script(
      `${HEAD} console.log(await run(async () => [typeof WebSocket, typeof gc, Error.stackTraceLimit, (await import('#which')).default]));`,
      {
        flags,
        files: {
          'package.json': JSON.stringify({
            type: 'module',
            imports: { '#which': { custom: './custom.js' } },
          }),
          'custom.js': 'export default "custom";',
        },
      },
    );
    expect(stdout).toBe("[ 'function', 'function', 7, 'custom' ]\n");
  });

  test("follows the program's working folder, whatever becomes of it, and keeps its preloads", async () => {
    needsUnix('to remove a folder that is in use');
    const { stdout, stderr } = await script(
      `${HEAD} const home = process.cwd();
      const list = () => [globalThis.a, globalThis.b, ...process.getBuiltinModule('node:fs').readdirSync('.')].join('');
      const enter = (name, file) => { fs.mkdirSync(home + name); process.chdir(home + name); fs.writeFileSync(file, ''); };
      enter('/one', '1');
      console.log(await run(list));
      await run((to) => process.chdir(to), home).catch(() => {});
      console.log(await run(list));
      process.chdir(home); fs.rmSync('one', { recursive: true }); enter('/one', '2');
      console.log(await run(list));
      enter('/two', '3'); process.cwd(); fs.renameSync(home + '/two', home + '/three');
      console.log(await run(list));`,
      {
        flags: ['-r', './a.cjs', '--import=./b.js'],
        files: { 'a.cjs': 'globalThis.a = "a"', 'b.js': 'globalThis.b = "b"' },
      },
    );
    expect([stdout.replaceAll('b', ''), stderr]).toEqual(['a1\na1\na2\na3\n', '']);
  });

  test.each([
    ['killed', 'job.cancel()'],
    ['stuck while the program exits', 'process.exit()'],
  ])('loses no line that it printed before it is %s', async (_, ending) => {
    // A child's pipe holds about 170 writes. While it is full, process.exit() drops the program's own output too.
    const { stdout, stderr } = await script(`${HEAD}
      const job = engine.start(new Kind(() => {
        for (let i = 0; i < 150; i++) { console.log('é' + i); process.stderr.write(Buffer.from(i + '\\n')); }
        process.getBuiltinModule('node:fs').writeFileSync('printed', '');
        for (;;);
      }).with({ killAfter: 0 }));
      while (!fs.existsSync('printed')) await new Promise((resolve) => setTimeout(resolve, 1));
      ${ending};`);
    const lines = (prefix) => Array.from({ length: 150 }, (_line, i) => `${prefix}${i}\n`).join('');
    expect([stdout, stderr]).toEqual([lines('é'), lines('')]);
  });

  test('nor when it prints more than a pipe holds', async () => {
    const { stdout } = await script(`${HEAD}
      await run(() => { for (let i = 0; i < 300; i++) console.log('x'.repeat(9999)); process.exit(1); }).catch(() => {});`);
    expect(stdout.length).toBe(3e6);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
    'goes on after %s to the whole group, if the program handles that',
    async (signal) => {
      needsUnix('process groups');
      const source = `${HEAD} process.once('${signal}', () => { fs.writeFileSync('heard', ''); engine.quit(); });
      run(() => { console.log('begin'); while (!process.getBuiltinModule('node:fs').existsSync('heard')); console.log('end'); }).catch(() => {});
      await engine.run();`;
      const { child, output, ended } = launch(
        project({ 'main.js': source }),
        ['main.js'],
        {},
        { detached: true },
      );
      await expect.poll(() => output.stdout).toBe('begin\n');
      process.kill(-child.pid, signal);
      expect(await ended).toEqual({ code: 0, stdout: 'begin\nend\n', stderr: '' });
    },
  );
});

test('if it does not, a worker process ends with it, and so does what its task has started', async () => {
  needsUnix('process groups');
  const source = `import { ProcessTask, start } from 'async-gui';
    start(new ProcessTask(() => { console.log(process.pid, process.getBuiltinModule('node:child_process').spawn('sleep', ['600']).pid); for (;;); }));`;
  const { child, output } = launch(project({ 'main.js': source }), ['main.js'], {}, { detached: true });
  await expect.poll(() => output.stdout).toMatch('\n');
  process.kill(-child.pid, 'SIGINT');
  await expect.poll(() => output.stdout.split(' ').map(Number).map(isAlive)).toEqual([false, false]);
});

test.each([
  ['a flag', { flags: ['--max-old-space-size=900'] }],
  ['NODE_OPTIONS', { env: { NODE_OPTIONS: '--max_old_space_size=900' } }],
])(
  'maxWorkerMemory against %s: a process keeps to it, and for threads there is one warning',
  async (_, options) => {
    const { stdout, stderr } = await script(
      `import { Engine, ProcessTask, Task } from 'async-gui';
    const limit = () => process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit / 2 ** 20;
    const [inProcess] = await new Engine({ maxWorkerMemory: 64 }).start([new ProcessTask(limit), new Task(limit), new Task(limit)]);
    console.log(inProcess < 900);`,
      options,
    );
    expect([stdout, stderr.match(/maxWorkerMemory has no effect on threads/g).length]).toEqual(['true\n', 1]);
  },
);
