import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';
import { isError, toError } from '../../util/errors.js';
import { cloneError, type Role } from '../codec/clone-error.js';
import { blocksOf, type Transferable } from '../codec/transfer.js';
import { callCancelled, CapturedVariableError, WorkerCrashError } from '../common/errors.js';
import { produce } from '../context/produce.js';
import { ProgressReports } from '../context/progress-reports.js';
import {
  type Answer,
  ask,
  fillSlots,
  READER,
  type Remote,
  type SendRequest,
  type Slot,
} from '../context/remote.js';
import { RunningTask } from '../context/task-context.js';
import type { FunctionReference } from '../functions/reference.js';
import type { TaskFunction } from '../loader/guard-this.js';
import { AnswerFlag, CallFlag, ItemKind, Reply } from '../protocol/messages.js';
import type { SharedWorkerState } from '../protocol/shared-state.js';
import type { ErrorTracker, Crashable } from './error-tracker.js';
import type { Outbox } from './outbox.js';

/** What the calls of one worker share. */
export interface CallHost {
  readonly state: SharedWorkerState;
  readonly outbox: Outbox;
  readonly errors: ErrorTracker;
  readonly running: Map<number, RunningCall>;
  /** Requests to the GUI thread that have yet to be answered. */
  readonly asks: Map<number, (flags: number, value: unknown) => void>;
  createProxy: ((kind: Remote['kind'], send: SendRequest) => unknown) | undefined;
}

let lastAsk = 0;

/** One call, from its start until its outcome has been sent. */
export class RunningCall implements Crashable {
  over = false;
  readonly #host: CallHost;
  readonly #number: number;
  readonly #reference: FunctionReference;
  readonly #flags: number;
  readonly #began: number;
  readonly #context: RunningTask;
  #progress: ProgressReports | undefined;
  #onOver: (() => void) | undefined;

  constructor(host: CallHost, number: number, reference: FunctionReference, flags: number, began: number) {
    this.#host = host;
    this.#number = number;
    this.#reference = reference;
    this.#flags = flags;
    this.#began = began;
    const isCancelled = (): boolean => {
      this.#progress?.sendIfDue();
      return host.state.isCancelled(number);
    };
    this.#context = new RunningTask(
      isCancelled,
      flags & CallFlag.Progress ? (value) => this.#onProgress(value) : undefined,
    );
  }

  cancel(): void {
    const { errors } = this.#host;
    errors.current = this.#number;
    try {
      this.#context.cancel();
    } finally {
      errors.current = 0;
    }
  }

  crash(cause: Error): void {
    const message = `The task ${this.#reference.label} left an uncaught error (${cause.message}). A task should await all that it starts.`;
    this.finish(true, new WorkerCrashError(message, { cause }));
  }

  /** Calls the function with its context and proxies. */
  invoke(fn: TaskFunction, args: unknown[]): unknown {
    if (this.#flags & CallFlag.Proxies) {
      const slots = args.pop() as Slot[];
      args = fillSlots(args, slots, ([, , kind], index) =>
        this.#host.createProxy!(kind, this.#sender(index)),
      );
    }
    const returned = Reflect.apply(fn, this.#context, args);
    if (!(this.#flags & CallFlag.Stream)) return returned;
    const send = (kind: number, role: Role, value: unknown): void => {
      const transfer = this.#context.takeTransfer();
      const options = transfer && { transfer: blocksOf(transfer) };
      this.#say(role, () => this.#host.outbox.send(Reply.Item, this.#number, kind, value, options));
    };
    return produce(returned, this.#context, {
      item: (value) => send(ItemKind.Value, 'value', value),
      returned: (failed, value) => send(failed ? ItemKind.ResultError : ItemKind.Result, 'result', value),
      room: () => ask(this.#sender(READER), 'room'),
    });
  }

  /** Finishes a call that has made or returned a promise. The returned promise resolves when the call is over. */
  finishLater(failed: boolean, outcome: unknown): Promise<void> {
    this.#host.running.set(this.#number, this);
    void this.#awaitEnd(failed, outcome);
    return new Promise((resolve) => (this.#onOver = resolve));
  }

  /** Sends the outcome, unless one has been sent. */
  finish(failed: boolean, outcome: unknown, now: number = performance.now()): void {
    if (this.over) return;
    this.over = true;
    const { outbox, running } = this.#host;
    try {
      this.#progress?.flush();
    } catch (error) {
      failed = true;
      outcome = error;
    }
    const transfer = failed ? undefined : this.#context.takeTransfer();
    sendOutcome(outbox, this.#number, this.#reference, failed, outcome, now - this.#began, transfer);
    if (!this.#onOver) return;
    running.delete(this.#number);
    this.#onOver();
  }

  async #awaitEnd(failed: boolean, outcome: unknown): Promise<void> {
    try {
      if (!failed) outcome = await outcome;
    } catch (error) {
      failed = true;
      outcome = error;
    }
    // Node tells of a rejection that the task has left only when its loop turns.
    await setImmediate();
    this.finish(failed, outcome);
  }

  #onProgress(value: unknown): void {
    if (this.over) return;
    this.#progress ??= new ProgressReports(
      this.#reference.label,
      this.#host.outbox.routeFor(this.#number, this.#began),
    );
    this.#progress.add(value);
  }

  #sender(target: number): SendRequest {
    return (method, args, answer) => this.#request([...args, target, method], answer);
  }

  #request(request: unknown[], answer: Answer): () => void {
    const { asks, outbox, state } = this.#host;
    const call = this.#number;
    const id = ++lastAsk;
    const refuse = (): void => answer(true, callCancelled());
    if (this.over) {
      refuse();
      return () => {};
    }
    let waiting = true;
    this.#say('request', () => outbox.send(Reply.Ask, call, id, request, { isList: true }));
    asks.set(id, (flags, value) => {
      asks.delete(id);
      if (!waiting) return;
      waiting = false;
      const lent = flags & AnswerFlag.Lent;
      // An item that is not kept goes back to its queue.
      if (lent && (this.over || state.isCancelled(call))) return refuse();
      if (lent) outbox.send(Reply.Keep, call, id);
      answer((flags & AnswerFlag.Failed) !== 0, value);
    });
    return () => {
      if (waiting && !this.over) outbox.send(Reply.Withdraw, call, id);
      waiting = false;
    };
  }

  /** Calls `send`, and turns its failure to encode the value into a `CloneError`. */
  #say(role: Role, send: () => void): void {
    try {
      send();
    } catch (thrown) {
      throw cloneError(this.#reference.label, role, undefined, thrown);
    }
  }
}

/** Sends a call's result or error. If that cannot cross, it sends an error that says so. */
export function sendOutcome(
  outbox: Outbox,
  call: number,
  reference: FunctionReference,
  failed: boolean,
  outcome: unknown,
  milliseconds: number,
  transfer?: Transferable[],
): void {
  try {
    if (failed) outbox.finish(Reply.Error, call, milliseconds, explain(outcome, reference));
    else outbox.finish(Reply.Result, call, milliseconds, outcome, transfer && blocksOf(transfer));
  } catch (thrown) {
    const { label } = reference;
    // A thrown value that is not an error would be wrapped in one on arrival. Inside an error, it always crosses.
    if (failed && !isError(outcome))
      return sendOutcome(outbox, call, reference, true, toError(outcome, `The task ${label}`), milliseconds);
    const error = cloneError(label, failed ? 'error' : 'result', outcome, thrown);
    outbox.finish(Reply.Error, call, milliseconds, error);
  }
}

/**
 * Explains the `ReferenceError` of a function that was sent as source and uses a global that only the GUI thread has.
 * That cannot be known before the function runs.
 */
function explain(error: unknown, reference: FunctionReference): unknown {
  if (reference.kind !== 'source' || !isError(error) || error.name !== 'ReferenceError') return error;
  const variable = reference.globals.find((name) => error.message === `${name} is not defined`);
  return variable ? new CapturedVariableError(reference.label, variable) : error;
}
