// A child process of Node, with a pipe in each direction.
import { readSync } from 'node:fs';
import type { Socket } from 'node:net';
import { eventSources } from '../../core/runtime/event-sources.js';
import { descriptorOf } from '../../platform/pipes.js';
import { atExit } from '../../util/at-exit.js';
import { attempt } from '../../util/guard.js';
import { LIFELINE_FD, REPLY_FD, REQUEST_FD } from './framing.js';
import { MAX_POLLED } from './transport.js';

export interface ChildSettings {
  readonly command: string;
  readonly args: readonly string[];
  /** A file that the child gets as `STATE_FD`. It must stay open until the child has ended. */
  readonly stateFd?: number;
}

export interface ChildEvents {
  /** Takes bytes from the child. They are written over once this has returned. */
  data(bytes: Buffer): void;
  /** Comes once, after the last data. `how` completes the sentence "The process ...". */
  ended(how: string, failure?: Error): void;
}

export interface Child {
  /** True while its data is left unread, for want of time. */
  readonly paused?: boolean;
  write(bytes: Uint8Array): void;
  /** Says whether the child is at work. While it is, it keeps the program alive. */
  keepAlive(alive: boolean): void;
  kill(): void;
}

/** Each child gets a process group of its own, so that a signal to the program's group, such as Ctrl-C, misses it. */
const OWN_GROUP = process.platform !== 'win32';

/** All polls read into this one buffer. */
let chunk: Buffer | undefined;

/** Reads the pipe from Node's loop, and also when it is polled. */
function read(pipe: Socket, onData: (bytes: Buffer) => void): void {
  const poll = (): void => {
    for (let left = MAX_POLLED; left > 0; left--) {
      while (pipe.readableLength > 0) pipe.read();
      const fd = descriptorOf(pipe);
      if (fd === undefined) return;
      chunk ??= Buffer.allocUnsafeSlow(2 ** 16);
      // Reading an empty pipe throws EAGAIN.
      const length = attempt(() => readSync(fd, chunk!));
      if (!length) return;
      onData(chunk.subarray(0, length));
    }
  };
  eventSources.add(poll);
  pipe
    .on('error', () => {})
    .on('data', onData)
    .on('close', () => eventSources.delete(poll));
}

export function spawnChild({ command, args, stateFd }: ChildSettings, events: ChildEvents): Child {
  // The module is loaded only here, because most programs start faster without it.
  const { spawn } = process.getBuiltinModule('node:child_process');
  let busy = true;
  // Pipes of our own leave stdout and process.send to the tasks.
  const child = spawn(command, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe', 'pipe', stateFd ?? 'ignore', 'pipe'],
    detached: OWN_GROUP,
    windowsHide: true,
  });
  const kill = (): void => {
    // The programs that an unfinished task has started are in the child's group, where Ctrl-C does not reach them.
    if (OWN_GROUP && busy && child.pid) attempt(() => process.kill(-child.pid!, 'SIGTERM'));
    child.kill('SIGKILL');
  };
  // The lifeline would end the child too, but later, and a child that is still starting does not watch it yet.
  const spareAtExit = atExit(kill);

  // There are no pipes if the system had no descriptors left.
  const pipes = (child.stdio ?? []) as (Socket | undefined)[];
  const [requests, replies, lifeline] = [REQUEST_FD, REPLY_FD, LIFELINE_FD].map((fd) => pipes[fd]);
  let failure: Error | undefined;
  // A broken pipe means that the child has ended, and 'close' says how.
  for (const pipe of [requests, lifeline])
    pipe
      ?.on('error', () => {})
      .unref()
      .resume();
  if (replies) read(replies, events.data);
  child.on('error', (error) => (failure = error));
  child.on('exit', () => [requests, lifeline].forEach((pipe) => pipe?.destroy()));
  child.on('close', (code, signal) => {
    spareAtExit();
    const aborted = signal === 'SIGABRT' || (process.platform === 'win32' && code === 134);
    const how = signal ? `was killed by ${signal}` : `exited with code ${code}`;
    events.ended(aborted ? `${how} (which is how Node ends when it is out of memory)` : how, failure);
  });
  return {
    write: (bytes) => void requests?.write(bytes),
    keepAlive(alive) {
      busy = alive;
      for (const handle of [child, replies]) handle?.[alive ? 'ref' : 'unref']();
    },
    kill,
  };
}
