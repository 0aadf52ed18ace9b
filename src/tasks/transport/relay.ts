// The thread behind relayed-child.ts.
import { parentPort } from 'node:worker_threads';
import { spawnChild } from './child.js';
import { postBytes, type RelayReport, type RelayRequest } from './relayed-child.js';

parentPort!.on('message', ({ settings, port }: RelayRequest) => {
  const ended = (how: string, failure?: Error): void =>
    port.postMessage([how, failure] satisfies RelayReport);
  try {
    const child = spawnChild(settings, { data: (bytes) => postBytes(port, bytes), ended });
    port.on('message', (order: Uint8Array | 'kill') =>
      order === 'kill' ? child.kill() : child.write(order),
    );
  } catch (error) {
    ended(`failed (${(error as Error).message})`, error as Error);
  }
});
