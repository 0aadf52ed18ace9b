import { readlinkSync } from 'node:fs';
import { Fifo } from '../../core/fifo.js';
import { cloneError } from '../clone/explain.js';
import { pack, unpack } from '../clone/pack.js';
import type { Program } from '../functions/program.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Call, Request } from '../pool/protocol.js';
import { Blame } from './blame.js';
import type { Connect, Connection } from './connect.js';
import { guardEntry } from './entry-guard.js';
import { guardThis } from './guard-this.js';
import { loadExport, type TaskFunction } from './load-export.js';
import { loadSource } from './load-source.js';
import { type CallHost, RunningCall } from './running-call.js';

/** Starts a pool's calls in order. Unless it is dedicated, it waits for each to end before it starts the next. */
export class Server {
  readonly #connection: Connection;
  readonly #host: CallHost;
  readonly #functions: { reference: FunctionReference; fn: TaskFunction }[] = [];
  readonly #queue = new Fifo<Request>();
  #program!: Program;
  #dedicated = false;
  #calls = 0;
  #serving = false;
  #spoiled = false;

  constructor(connect: Connect) {
    const connection = (this.#connection = connect((request) => this.#receive(request)));
    const blame = new Blame((stray) => {
      this.#spoiled = !this.#dedicated;
      connection.send(['uncaught', stray && pack(stray)]);
    });
    this.#host = { connection, blame, running: new Map(), asks: new Map(), standIn: undefined };
  }

  /** Tells the pool that this worker can take calls. */
  announce(): void {
    let statFile: string | undefined;
    try {
      statFile = `/proc/${readlinkSync('/proc/thread-self')}/stat`;
    } catch {
      // Only Linux has one.
    }
    this.#connection.send(['ready', statFile]);
  }

  #receive(request: Request): void {
    const { running, asks, blame } = this.#host;
    if (request[0] === 'cancel') return running.get(request[1])?.cancel();
    if (request[0] === 'answer') return asks.get(request[1])?.(request[2], unpack(request[3]));
    // It may have been a call or an answer, and guessing would put every later number out of step.
    if (request[0] === 'unreadable' && asks.size > 0) blame.exit(1);
    this.#queue.push(request);
    if (!this.#serving) void this.#serve();
  }

  async #serve(): Promise<void> {
    this.#serving = true;
    for (let request; (request = this.#queue.shift());) {
      if (request[0] === 'setup') [, this.#program, this.#dedicated] = request;
      else if (request[0] === 'chdir') changeFolder(request[1]);
      else if (request[0] === 'unreadable') this.#refuse(request[1]);
      else if (request[0] === 'define') await this.#define(request[1], request[2]);
      else if (request[0] === 'calls') {
        for (const call of request[1]) {
          // Few tasks need these, and they would slow every worker's start.
          if (call[2]?.slots.length) this.#host.standIn ??= (await import('../talk/stand-ins.js')).standIn;
          const unfinished = this.#start(call);
          if (unfinished && !this.#dedicated) await unfinished;
        }
      }
    }
    this.#serving = false;
  }

  async #define(id: number, reference: FunctionReference): Promise<void> {
    let fn: TaskFunction;
    try {
      guardEntry(reference, this.#program);
      fn =
        reference.kind === 'source'
          ? loadSource(reference, this.#program)
          : await loadExport(reference, this.#program);
      if (reference.kind === 'source' || reference.path.length > 1) fn = guardThis(fn, reference.label);
    } catch (error) {
      // When a CommonJS module throws under import(), Node rejects a second promise that nobody can reach.
      this.#host.blame.excuse((error as Error).cause);
      fn = () => {
        throw error;
      };
    }
    this.#functions[id] = { reference, fn };
    this.#connection.send(['defined']);
  }

  /** An unreadable call still counts as one. */
  #refuse(reason: unknown): void {
    const number = ++this.#calls;
    if (this.#dedicated) this.#connection.send(['began', number]);
    this.#connection.send(['error', number, pack(cloneError('that was sent', 'arguments', [], reason)), 0]);
  }

  #start([id, args, extras]: Call): Promise<void> | void {
    const { board, send } = this.#connection;
    const number = ++this.#calls;
    if (this.#spoiled || !board.begin(number)) return send(['skipped', number]);
    if (extras || this.#dedicated) send(['began', number]);
    const { reference, fn } = this.#functions[id]!;
    return new RunningCall(this.#host, number, reference, extras).run(fn, unpack(args));
  }
}

function changeFolder(folder: string): void {
  try {
    process.chdir(folder);
  } catch {
    // It is gone. A task that needs it will say so.
  }
}
