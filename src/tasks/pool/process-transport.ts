import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, ftruncateSync, openSync, unlinkSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Board, BOARD_BYTES, fileCells } from './board.js';
import { canEncode, encodeFrame, frameReader } from './frames.js';
import { REPLY_FD, REQUEST_FD } from './protocol.js';
import { type Link, type LinkEvents, workerFile, workerFlags } from './transport.js';

const children = new Set<ChildProcess>();

/** A worker in a busy loop would not notice that its pipe has closed. */
function killChildren(): void {
  for (const child of children) child.kill('SIGKILL');
}

function openBoardFile(): number {
  const path = join(tmpdir(), `async-gui-${randomUUID()}`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  ftruncateSync(fd, BOARD_BYTES);
  return fd;
}

export function startProcess(events: LinkEvents): Link {
  let folder = process.cwd();
  const boardFd = openBoardFile();
  let child: ChildProcess;
  try {
    // Pipes of our own leave stdout and process.send to the tasks.
    child = spawn(process.execPath, [...workerFlags(), workerFile()], {
      stdio: ['ignore', 'inherit', 'inherit', 'pipe', 'pipe', boardFd],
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
  requests
    ?.on('error', () => {})
    .unref()
    .resume();
  replies?.on('error', () => {}).on('data', frameReader(events.reply));
  child.on('error', (error) => (failure = error));
  child.on('exit', () => requests?.destroy());
  child.on('close', (code, signal) => {
    children.delete(child);
    if (children.size === 0) process.off('exit', killChildren);
    const how = signal ? `was killed by ${signal}` : `exited with code ${code}`;
    events.ended(failure ? `failed (${failure.message})` : how, failure);
    closeSync(boardFd);
  });
  return {
    board: new Board(fileCells(boardFd)),
    send(request) {
      if (folder !== process.cwd()) requests?.write(encodeFrame(['chdir', (folder = process.cwd())]));
      requests?.write(encodeFrame(request));
    },
    canSend: canEncode,
    hold(alive) {
      for (const handle of [child, replies]) handle?.[alive ? 'ref' : 'unref']();
    },
    kill: () => void child.kill('SIGKILL'),
  };
}
