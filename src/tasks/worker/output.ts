import { writeSync } from 'node:fs';

const pause = new Int32Array(new SharedArrayBuffer(4));

/**
 * For a worker process. Node keeps what a full pipe does not take until its loop has turned, so a task that is stuck
 * or killed would lose it. Here a write waits for the pipe. Terminals and files are written at once anyway.
 */
export function writeOutputAtOnce(): void {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.isTTY || process.platform === 'win32') continue;
    stream._writev = undefined;
    stream._write = (chunk: string | Uint8Array, encoding, done) =>
      done(writeAll(stream.fd, typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk));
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
