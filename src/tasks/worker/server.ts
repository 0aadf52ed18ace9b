import { readlinkSync } from 'node:fs';
import { isError, toError } from '../../core/errors.js';
import { Fifo } from '../../core/fifo.js';
import { isThenable } from '../../core/operation.js';
import { cloneError } from '../clone/explain.js';
import { pack, unpack } from '../clone/pack.js';
import { CapturedVariableError } from '../errors.js';
import type { Program } from '../functions/program.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Call, Request } from '../pool/protocol.js';
import { RunningTask } from '../task-context.js';
import type { Connect, Connection } from './connect.js';
import { guardEntry } from './entry-guard.js';
import { guardThis } from './guard-this.js';
import { loadExport, type TaskFunction } from './load-export.js';
import { loadSource } from './load-source.js';

/** Runs a pool's calls, one at a time and in order. */
export class Server {
  readonly #connection: Connection;
  readonly #functions: { reference: FunctionReference; fn: TaskFunction }[] = [];
  readonly #queue = new Fifo<Request>();
  readonly #loadFailures = new Set<unknown>();
  #program!: Program;
  #calls = 0;
  #current: RunningTask | undefined;
  #serving = false;

  constructor(connect: Connect) {
    this.#connection = connect((request) => {
      if (request[0] === 'look') return void this.#current?.refresh();
      this.#queue.push(request);
      if (!this.#serving) void this.#serve();
    });
    process.on('uncaughtException', (error) => {
      // When a CommonJS module throws under import(), Node rejects a second promise that nobody can reach.
      if (this.#loadFailures.has(error)) return;
      this.#connection.send(['fatal', pack(toError(error, 'A task'))]);
      process.exit(1);
    });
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

  async #serve(): Promise<void> {
    this.#serving = true;
    for (let request; (request = this.#queue.shift());) {
      if (request[0] === 'program') this.#program = request[1];
      else if (request[0] === 'chdir') changeFolder(request[1]);
      else if (request[0] === 'unreadable') this.#refuse(request[1]);
      else if (request[0] === 'define') await this.#define(request[1], request[2]);
      else if (request[0] === 'calls') for (const call of request[1]) await this.#run(call);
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
      this.#loadFailures.add((error as Error).cause);
      fn = () => {
        throw error;
      };
    }
    this.#functions[id] = { reference, fn };
    this.#connection.send(['defined']);
  }

  /** Only a call can be unreadable, and it still counts as one. */
  #refuse(reason: unknown): void {
    this.#calls++;
    this.#connection.send(['error', pack(cloneError('that was sent', 'arguments', [], reason)), 0]);
  }

  async #run([id, args]: Call): Promise<void> {
    const { board, send, canSend } = this.#connection;
    const number = ++this.#calls;
    if (!board.begin(number)) return send(['skipped']);

    const { reference, fn } = this.#functions[id]!;
    const began = performance.now();
    let type: 'result' | 'error' = 'result';
    let outcome: unknown;
    this.#current = new RunningTask(() => board.isCancelled(number));
    try {
      outcome = Reflect.apply(fn, this.#current, unpack(args));
      if (isThenable(outcome)) outcome = await outcome;
    } catch (error) {
      type = 'error';
      outcome = explain(error, reference);
    }
    this.#current = undefined;
    // A thread's output goes through the GUI thread, which may exit as soon as it has the result.
    for (const stream of [process.stdout, process.stderr]) {
      if (stream.writableLength > 0) await new Promise((flushed) => stream.write('', flushed));
    }
    try {
      send([type, pack(outcome), performance.now() - began]);
    } catch (cause) {
      const error = cloneError(reference.label, type, outcome, cause, canSend);
      send(['error', pack(error), performance.now() - began]);
    }
  }
}

function changeFolder(folder: string): void {
  try {
    process.chdir(folder);
  } catch {
    // It is gone. A task that needs it will say so.
  }
}

/** A global that only the GUI thread has shows up no sooner than this. */
function explain(error: unknown, reference: FunctionReference): unknown {
  if (reference.kind !== 'source' || !isError(error) || error.name !== 'ReferenceError') return error;
  const variable = reference.globals.find((name) => error.message === `${name} is not defined`);
  return variable ? new CapturedVariableError(reference.label, variable) : error;
}
