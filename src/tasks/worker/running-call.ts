import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';
import { Cancelled, isError } from '../../core/errors.js';
import { cloneError, type Part } from '../wire/codec/clone-error.js';
import { pack, type Packed } from '../clone/pack.js';
import { blocksOf, type Transferable } from '../wire/codec/transfer.js';
import { CapturedVariableError, WorkerCrashError } from '../common/errors.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Extras, Reply } from '../wire/messages.js';
import { produce } from '../context/produce.js';
import { type Answer, ask, fillSlots, READER, type Remote, type SendRequest } from '../context/remote.js';
import { RunningTask } from '../context/task-context.js';
import type { Blame, Suspect } from './error-tracker.js';
import type { Connection } from './connect.js';
import type { TaskFunction } from '../loader/load-export.js';
import type { Outbox } from './outbox.js';
import { Throttle } from './throttle.js';

/** What the calls of one worker share. */
export interface CallHost {
  readonly connection: Connection;
  readonly outbox: Outbox;
  readonly blame: Blame;
  readonly running: Map<number, RunningCall>;
  /** Requests to the GUI thread that have yet to be answered. */
  readonly asks: Map<number, (failed: boolean, value: unknown, lent: boolean) => void>;
  standIn: ((kind: Remote['kind'], send: SendRequest) => unknown) | undefined;
}

let lastAsk = 0;

/** One call, from its start until its outcome has been sent. */
export class RunningCall implements Suspect {
  over = false;
  readonly #host: CallHost;
  readonly #number: number;
  readonly #reference: FunctionReference;
  readonly #extras: Extras | undefined;
  readonly #context: RunningTask;
  readonly #progress: Throttle | undefined;
  #began = 0;
  #onOver: (() => void) | undefined;

  constructor(host: CallHost, number: number, reference: FunctionReference, extras: Extras | undefined) {
    this.#host = host;
    this.#number = number;
    this.#reference = reference;
    this.#extras = extras;
    if (extras?.progress)
      this.#progress = new Throttle((value) =>
        this.#say('progress', value, (packed) => ['progress', number, packed]),
      );
    const isCancelled = (): boolean => {
      this.#progress?.sendIfDue();
      return host.connection.board.isCancelled(number);
    };
    this.#context = new RunningTask(
      isCancelled,
      this.#progress && ((value) => this.over || this.#progress!.push(value)),
    );
  }

  cancel(): void {
    const { blame } = this.#host;
    blame.current = this.#number;
    try {
      this.#context.cancel();
    } finally {
      blame.current = 0;
    }
  }

  crash(cause: Error): void {
    const message = `The task ${this.#reference.label} left an uncaught error (${cause.message}). A task should await all that it starts.`;
    this.finish(true, new WorkerCrashError(message, { cause }));
  }

  /** Calls the function with its context and stand-ins. */
  invoke(fn: TaskFunction, args: readonly unknown[]): unknown {
    const extras = this.#extras;
    if (!extras) return Reflect.apply(fn, this.#context, args);
    const sender =
      (target: number): SendRequest =>
      (...request) =>
        this.#request(target, ...request);
    args = fillSlots(args, extras.slots, ([, , kind], index) => this.#host.standIn!(kind, sender(index)));
    const returned = Reflect.apply(fn, this.#context, args);
    if (!extras.streams) return returned;
    const item = (value: unknown): void =>
      this.#say('value', value, (packed) => ['item', this.#number, packed], this.#context.takeTransfer());
    return produce(returned, this.#context, { item, room: () => ask(sender(READER), 'room') });
  }

  #request(target: number, method: string, args: unknown[], answer: Answer): () => void {
    const { asks, outbox, connection } = this.#host;
    const [call, id] = [this.#number, ++lastAsk];
    const refuse = (): void =>
      answer(true, new Cancelled('The task is over or cancelled, so the GUI thread no longer answers it.'));
    if (this.over) {
      refuse();
      return () => {};
    }
    let waiting = true;
    this.#say('request', args, (packed) => ['ask', call, id, target, method, packed]);
    asks.set(id, (failed, value, lent) => {
      asks.delete(id);
      if (!waiting) return;
      waiting = false;
      // An item that is not kept goes back to its queue.
      if (lent && (this.over || connection.board.isCancelled(call))) return refuse();
      if (lent) outbox.send(['keep', call, id]);
      answer(failed, value);
    });
    return () => {
      if (waiting && !this.over) outbox.send(['withdraw', call, id]);
      waiting = false;
    };
  }

  /** Throws a `CloneError` if the value cannot cross. */
  #say<T>(part: Part, value: T, toReply: (packed: Packed<T>) => Reply, transfer?: Transferable[]): void {
    const { outbox, connection } = this.#host;
    try {
      outbox.send(toReply(pack(value, connection.to)), transfer && blocksOf(transfer));
    } catch (cause) {
      throw cloneError(this.#reference.label, part, value, cause, connection);
    }
  }

  /** For a call that has more to do after its function has returned. The promise resolves when it is over. */
  finishLater(failed: boolean, outcome: unknown, began: number): Promise<void> {
    this.#began = began;
    this.#host.running.set(this.#number, this);
    void this.#awaitEnd(failed, outcome);
    return new Promise((resolve) => (this.#onOver = resolve));
  }

  async #awaitEnd(failed: boolean, outcome: unknown): Promise<void> {
    try {
      if (!failed) outcome = await outcome;
    } catch (error) {
      [failed, outcome] = [true, error];
    }
    // Node tells of a rejection that the task has left only when its loop turns.
    await setImmediate();
    this.finish(failed, outcome);
  }

  /** Sends the outcome, unless one has been sent. `mayGather` is false if the outbox has turned it down already. */
  finish(failed: boolean, outcome: unknown, began: number = this.#began, mayGather = true): void {
    if (this.over) return;
    this.over = true;
    const { outbox, connection, running } = this.#host;
    const elapsed = performance.now() - began;
    try {
      this.#progress?.flush();
      const transfer = failed ? undefined : this.#context.takeTransfer();
      if (failed || transfer || this.#extras || !mayGather || !outbox.add(this.#number, outcome, elapsed)) {
        const type = failed ? 'error' : 'result';
        const value = failed ? explain(outcome, this.#reference) : outcome;
        this.#say(type, value, (packed) => [type, this.#number, packed, elapsed], transfer);
      }
    } catch (error) {
      outbox.send(['error', this.#number, pack(error, connection.to), elapsed]);
    }
    if (!this.#onOver) return;
    running.delete(this.#number);
    this.#onOver();
  }
}

/** A global that only the GUI thread has shows up no sooner than this. */
function explain(error: unknown, reference: FunctionReference): unknown {
  if (reference.kind !== 'source' || !isError(error) || error.name !== 'ReferenceError') return error;
  const variable = reference.globals.find((name) => error.message === `${name} is not defined`);
  return variable ? new CapturedVariableError(reference.label, variable) : error;
}
