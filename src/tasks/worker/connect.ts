import { writeSync } from 'node:fs';
import type { SocketConstructorOpts } from 'node:net';
import { Worker, workerData } from 'node:worker_threads';
import { TO_THREAD, type Medium } from '../clone/pack.js';
import { detach } from '../wire/codec/transfer.js';
import { Board, fileMemory, sharedMemory } from '../wire/shared-state.js';
import { encodeFrame, frameReader, TO_PROCESS } from '../wire/framing.js';
import { BOARD_FD, LIFELINE_FD, type Reply, REPLY_FD, type Request, REQUEST_FD } from '../wire/messages.js';
import { redirectOutput } from '../wire/thread-output.js';
import type { ThreadData } from '../wire/thread-transport.js';
import { writeOutputAtOnce } from './output.js';

/** The worker's end of a transport. */
export interface Connection extends Medium {
  readonly board: Board;
  /** The reply has left when this returns, so it survives a crash. Throws if it cannot be cloned. */
  send(reply: Reply, transfer?: ArrayBuffer[]): void;
}

export type Connect = (onRequest: (request: Request) => void) => Connection;

export const connectThread: Connect = (onRequest) => {
  const { port, memory, unwritten } = workerData as ThreadData;
  redirectOutput(port, unwritten);
  port.on('message', onRequest).on('messageerror', (reason) => onRequest(['unreadable', reason]));
  return {
    board: new Board(sharedMemory(memory)),
    send: (reply, transfer) => port.postMessage(reply, transfer),
    ...TO_THREAD,
  };
};

/** The program was killed, and the programs that tasks have started are in this process's group, not in its. */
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

export const connectProcess: Connect = (onRequest) => {
  const { Socket } = process.getBuiltinModule('node:net'); // threads start faster without it
  // Windows has no groups to leave. What Ctrl-C means is for the program to decide.
  if (process.platform === 'win32') for (const signal of ['SIGINT', 'SIGBREAK']) process.on(signal, () => {});
  writeOutputAtOnce();
  new Worker(WATCHDOG, { eval: true, execArgv: [], env: {} }).unref();
  const buffer = Buffer.allocUnsafe(2 ** 16);
  const read = frameReader(onRequest);
  // Reading into one buffer skips the stream's machinery, which takes longer than a small call does.
  const onread = { buffer, callback: (length: number) => (read(buffer.subarray(0, length)), true) };
  new Socket({ fd: REQUEST_FD, readable: true, writable: false, onread } as SocketConstructorOpts)
    .resume()
    .on('error', parentGone)
    .on('close', parentGone);
  return {
    board: new Board(fileMemory(BOARD_FD)),
    send(reply, transfer) {
      const frame = encodeFrame(reply);
      detach(transfer);
      try {
        for (let written = 0; written < frame.length;) written += writeSync(REPLY_FD, frame, written);
      } catch {
        parentGone();
      }
    },
    ...TO_PROCESS,
  };
};
