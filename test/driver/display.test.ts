import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { watchDescriptor } from 'async-gui';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { launch, project, script } from '../support/project.js';

const START = `import { virtualDisplay } from 'async-gui/testing'; await virtualDisplay();`;

describe.skipIf(inject('toolkits').length === 0)('virtualDisplay', () => {
  test('gives each process a display of its own, which ends with it, even if it is killed', async () => {
    const folder = project({
      'main.js': `${START} await virtualDisplay();
        const { readFileSync } = process.getBuiltinModule('node:fs');
        console.log(process.env.DISPLAY, readFileSync(\`/proc/\${process.pid}/task/\${process.pid}/children\`, 'utf8').trim());
        process.stdin.resume();`,
    });
    const programs = [1, 2].map(() => launch(folder, ['main.js'], { DISPLAY: '' }));
    for (const { output } of programs) await expect.poll(() => output.stdout).toMatch(/^:\d+ \d+\n/);
    const [first, second] = programs.map(({ output }) => output.stdout.trim().split(' '));
    expect(first[0]).not.toBe(second[0]);
    programs[0].child.kill('SIGKILL');
    programs[1].child.stdin.end();
    expect((await programs[1].ended).code).toBe(0);
    // A process that has ended has no executable, even if nobody has yet collected it.
    for (const [, pid] of [first, second])
      await expect.poll(() => existsSync(`/proc/${pid}/exe`)).toBe(false);
  });

  test('says how to install Xvfb', async () => {
    const { code, stderr } = await script(`process.env.PATH = ''; ${START}`);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/NoDisplayError.*Xvfb[^]*apt-get install xvfb/),
    ]);
  });
});

test('watchDescriptor calls its listener once there is something to read, until it is disposed', async () => {
  const child = spawn('cat');
  onTestFinished(() => void child.kill());
  await once(child, 'spawn');
  const { _handle: pipe } = child.stdout;
  pipe.readStop();
  let calls = 0;
  const watch = watchDescriptor(pipe.fd, () => calls++);
  const turns = async () => {
    for (let turn = 0; turn < 20; turn++) await new Promise((resolve) => setTimeout(resolve, 1));
  };
  await turns();
  expect(calls).toBe(0);
  child.stdin.write('x');
  await expect.poll(() => calls).toBeGreaterThan(0);
  watch.dispose();
  calls = 0;
  await turns();
  expect(calls).toBe(0);
});
