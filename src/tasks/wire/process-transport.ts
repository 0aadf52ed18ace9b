import type { ChildProcess } from 'node:child_process';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventSources } from '../../core/event-sources.js';
import { Fifo } from '../../core/fifo.js';
import { guard } from '../../core/guard.js';
import { workerFile } from '../common/program.js';
import { nodeExecutable } from '../common/runtime.js';
import { frameReader, LIFELINE_FD, REPLY_FD, REQUEST_FD, writeFrame } from './framing.js';
import { workerFlags } from './node-flags.js';
import type { Packet } from './packets.js';
import { fileMemory, SharedWorkerState, STATE_BYTES } from './shared-state.js';
import { MAX_POLLED, type TransportEvents, type WorkerHandle, type WorkerSettings } from './transport.js';

/** Each gets a process group of its own, so that a signal to the program's group, such as Ctrl-C, passes it by. */
const OWN_GROUP = process.platform !== 'win32';

/** How to kill each worker. */
const children = new Set<() => void>();

/** Sooner than their lifelines would, and also for one that has yet to take hold of its. */
function killChildren(): void {
  for (const kill of children) kill();
}

function openStateFile(): number {
  const path = join(tmpdir(), `async-gui-${crypto.randomUUID()}`);
  let fd: number | undefined;
  try {
    fd = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    writeFileSync(fd, Buffer.alloc(STATE_BYTES)); // a full disk shows now, and not in the middle of a task
    return fd;
  } catch (cause) {
    if (fd !== undefined) closeSync(fd);
    throw new Error(`it needs a small file in ${tmpdir()} (${(cause as Error).message})`, { cause });
  }
}

let chunk: Buffer | undefined;

/** Reads the pipe from Node's loop, and also when it is polled. */
function readPackets(pipe: Socket, onPacket: (packet: Packet) => void): void {
  // A chunk is split up before any handler runs, since one may open a loop that polls for the next chunk.
  const packets = new Fifo<Packet>();
  const split = frameReader((packet) => packets.push(packet));
  const onChunk = (bytes?: Buffer): void => {
    if (bytes) split(bytes);
    while (packets.size > 0) onPacket(packets.shift()!);
  };
  const poll = (): void => {
    onChunk();
    for (let left = MAX_POLLED; left > 0; left--) {
      while (pipe.readableLength > 0) pipe.read();
      // Windows has no descriptor to give, and an empty pipe throws.
      const fd = (Reflect.get(pipe, '_handle') as { fd?: number } | null)?.fd ?? -1;
      const length =
        fd >= 0 &&
        guard(
          () => readSync(fd, (chunk ??= Buffer.allocUnsafeSlow(2 ** 16))),
          () => {},
        );
      if (!length) return;
      onChunk(chunk!.subarray(0, length));
    }
  };
  eventSources.add(poll);
  pipe
    .on('error', () => {})
    .on('data', onChunk)
    .on('close', () => eventSources.delete(poll));
}

export function startProcess(
  events: TransportEvents,
  { maxWorkerMemory = Infinity }: WorkerSettings,
): WorkerHandle {
  const { spawn } = process.getBuiltinModule('node:child_process'); // most programs start faster without it
  let busy = true;
  const memory = maxWorkerMemory < Infinity ? [`--max-old-space-size=${maxWorkerMemory}`] : [];
  const stateFd = openStateFile();
  let child: ChildProcess;
  try {
    // Pipes of our own leave stdout and process.send to the tasks.
    child = spawn(nodeExecutable(), [...workerFlags(), ...memory, workerFile(), ...process.argv.slice(2)], {
      stdio: ['ignore', 'inherit', 'inherit', 'pipe', 'pipe', stateFd, 'pipe'],
      detached: OWN_GROUP,
      windowsHide: true,
    });
  } catch (error) {
    closeSync(stateFd);
    throw error;
  }
  const kill = (): void => {
    // The programs that an unfinished task has started are out of the terminal's reach too.
    if (OWN_GROUP && busy && child.pid)
      guard(
        () => process.kill(-child.pid!, 'SIGTERM'),
        () => {},
      );
    child.kill('SIGKILL');
  };
  if (children.size === 0) process.on('exit', killChildren);
  children.add(kill);

  // There are no pipes if the system had no descriptors left.
  const requests = child.stdio?.[REQUEST_FD] as Socket | undefined;
  const replies = child.stdio?.[REPLY_FD] as Socket | undefined;
  const shared = fileMemory(stateFd);
  const write = (bytes: Uint8Array): void => void requests?.write(bytes);
  let failure: Error | undefined;
  // A broken pipe means that the worker has ended, and 'close' says how.
  const lifeline = (child.stdio as unknown[] | undefined)?.[LIFELINE_FD] as Socket | undefined;
  for (const pipe of [requests, lifeline])
    pipe
      ?.on('error', () => {})
      .unref()
      .resume();
  if (replies) readPackets(replies, events.packet);
  child.on('error', (error) => (failure = error));
  child.on('exit', () => [requests, lifeline].forEach((pipe) => pipe?.destroy()));
  child.on('close', (code, signal) => {
    children.delete(kill);
    if (children.size === 0) process.off('exit', killChildren);
    const how = signal
      ? `was killed by ${signal}${signal === 'SIGABRT' ? ' (which is how Node ends when it is out of memory)' : ''}`
      : `exited with code ${code}`;
    // The pool may ask for the last state later, when the descriptor is another file's.
    guard(
      () => shared.pull(0, STATE_BYTES),
      (error) => (failure ??= error as Error),
    );
    shared.push = shared.pull = () => {};
    closeSync(stateFd);
    events.ended(failure ? `failed (${failure.message})` : how, failure);
  });
  return {
    to: 'process',
    state: new SharedWorkerState(shared),
    send: (packet) => writeFrame(packet, write),
    keepAlive(alive) {
      busy = alive;
      for (const handle of [child, replies]) handle?.[alive ? 'ref' : 'unref']();
    },
    kill,
  };
}
