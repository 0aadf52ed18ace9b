import { expect, test } from 'vitest';
import { runFixture } from './run-fixture.js';

test('process.stdout and process.stderr pass each write to _write at once, in a process and in a thread', async () => {
  const written = ['line\n', 'é', [0xab], [1, 2], 'corked', 'too', 'error\n'];
  expect(await runFixture('stdio.js')).toEqual({ printed: { main: written, thread: written }, stderr: '' });
});
