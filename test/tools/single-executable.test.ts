import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node, project } from '../support/project.js';
import { fetched } from './fetched.js';

const tool = fetched('postject@1.0.0-alpha.6');

const main = `
  console.log('started');
  // Should the program start again after all, it must not go on doing so.
  if (process.env.STARTED) process.exit();
  process.env.STARTED = '1';
  const load = require('node:module').createRequire(process.execPath);
  const { DedicatedWorker, ProcessTask, start, Task } = load('async-gui');
  const executor = new DedicatedWorker({ process: true });
  const tasks = [new Task((n) => n + 1, 1), new Task(load('./work.cjs').add, 2), new ProcessTask(() => 1), new Task(() => 1).with({ executor })];
  (async () => { for (const task of tasks) console.log(await start(task).catch(String)); })();`;

// A Node that is built as a shared library cannot be made into one.
test.runIf(process.platform === 'linux' && !process.config.variables.node_shared)(
  'a single executable runs tasks in threads, and never starts itself again',
  async () => {
    const folder = project({
      'main.cjs': main,
      'work.cjs': 'const base = 1; exports.add = (n) => base + n;',
      'sea.json': JSON.stringify({
        main: 'main.cjs',
        output: 'app.blob',
        disableExperimentalSEAWarning: true,
      }),
    });
    const app = join(folder, 'app');
    copyFileSync(process.execPath, app);
    await node(folder, ['--experimental-sea-config', 'sea.json']);
    const fuse = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';
    const injected = await node(folder, [
      tool('postject/dist/cli.js'),
      app,
      'NODE_SEA_BLOB',
      'app.blob',
      '--sentinel-fuse',
      fuse,
    ]);
    expect(injected.code).toBe(0);
    expect(execFileSync(app, { cwd: folder, encoding: 'utf8' })).toMatch(
      /^started\n2\n3\n(WorkerCrashError: .*single executable.*with Task.*\n){2}$/,
    );
  },
  180_000,
);
