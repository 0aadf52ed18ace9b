// On Windows only Node's loop can read or write a pipe, and that stands still while a menu is open or a title bar is
// held. So one thread owns all child processes there, and passes their bytes on through ports, which can be polled.
import { clearInterval, setInterval } from 'node:timers';
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  SHARE_ENV,
  Worker,
} from 'node:worker_threads';
import { eventSources } from '../../core/runtime/event-sources.js';
import { hasTimeOr } from '../../time/slices.js';
import { require } from '../common/program.js';
import { type Child, type ChildEvents, type ChildSettings, spawnChild } from './child.js';
import { flagsAgainstInspector } from './node-flags.js';
import { MAX_POLLED } from './transport.js';

/** What the relay thread gets for each child. On the port it gets bytes, or 'kill'. */
export interface RelayRequest {
  readonly settings: ChildSettings;
  readonly port: MessagePort;
}

/** What the relay thread sends on the port: the child's bytes, and at last how it ended. */
export type RelayReport = Uint8Array | Parameters<ChildEvents['ended']>;

/** The `workerData` by which that thread knows that it is no program. */
export const RELAY_THREAD = 'async-gui relay';

let relay: Worker | undefined;
/** How to end each child, if the thread fails. */
const endings = new Set<ChildEvents['ended']>();

function startRelay(): Worker {
  // The thread shares the environment, although that brings NODE_OPTIONS' preloads with it, because its children must
  // see the present variables.
  const worker = new Worker(require.resolve('#async-gui/relay'), {
    execArgv: flagsAgainstInspector(),
    env: SHARE_ENV,
    workerData: RELAY_THREAD,
  });
  worker.unref();
  return worker.on('error', (error) => {
    relay = undefined;
    for (const end of endings) end('was lost', error);
  });
}

/** Sends a copy of the bytes alone, where a clone would take all the memory around them. */
export function postBytes(port: MessagePort, bytes: Uint8Array): void {
  const copy = new Uint8Array(bytes);
  port.postMessage(copy, [copy.buffer]);
}

function relayChild(settings: ChildSettings, events: ChildEvents): Child {
  const { port1: port, port2 } = new MessageChannel();
  relay ??= startRelay();
  relay.postMessage({ settings, port: port2 } satisfies RelayRequest, [port2]);
  // The port cannot keep the program alive, as it has no listener while it is paused.
  const keeper = setInterval(() => {}, 2 ** 30);
  const end: ChildEvents['ended'] = (how, failure) => {
    if (!endings.delete(end)) return;
    eventSources.delete(poll);
    clearInterval(keeper);
    port.close();
    events.ended(how, failure);
  };
  const take = (report: RelayReport): void =>
    Array.isArray(report) ? end(...report) : events.data(Buffer.from(report.buffer));
  const poll = (): void => {
    for (let left = MAX_POLLED; left > 0 && endings.has(end); left--) {
      const next = receiveMessageOnPort(port);
      if (!next) return;
      take(next.message as RelayReport);
    }
  };
  const listen = (): void => port.on('message', onMessage).unref();
  const onMessage = (report: RelayReport): void => {
    take(report);
    if (!hasTimeOr(listen)) port.off('message', onMessage);
  };
  endings.add(end);
  eventSources.add(poll);
  listen();
  return {
    get paused() {
      return port.listenerCount('message') === 0;
    },
    write: (bytes) => postBytes(port, bytes),
    keepAlive: (alive) => (alive ? keeper.ref() : keeper.unref()),
    kill: () => port.postMessage('kill'),
  };
}

/** Starts a child whose data also arrives inside a toolkit's own loop. */
export const startChild: typeof spawnChild = process.platform === 'win32' ? relayChild : spawnChild;
