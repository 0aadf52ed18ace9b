import type { ChildProcess } from 'node:child_process';
import { closeSync, ftruncateSync, openSync, unlinkSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { detach } from '../clone/transfer.js';
import { workerFile } from '../functions/program.js';
import { Board, BOARD_BYTES, fileMemory } from './board.js';
import { encodeFrame, frameReader, TO_PROCESS } from './frames.js';
import { LIFELINE_FD, REPLY_FD, REQUEST_FD } from './protocol.js';
import { type Link, type LinkEvents, workerFlags, type WorkerSettings } from './transport.js';

const children = new Set<ChildProcess>();

/** Sooner than their lifelines would, and also for one that has yet to take hold of its. */
function killChildren(): void {
  for (const child of children) child.kill('SIGKILL');
}

function openBoardFile(): number {
  const path = join(tmpdir(), `async-gui-${crypto.randomUUID()}`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  ftruncateSync(fd, BOARD_BYTES);
  return fd;
}

export function startProcess(events: LinkEvents, { maxWorkerMemory = Infinity }: WorkerSettings): Link {
  const { spawn } = process.getBuiltinModule('node:child_process'); // most programs start faster without it
  let folder = process.cwd();
  const memory = maxWorkerMemory < Infinity ? [`--max-old-space-size=${maxWorkerMemory}`] : [];
  const boardFd = openBoardFile();
  let child: ChildProcess;
  try {
    // Pipes of our own leave stdout and process.send to the tasks.
    child = spawn(process.execPath, [...workerFlags(), ...memory, workerFile()], {
      stdio: ['ignore', 'inherit', 'inherit', 'pipe', 'pipe', boardFd, 'pipe'],
      windowsHide: true,
    });
  } catch (error) {
    closeSync(boardFd);
    throw error;
  }
  if (children.size === 0) process.on('exit', killChildren);
  children.add(child);

  // There are no pipes if the system had no descriptors left.
  const requests = child.stdio?.[REQUEST_FD] as Socket | undefined;
  const replies = child.stdio?.[REPLY_FD] as Socket | undefined;
  let failure: Error | undefined;
  // A broken pipe means that the worker has ended, and 'close' says how.
  const lifeline = (child.stdio as unknown[] | undefined)?.[LIFELINE_FD] as Socket | undefined;
  for (const pipe of [requests, lifeline])
    pipe
      ?.on('error', () => {})
      .unref()
      .resume();
  replies?.on('error', () => {}).on('data', frameReader(events.reply));
  child.on('error', (error) => (failure = error));
  child.on('exit', () => [requests, lifeline].forEach((pipe) => pipe?.destroy()));
  child.on('close', (code, signal) => {
    children.delete(child);
    if (children.size === 0) process.off('exit', killChildren);
    const how = signal
      ? `was killed by ${signal}${signal === 'SIGABRT' ? ' (which is how Node ends when it is out of memory)' : ''}`
      : `exited with code ${code}`;
    events.ended(failure ? `failed (${failure.message})` : how, failure);
    closeSync(boardFd);
  });
  return {
    board: new Board(fileMemory(boardFd)),
    send(request, transfer) {
      if (folder !== process.cwd()) requests?.write(encodeFrame(['chdir', (folder = process.cwd())]));
      requests?.write(encodeFrame(request));
      detach(transfer);
    },
    ...TO_PROCESS,
    hold(alive) {
      for (const handle of [child, replies]) handle?.[alive ? 'ref' : 'unref']();
    },
    kill: () => void child.kill('SIGKILL'),
  };
}
