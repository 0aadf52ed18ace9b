// What a thread prints. Node's own route sends one write and holds back the rest until the thread's loop has turned,
// so a task that is stuck or killed would lose them. Here each write leaves at once, in order with the results.
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

export type Output = [type: 'output', stream: 'stdout' | 'stderr', data: string | Uint8Array];

/** A thread that is this many bytes ahead of the GUI thread waits. */
const MAX_UNWRITTEN = 2 ** 20;
/** What a message costs, in bytes, beside its data. */
const OVERHEAD = 256;

const ports = new Set<MessagePort>();

/** For the thread. `unwritten` is a counter that both sides share. */
export function redirectOutput(port: MessagePort, unwritten: Int32Array): void {
  for (const name of ['stdout', 'stderr'] as const) {
    const stream = process[name];
    stream._writev = undefined;
    stream._write = (chunk: string | Uint8Array, encoding, done) => {
      // A copy, or all of the block that a Buffer is a window on would go.
      const isText = typeof chunk === 'string' && /^utf-?8$/.test(encoding);
      const data = isText
        ? chunk
        : new Uint8Array(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk);
      for (let ahead; (ahead = Atomics.load(unwritten, 0)) > MAX_UNWRITTEN;)
        Atomics.wait(unwritten, 0, ahead);
      Atomics.add(unwritten, 0, data.length + OVERHEAD);
      port.postMessage(['output', name, data] satisfies Output);
      done();
    };
  }
}

export function isOutput(message: unknown): message is Output {
  return Array.isArray(message) && message.length === 3;
}

export function writeOutput([, name, data]: Output, unwritten?: Int32Array): void {
  if (unwritten && Atomics.sub(unwritten, 0, data.length + OVERHEAD) > MAX_UNWRITTEN)
    Atomics.notify(unwritten, 0);
  process[name].write(typeof data === 'string' ? data : Buffer.from(data.buffer));
}

/** Sees to it that what is unread on this port is printed if the program exits. Gives the function that ends that. */
export function printAtExit(port: MessagePort): () => void {
  if (ports.size === 0) process.on('exit', printUnread);
  ports.add(port);
  return () => void (ports.delete(port) && ports.size === 0 && process.off('exit', printUnread));
}

/** The counter stays as it is, so a thread that goes on printing soon stops. */
function printUnread(): void {
  for (const port of ports) {
    for (let read; (read = receiveMessageOnPort(port));)
      if (isOutput(read.message)) writeOutput(read.message);
  }
}
