import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { descriptorOf } from '../../src/platform/pipes.js';
import { attempt } from '../../src/util/guard.js';

test.skipIf(process.platform === 'win32')(
  "_handle.fd of a child's pipe can be read without blocking while Node's loop stands still",
  async () => {
    const child = spawn('cat');
    onTestFinished(() => void child.kill());
    const fd = descriptorOf(child.stdout);
    const buffer = Buffer.alloc(1);
    expect(() => readSync(fd, buffer)).toThrow('EAGAIN');

    child.stdin.write('x');
    const deadline = Date.now() + 30_000;
    while (!attempt(() => readSync(fd, buffer)) && Date.now() < deadline);
    expect(String(buffer)).toBe('x');

    child.stdin.end();
    await once(child, 'close');
    expect(descriptorOf(child.stdout)).toBeUndefined();
  },
);

test('a pipe without _handle.fd gives a warning that names it', async () => {
  const warned = once(process, 'warning');
  expect(descriptorOf({ destroyed: false })).toBeUndefined();
  expect(await warned).toMatchObject([
    { code: 'ASYNC_GUI_PLATFORM', message: expect.stringContaining('_handle.fd') },
  ]);
});
