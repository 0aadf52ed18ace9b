import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
  type WorkerOptions,
} from 'node:worker_threads';
import { eventSources } from '../../core/runtime/event-sources.js';
import { flagsRefusedBy } from '../../platform/thread-flags.js';
import { hasTimeOr } from '../../time/slices.js';
import { atExit } from '../../util/at-exit.js';
import { guard } from '../../util/guard.js';
import { workerFile } from '../common/program.js';
import type { Packet } from '../protocol/packets.js';
import { sharedMemory, SharedWorkerState, STATE_BYTES } from '../protocol/shared-state.js';
import { warnIfThreadMemoryIsOverridden, workerFlags } from './node-flags.js';
import { checkRoomForThread } from './room.js';
import { isOutput, type Output, printUnread, writeOutput } from './thread-output.js';
import {
  MAX_POLLED,
  transferListOf,
  type TransportEvents,
  type WorkerHandle,
  type WorkerSettings,
} from './transport.js';

/** What a worker thread is started with. */
export interface ThreadData {
  readonly port: MessagePort;
  readonly memory: SharedArrayBuffer;
  /** How many bytes of its output are on their way. */
  readonly unwritten: Int32Array;
}

/** Flags that Node refuses for a thread. They hold for the whole process anyway. */
const processWide = new Set<string>();

/** The threads of all pools, and those of them that have yet to run any code. */
const threads = new Set<Worker>();
const starting = new Set<Worker>();

function createWorker(options: WorkerOptions): Worker {
  const execArgv = workerFlags().filter((flag) => !processWide.has(flag));
  try {
    return new Worker(workerFile(), { ...options, execArgv });
  } catch (error) {
    const refused = flagsRefusedBy(error, execArgv);
    if (refused.length === 0) throw error;
    for (const flag of refused) processWide.add(flag);
    return createWorker(options);
  }
}

export function startThread(
  events: TransportEvents,
  { maxWorkerMemory = Infinity }: WorkerSettings,
): WorkerHandle {
  checkRoomForThread(threads.size - starting.size, starting.size);
  // A channel of our own leaves parentPort to the tasks.
  const { port1: port, port2 } = new MessageChannel();
  const unwritten = new Int32Array(new SharedArrayBuffer(4));
  const workerData: ThreadData = { port: port2, memory: new SharedArrayBuffer(STATE_BYTES), unwritten };
  if (maxWorkerMemory < Infinity) warnIfThreadMemoryIsOverridden();
  const worker = createWorker({
    workerData,
    transferList: [port2],
    argv: process.argv.slice(2),
    name: 'async-gui',
    // Node gives a thread 16 MB past its limit in which to stop, and aborts the process beyond that. So the young
    // generation, all of which may be promoted at once, has to be smaller.
    resourceLimits:
      maxWorkerMemory < Infinity
        ? { maxOldGenerationSizeMb: maxWorkerMemory, maxYoungGenerationSizeMb: 12 }
        : undefined,
  });
  threads.add(worker);
  starting.add(worker);
  worker.on('online', () => starting.delete(worker));
  const forgetPort = atExit(() => printUnread(port));
  let failure: Error | undefined;
  let lost = false;
  const take = (packet: Packet | Output): void => {
    if (isOutput(packet)) writeOutput(packet, unwritten);
    else if (!lost) events.packet(packet);
  };
  // What follows a packet that could not be read would be misread.
  const onUnreadable = (reason: unknown): void => {
    lost = true;
    failure = reason as Error;
    void worker.terminate();
  };
  const listen = (): void => port.on('message', onPacket).unref();
  // The listener is removed when the slice is over. Node would read a thousand packets before its loop turned.
  const onPacket = (packet: Packet | Output): void => {
    take(packet);
    if (!hasTimeOr(listen)) port.off('message', onPacket);
  };
  port.on('messageerror', onUnreadable);
  listen();
  const read = (most: number): void => {
    for (let left = most; left > 0; left--) {
      const next = guard(() => receiveMessageOnPort(port), onUnreadable);
      if (!next) return;
      take(next.message as Packet | Output);
    }
  };
  const poll = (): void => read(MAX_POLLED);
  eventSources.add(poll);
  worker.on('error', (error) => (failure = error));
  worker.on('exit', (code) => {
    threads.delete(worker);
    starting.delete(worker);
    eventSources.delete(poll);
    read(Infinity);
    forgetPort();
    port.close();
    events.ended(failure ? `failed (${failure.message})` : `exited with code ${code}`, failure);
  });
  return {
    to: 'thread',
    state: new SharedWorkerState(sharedMemory(workerData.memory)),
    get paused() {
      return port.listenerCount('message') === 0;
    },
    send: (packet) => port.postMessage(packet, transferListOf(packet)),
    keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
    kill: () => void worker.terminate(),
  };
}
