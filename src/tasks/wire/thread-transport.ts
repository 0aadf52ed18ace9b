import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
  type WorkerOptions,
} from 'node:worker_threads';
import { TO_THREAD } from '../clone/pack.js';
import { workerFile } from '../common/program.js';
import { hasTimeOr } from '../common/slices.js';
import { Board, BOARD_BYTES, sharedMemory } from './shared-state.js';
import { warnIfThreadMemoryIsOverridden, workerFlags } from './node-flags.js';
import type { Reply } from './messages.js';
import { isOutput, type Output, printAtExit, writeOutput } from './thread-output.js';
import type { Link, LinkEvents, WorkerSettings } from './transport.js';

/** What a worker thread is started with. */
export interface ThreadData {
  readonly port: MessagePort;
  readonly memory: SharedArrayBuffer;
  /** How many bytes of its output are on their way. */
  readonly unwritten: Int32Array;
}

/** Flags that Node refuses for a thread. They hold for the whole process anyway. */
const processWide = new Set<string>();

function createWorker(options: WorkerOptions): Worker {
  const execArgv = workerFlags().filter((flag) => !processWide.has(flag));
  try {
    return new Worker(workerFile(), { ...options, execArgv });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const refused = execArgv.filter((flag) => `${message},`.includes(` ${flag},`));
    if (code !== 'ERR_WORKER_INVALID_EXEC_ARGV' || refused.length === 0) throw error;
    for (const flag of refused) processWide.add(flag);
    return createWorker(options);
  }
}

export function startThread(events: LinkEvents, { maxWorkerMemory = Infinity }: WorkerSettings): Link {
  // A channel of our own leaves parentPort to the tasks.
  const { port1: port, port2 } = new MessageChannel();
  const unwritten = new Int32Array(new SharedArrayBuffer(4));
  const workerData: ThreadData = { port: port2, memory: new SharedArrayBuffer(BOARD_BYTES), unwritten };
  if (maxWorkerMemory < Infinity) warnIfThreadMemoryIsOverridden();
  const worker = createWorker({
    workerData,
    transferList: [port2],
    argv: process.argv.slice(2),
    name: 'async-gui',
    // Node leaves a thread 16 MB past its limit in which to stop, so less than that may be promoted at once.
    resourceLimits:
      maxWorkerMemory < Infinity
        ? { maxOldGenerationSizeMb: maxWorkerMemory, maxYoungGenerationSizeMb: 12 }
        : undefined,
  });
  const forgetPort = printAtExit(port);
  let failure: Error | undefined;
  const take = (reply: Reply | Output): void =>
    isOutput(reply) ? writeOutput(reply, unwritten) : events.reply(reply);
  const unreadable = (reason: unknown): void => events.reply(['unreadable', reason]);
  const listen = (): void => port.on('message', onReply).unref();
  // Node would go on to read a thousand messages, however large, before its loop turned.
  const onReply = (reply: Reply | Output): void => {
    take(reply);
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
      if (late) take(late as Reply);
    }
    forgetPort();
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
