// What a thread prints. Node's own route sends one write and holds back the rest until the thread's loop has turned,
// so a task that is stuck or killed would lose them. Here each write leaves at once, in order with the results.
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { divertWrites } from '../../platform/stdio.js';

export type Output = [type: 'output', stream: 'stdout' | 'stderr', data: string | Uint8Array];

/** A thread that is this many bytes ahead of the GUI thread waits. */
const MAX_UNWRITTEN = 2 ** 20;
/** What a message costs, in bytes, beside its data. */
const OVERHEAD = 256;

/** Makes this thread send its output through the port. `unwritten` counts the bytes that have yet to be printed. */
export function redirectOutput(port: MessagePort, unwritten: Int32Array): void {
  for (const name of ['stdout', 'stderr'] as const) {
    divertWrites(process[name], (chunk) => {
      // Posting a Buffer would clone the whole block that it is a part of, so its own bytes are copied out.
      const data = typeof chunk === 'string' ? chunk : new Uint8Array(chunk);
      waitForRoom(unwritten);
      Atomics.add(unwritten, 0, data.length + OVERHEAD);
      port.postMessage(['output', name, data] satisfies Output);
    });
  }
}

function waitForRoom(unwritten: Int32Array): void {
  for (let ahead = Atomics.load(unwritten, 0); ahead > MAX_UNWRITTEN; ahead = Atomics.load(unwritten, 0))
    Atomics.wait(unwritten, 0, ahead);
}

export function isOutput(message: unknown): message is Output {
  return Array.isArray(message) && message.length === 3;
}

export function writeOutput([, name, data]: Output, unwritten?: Int32Array): void {
  if (unwritten && Atomics.sub(unwritten, 0, data.length + OVERHEAD) > MAX_UNWRITTEN)
    Atomics.notify(unwritten, 0);
  process[name].write(typeof data === 'string' ? data : Buffer.from(data.buffer));
}

/**
 * Prints the output that is still on a port, as the program exits. It does not lower the thread's counter, so a thread
 * that goes on printing soon blocks, and the loop ends.
 */
export function printUnread(port: MessagePort): void {
  for (let read = receiveMessageOnPort(port); read; read = receiveMessageOnPort(port))
    if (isOutput(read.message)) writeOutput(read.message);
}
