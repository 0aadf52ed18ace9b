import { writeSync } from 'node:fs';
import { divertWrites } from '../../platform/stdio.js';

const pause = new Int32Array(new SharedArrayBuffer(4));

/**
 * Makes each write to a worker process's stdout and stderr wait until the pipe has taken it. Node would keep what does
 * not fit until its loop has turned, so a task that is stuck or killed would lose that output.
 */
export function writeOutputAtOnce(): void {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.isTTY || process.platform === 'win32') continue;
    divertWrites(stream, (data) => writeAll(stream.fd, typeof data === 'string' ? Buffer.from(data) : data));
  }
}

function writeAll(fd: number, bytes: Uint8Array): Error | undefined {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return error as Error;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
  return undefined;
}
