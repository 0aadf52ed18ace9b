import { types } from 'node:util';
import type { Destination } from '../codec/classify.js';
import type { Packet } from '../protocol/packets.js';
import type { SharedWorkerState } from '../protocol/shared-state.js';

/** The most reads from one worker in one poll, so that one that never stops talking cannot freeze a modal dialog. */
export const MAX_POLLED = 32;

/** One end of the connection between a pool and a worker. */
export interface Connection {
  /** What kind of worker it is. */
  readonly to: Destination;
  readonly state: SharedWorkerState;
  /** Sends a packet. The memory of an attachment goes with it, and must not be used afterwards. */
  send(packet: Packet): void;
}

/** One running thread or process, as the pool sees it. */
export interface WorkerHandle extends Connection {
  /** True while its replies are left unread, for want of time. */
  readonly paused?: boolean;
  /** Whether the worker keeps the program alive. */
  keepAlive(alive: boolean): void;
  kill(): void;
}

export interface TransportEvents {
  packet(packet: Packet): void;
  /** Comes once, after the last packet. `how` completes the sentence "The worker ...". */
  ended(how: string, cause?: unknown): void;
}

export interface WorkerSettings {
  /** Megabytes of JavaScript heap. */
  readonly maxWorkerMemory?: number;
  readonly workerPriority?: 'low' | 'normal';
  /** A dedicated worker starts each call without waiting for the last to end, and is kept after an uncaught error. */
  readonly dedicated?: boolean;
}

/** Starts a worker. Threads and processes differ in this alone. */
export type Transport = (events: TransportEvents, settings: WorkerSettings) => WorkerHandle;

/** What `postMessage` should move with a packet. */
export function transferListOf(packet: Packet): ArrayBuffer[] | undefined {
  if (typeof packet === 'string') return undefined;
  const content = Array.isArray(packet) ? packet[0] : packet;
  const block = ArrayBuffer.isView(content) ? content.buffer : content;
  return types.isArrayBuffer(block) ? [block] : undefined;
}
