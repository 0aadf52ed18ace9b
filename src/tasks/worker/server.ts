import { readlinkSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { Fifo } from '../../core/fifo.js';
import { isThenable } from '../../core/operation.js';
import { RecordReader } from '../clone/compact.js';
import { cloneError } from '../clone/explain.js';
import { pack, unpack } from '../clone/pack.js';
import type { Program } from '../functions/program.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Extras, Request } from '../pool/protocol.js';
import { Blame } from './blame.js';
import type { Connect } from './connect.js';
import { guardEntry } from './entry-guard.js';
import { guardThis } from './guard-this.js';
import { loadExport, type TaskFunction } from './load-export.js';
import { prepareImports } from './load-module.js';
import { loadSource } from './load-source.js';
import { Outbox } from './outbox.js';
import { hasUnsentOutput } from './output.js';
import { lowerPriority } from './priority.js';
import { type CallHost, RunningCall } from './running-call.js';

/** A proxy of a function shows as native code. */
const MAY_USE_THIS = /\b(?:this|super|eval)\b|\[native code\]/;

interface Defined {
  readonly reference: FunctionReference;
  readonly fn: TaskFunction;
  /** False if its source shows that it has no use for a `TaskContext`. */
  readonly usesThis: boolean;
}

/** Starts a pool's calls in order. Unless it is dedicated, it waits for each to end before it starts the next. */
export class Server {
  readonly #outbox: Outbox;
  readonly #host: CallHost;
  readonly #functions: Defined[] = [];
  readonly #queue = new Fifo<Request>();
  /** The calls of a message that have yet to start. */
  #batch: RecordReader | undefined;
  #program!: Program;
  #dedicated = false;
  #calls = 0;
  /** When the last call ended or the batch began, which saves each call a look at the clock. */
  #lastTime = 0;
  #serving = false;
  #spoiled = false;

  constructor(connect: Connect) {
    const connection = connect((request) => this.#receive(request));
    const outbox = (this.#outbox = new Outbox(connection));
    const running = new Map<number, RunningCall>();
    const blame = new Blame(running, (stray) => {
      this.#spoiled = !this.#dedicated;
      outbox.send(['uncaught', stray && pack(stray, connection.to)]);
    });
    this.#host = { connection, outbox, blame, running, asks: new Map(), standIn: undefined };
  }

  /** Tells the pool that this worker can take calls. */
  announce(): void {
    let statFile: string | undefined;
    try {
      statFile = `/proc/${readlinkSync('/proc/thread-self')}/stat`;
    } catch {
      // Only Linux has one.
    }
    this.#outbox.send(['ready', statFile]);
  }

  #receive(request: Request): void {
    if (typeof request !== 'string') {
      const { running, asks, blame } = this.#host;
      if (request[0] === 'cancel') return running.get(request[1])?.cancel();
      if (request[0] === 'answer') return asks.get(request[1])?.(request[2], unpack(request[3]));
      // It may have been a call or an answer, and guessing would put every later number out of step.
      if (request[0] === 'unreadable' && asks.size > 0) blame.exit(1);
    }
    this.#queue.push(request);
    if (!this.#serving) this.#serve();
  }

  /** Not an async function: each promise costs a worker more than a small call does. */
  readonly #serve = (): void => {
    this.#serving = true;
    while (this.#batch || this.#queue.size > 0) {
      const unfinished = this.#batch ? this.#startBatch(this.#batch) : this.#handle(this.#queue.shift()!);
      if (unfinished) return void unfinished.then(this.#serve);
    }
    this.#serving = false;
    this.#host.connection.board.rest();
  };

  #handle(request: Request): Promise<void> | void {
    if (typeof request === 'string') return void (this.#batch = new RecordReader(request));
    switch (request[0]) {
      case 'setup':
        [, this.#program, this.#dedicated] = request;
        return request[3] ? lowerPriority() : undefined;
      case 'chdir':
        return changeFolder(request[1]);
      case 'unreadable':
        return this.#refuse(request[1]);
      case 'define':
        return this.#define(request[1], request[2]);
      case 'call': {
        const [, id, args, extras] = request;
        const start = (): Promise<void> | void => {
          this.#lastTime = performance.now();
          return this.#start(id, unpack(args), extras, true);
        };
        // Few tasks need these, and they would slow every worker's start.
        if (!extras?.slots.length || this.#host.standIn) return start();
        return import('../talk/stand-ins.js').then(({ standIn }) => {
          this.#host.standIn = standIn;
          return start();
        });
      }
    }
  }

  #startBatch(batch: RecordReader): Promise<void> | void {
    this.#lastTime = performance.now();
    for (let last = false; !last;) {
      const id = batch.key();
      const args = batch.list();
      if ((last = batch.done)) this.#batch = undefined;
      const unfinished = this.#start(id, args, undefined, last);
      if (unfinished) return unfinished;
    }
  }

  async #define(id: number, reference: FunctionReference): Promise<void> {
    let fn: TaskFunction;
    try {
      guardEntry(reference, this.#program);
      if (reference.kind === 'source') await prepareImports(reference, this.#program);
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
    this.#functions[id] = {
      reference,
      fn,
      usesThis: MAY_USE_THIS.test(Function.prototype.toString.call(fn)),
    };
    this.#outbox.send(['defined']);
  }

  /** An unreadable call still counts as one. */
  #refuse(reason: unknown): void {
    const number = ++this.#calls;
    if (this.#dedicated) this.#outbox.send(['began', number]);
    const error = cloneError('that was sent', 'arguments', [], reason);
    this.#outbox.send(['error', number, pack(error, this.#host.connection.to), 0]);
  }

  /** Gives a promise if the next call has to wait. A plain call that ends at once gets no `RunningCall`. */
  #start(
    id: number,
    args: readonly unknown[],
    extras: Extras | undefined,
    last: boolean,
  ): Promise<void> | void {
    const host = this.#host;
    const { outbox, blame } = host;
    const number = ++this.#calls;
    outbox.moreToCome = !last && !this.#dedicated;
    if (this.#spoiled || !host.connection.board.begin(number, outbox.journal.length))
      return void outbox.add(number);
    if (extras?.timed || (last && this.#dedicated)) outbox.send(['began', number]);

    const { reference, fn, usesThis } = this.#functions[id]!;
    const began = this.#lastTime;
    let call = extras || usesThis ? new RunningCall(host, number, reference, extras) : undefined;
    const { promises } = blame;
    let failed = false;
    let awaits = false;
    let outcome: unknown;
    blame.current = number;
    try {
      outcome = call ? call.invoke(fn, args) : fn(...args);
      awaits = isThenable(outcome);
    } catch (error) {
      failed = true;
      outcome = error;
    }
    blame.current = 0;
    const isOver = promises === blame.promises && !awaits && !hasUnsentOutput();
    this.#lastTime = performance.now();
    const isPlain = isOver && !call && !failed;
    if (isPlain && outbox.add(number, outcome, this.#lastTime - began)) return;

    call ??= new RunningCall(host, number, reference, extras);
    if (isOver) return call.finish(failed, outcome, began, !isPlain);
    const over = call.finishLater(failed, outcome, began);
    if (!this.#dedicated) return over;
  }
}

function changeFolder(folder: string): void {
  try {
    process.chdir(folder);
  } catch {
    // It is gone. A task that needs it will say so.
  }
}
