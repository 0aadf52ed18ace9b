import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { TO_THREAD } from '../clone/pack.js';
import { workerFile } from '../functions/program.js';
import { hasTimeOr } from '../slices.js';
import { Board, BOARD_BYTES, sharedMemory } from './board.js';
import type { Reply } from './protocol.js';
import { type Link, type LinkEvents, workerFlags, type WorkerSettings } from './transport.js';

/** What a worker thread is started with. */
export interface ThreadData {
  readonly port: MessagePort;
  readonly memory: SharedArrayBuffer;
}

export function startThread(events: LinkEvents, { maxWorkerMemory = Infinity }: WorkerSettings): Link {
  // A channel of our own leaves parentPort to the tasks.
  const { port1: port, port2 } = new MessageChannel();
  const workerData: ThreadData = { port: port2, memory: new SharedArrayBuffer(BOARD_BYTES) };
  const worker = new Worker(workerFile(), {
    workerData,
    transferList: [port2],
    execArgv: workerFlags(),
    name: 'async-gui',
    // Node leaves a thread 16 MB past its limit in which to stop, so less than that may be promoted at once.
    resourceLimits:
      maxWorkerMemory < Infinity
        ? { maxOldGenerationSizeMb: maxWorkerMemory, maxYoungGenerationSizeMb: 12 }
        : undefined,
  });
  let failure: Error | undefined;
  const unreadable = (reason: unknown): void => events.reply(['unreadable', reason]);
  const listen = (): void => port.on('message', onReply).unref();
  // Node would go on to read a thousand messages, however large, before its loop turned.
  const onReply = (reply: Reply): void => {
    events.reply(reply);
    if (!hasTimeOr(listen)) port.off('message', onReply);
  };
  port.on('messageerror', unreadable);
  listen();
  worker.on('error', (error) => (failure = error));
  worker.on('exit', (code) => {
    for (let late: unknown = true; late;) {
      try {
        late = receiveMessageOnPort(port)?.message;
      } catch (reason) {
        late = ['unreadable', reason];
      }
      if (late) events.reply(late as Reply);
    }
    port.close();
    events.ended(failure ? `failed (${failure.message})` : `exited with code ${code}`, failure);
  });
  return {
    board: new Board(sharedMemory(workerData.memory)),
    get paused() {
      return port.listenerCount('message') === 0;
    },
    send: (request, transfer) => port.postMessage(request, transfer),
    ...TO_THREAD,
    hold: (alive) => (alive ? worker.ref() : worker.unref()),
    kill: () => void worker.terminate(),
  };
}
