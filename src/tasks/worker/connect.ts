import { writeSync } from 'node:fs';
import type { SocketConstructorOpts } from 'node:net';
import { Worker, workerData } from 'node:worker_threads';
import type { Packet } from '../protocol/packets.js';
import { fileMemory, sharedMemory, SharedWorkerState } from '../protocol/shared-state.js';
import {
  frameReader,
  LIFELINE_FD,
  REPLY_FD,
  REQUEST_FD,
  STATE_FD,
  writeFrame,
} from '../transport/framing.js';
import { redirectOutput } from '../transport/thread-output.js';
import type { ThreadData } from '../transport/thread-transport.js';
import { type Connection, transferListOf } from '../transport/transport.js';
import { writeOutputAtOnce } from './output.js';

/** Opens the worker's end of a transport. A packet that it sends has left when `send` returns. */
export type Connect = (
  onPacket: (packet: Packet) => void,
  onUnreadable: (reason: unknown) => void,
) => Connection;

export const connectThread: Connect = (onPacket, onUnreadable) => {
  const { port, memory, unwritten } = workerData as ThreadData;
  redirectOutput(port, unwritten);
  port.on('message', onPacket).on('messageerror', onUnreadable);
  return {
    to: 'thread',
    state: new SharedWorkerState(sharedMemory(memory)),
    send: (packet) => port.postMessage(packet, transferListOf(packet)),
  };
};

/**
 * Ends this process, because the program is gone. The programs that tasks have started are in this process's group, and
 * not in the program's, so they are ended too.
 */
function parentGone(): void {
  try {
    if (process.platform !== 'win32') process.kill(-process.pid, 'SIGTERM');
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}

/** A thread of its own notices that the parent has gone, even by SIGKILL, while a task is in a busy loop. */
const WATCHDOG = `const end = ${parentGone};
  new (require('node:net').Socket)({ fd: ${LIFELINE_FD}, readable: true, writable: false }).on('error', end).on('end', end).resume();`;

export const connectProcess: Connect = (onPacket) => {
  // The module is loaded only here, because a thread starts faster without it.
  const { Socket } = process.getBuiltinModule('node:net');
  // On Windows, Ctrl-C reaches the worker too. It is ignored here, since the program decides what it means.
  if (process.platform === 'win32') for (const signal of ['SIGINT', 'SIGBREAK']) process.on(signal, () => {});
  writeOutputAtOnce();
  new Worker(WATCHDOG, { eval: true, execArgv: [], env: {} }).unref();
  const buffer = Buffer.allocUnsafe(2 ** 16);
  const read = frameReader(onPacket);
  // Reading into one buffer skips the stream's machinery, which takes longer than a small call does.
  const callback = (length: number): boolean => {
    read(buffer.subarray(0, length));
    return true;
  };
  const onread = { buffer, callback };
  new Socket({ fd: REQUEST_FD, readable: true, writable: false, onread } as SocketConstructorOpts)
    .resume()
    .on('error', parentGone)
    .on('close', parentGone);
  return {
    to: 'process',
    state: new SharedWorkerState(fileMemory(STATE_FD)),
    send: (packet) => writeFrame(packet, writeReply),
  };
};

function writeReply(bytes: Uint8Array): void {
  try {
    for (let written = 0; written < bytes.length;) written += writeSync(REPLY_FD, bytes, written);
  } catch {
    parentGone();
  }
}
