// A debugger's side of the inspector protocol.
import { EventEmitter, once } from 'node:events';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';

/** It emits each notification under the name of its method. */
class Target extends EventEmitter {
  #write;
  #lastId = 0;

  constructor(write) {
    super();
    this.#write = write;
  }

  receive(text) {
    const { id, method, params, result, error } = JSON.parse(text);
    this.emit(method ?? `answer ${id}`, params ?? result, error);
  }

  async send(method, params = {}) {
    const id = ++this.#lastId;
    const answer = once(this, `answer ${id}`);
    this.#write(JSON.stringify({ id, method, params }));
    const [result, error] = await answer;
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  /** Lets a target run that waits for a debugger. Told before it has begun to wait, it would not. */
  async release() {
    await Promise.all([once(this, 'NodeRuntime.waitingForDebugger'), this.send('NodeRuntime.enable')]);
    await this.send('Runtime.runIfWaitingForDebugger');
  }

  /** Sets a breakpoint, lets it run, and gives the frame in which it stops. */
  async runTo(place) {
    const [file, line] = place.split(':');
    const paused = new Promise((resolve) =>
      this.on('Debugger.paused', (pause) =>
        pause.hitBreakpoints?.length ? resolve(pause) : this.send('Debugger.resume'),
      ),
    );
    await this.send('Debugger.enable');
    await this.send('Debugger.setBreakpointByUrl', { urlRegex: `${file}$`, lineNumber: line - 1 });
    await this.release();
    return (await paused).callFrames[0];
  }
}

export async function attach(url) {
  const socket = new WebSocket(url);
  const target = new Target((text) => socket.send(text));
  socket.on('message', (data) => target.receive(String(data))).on('error', () => {});
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  return Object.assign(target, { detach: () => socket.close() });
}

/** Calls `onThread` for each worker thread, which waits until it is told to run. */
export function followThreads(program, onThread) {
  const threads = new Map();
  program.on('NodeWorker.receivedMessageFromWorker', ({ sessionId, message }) =>
    threads.get(sessionId).receive(message),
  );
  program.on('NodeWorker.attachedToWorker', ({ sessionId }) => {
    const thread = new Target((message) =>
      program.send('NodeWorker.sendMessageToWorker', { sessionId, message }),
    );
    onThread(threads.set(sessionId, thread).get(sessionId));
  });
  return program.send('NodeWorker.enable', { waitForDebuggerOnStart: true });
}

/** The addresses that the program and its worker processes have printed so far. */
export function addressesIn(stderr) {
  return stderr.match(/ws:\S+(?=\s)/g) ?? [];
}
