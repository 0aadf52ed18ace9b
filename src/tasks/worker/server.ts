import { readlinkSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { isMainThread } from 'node:worker_threads';
import { toError } from '../../core/errors.js';
import { Fifo } from '../../core/fifo.js';
import { isThenable } from '../../core/operation.js';
import { RecordReader } from '../clone/compact.js';
import { cloneError } from '../wire/codec/clone-error.js';
import { pack, unpack } from '../clone/pack.js';
import type { Program } from '../common/program.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Extras, Request } from '../wire/messages.js';
import { Blame } from './error-tracker.js';
import type { Connect } from './connect.js';
import type { TaskFunction } from '../loader/load-export.js';
import { loadFunction } from '../loader/load-function.js';
import { Outbox } from './outbox.js';
import { lowerPriority } from './priority.js';
import { type CallHost, RunningCall } from './running-call.js';
import { WorkingFolder } from './working-folder.js';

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
  readonly #folder = new WorkingFolder();
  /** The number of the call that was read last. */
  #call = 0;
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
      const { running, asks } = this.#host;
      if (request[0] === 'cancel') return running.get(request[1])?.cancel();
      if (request[0] === 'answer') return asks.get(request[1])?.(request[2], unpack(request[3]), request[4]);
      // It may have been a call or an answer, and there is no telling.
      if (request[0] === 'unreadable' && asks.size > 0) this.#giveUp(request[1]);
    }
    this.#queue.push(request);
    if (!this.#serving) this.#serve();
  }

  /** Not an async function: each promise costs a worker more than a small call does. */
  readonly #serve = (): void => {
    this.#serving = true;
    try {
      while (this.#batch || this.#queue.size > 0) {
        const unfinished = this.#batch ? this.#startBatch(this.#batch) : this.#handle(this.#queue.shift()!);
        if (unfinished) return void unfinished.then(this.#serve, this.#giveUp);
      }
      this.#serving = false;
      this.#host.connection.board.rest();
    } catch (error) {
      this.#giveUp(error);
    }
  };

  /** An error of the worker's own would be taken for a task's stray one, and its calls would wait for ever. */
  readonly #giveUp = (error: unknown): void => {
    try {
      this.#host.connection.send(['fatal', toError(error, 'It').message]);
    } finally {
      this.#host.blame.exit(1);
    }
  };

  #handle(request: Request): Promise<void> | void {
    this.#folder.doubt();
    if (typeof request === 'string') {
      const batch = (this.#batch = new RecordReader(request));
      batch.key();
      return void (this.#call = (batch.value() as number) - 1);
    }
    switch (request[0]) {
      case 'setup':
        [, this.#program, this.#dedicated] = request;
        process.argv.splice(1, Infinity, ...request[4].slice(1));
        if (isMainThread && !this.#dedicated) this.#folder.undoChanges();
        return request[3] ? lowerPriority() : undefined;
      case 'chdir':
        return this.#folder.follow(request[1]);
      case 'unreadable':
        return this.#refuse(request[1]);
      case 'define':
        return this.#define(request[1], request[2]);
      case 'call': {
        const [, call, id, args, extras] = request;
        this.#call = call;
        const start = (): Promise<void> | void => {
          this.#lastTime = performance.now();
          return this.#start(call, id, unpack(args), extras, true);
        };
        // Few tasks need these, and they would slow every worker's start.
        if (!extras?.slots.length || this.#host.standIn) return start();
        return import('../context/proxies.js').then(({ standIn }) => {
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
      const unfinished = this.#start(++this.#call, id, args, undefined, last);
      if (unfinished) return unfinished;
    }
  }

  async #define(id: number, reference: FunctionReference): Promise<void> {
    let fn: TaskFunction;
    let loaded = true;
    this.#outbox.send(['loading']);
    try {
      if (this.#folder.stale) this.#folder.enter();
      fn = await loadFunction(reference, this.#program);
    } catch (error) {
      // When a CommonJS module throws under import(), Node rejects a second promise that nobody can reach.
      this.#host.blame.excuse((error as Error).cause);
      loaded = false;
      fn = () => {
        throw error;
      };
    }
    this.#functions[id] = {
      reference,
      fn,
      usesThis: MAY_USE_THIS.test(Function.prototype.toString.call(fn)),
    };
    this.#outbox.send(['defined', loaded]);
  }

  #refuse(reason: unknown): void {
    const error = cloneError('that was sent', 'arguments', [], reason);
    this.#outbox.send(['unread', this.#call, pack(error, this.#host.connection.to)]);
  }

  /** Gives a promise if the next call has to wait. A plain call that ends at once gets no `RunningCall`. */
  #start(
    number: number,
    id: number,
    args: readonly unknown[],
    extras: Extras | undefined,
    last: boolean,
  ): Promise<void> | void {
    const host = this.#host;
    const { outbox, blame } = host;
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
      if (this.#folder.stale) this.#folder.enter();
      outcome = call ? call.invoke(fn, args) : fn(...args);
      awaits = isThenable(outcome);
    } catch (error) {
      failed = true;
      outcome = error;
    }
    blame.current = 0;
    const isOver = promises === blame.promises && !awaits;
    this.#lastTime = performance.now();
    const isPlain = isOver && !call && !failed;
    if (isPlain && outbox.add(number, outcome, this.#lastTime - began)) return;

    call ??= new RunningCall(host, number, reference, extras);
    if (isOver) return call.finish(failed, outcome, began, !isPlain);
    const over = call.finishLater(failed, outcome, began);
    if (!this.#dedicated) return over;
  }
}
