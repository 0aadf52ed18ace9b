import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { flagsRefusedBy } from '../../src/platform/thread-flags.js';

test('the message of ERR_WORKER_INVALID_EXEC_ARGV lists the flags that a thread refuses', () => {
  const execArgv = ['--max-old-space-size=100', '--no-warnings', '--expose-gc'];
  let refused;
  try {
    void new Worker('', { eval: true, execArgv });
  } catch (error) {
    refused = flagsRefusedBy(error, execArgv);
  }
  expect(refused).toEqual(['--max-old-space-size=100', '--expose-gc']);
});
