import { setImmediate } from 'node:timers/promises';
import { Cancelled, isError } from '../../core/errors.js';
import { isThenable } from '../../core/operation.js';
import { cloneError, type Part } from '../clone/explain.js';
import { pack, type Packed } from '../clone/pack.js';
import { blocksOf } from '../clone/transfer.js';
import { CapturedVariableError, WorkerCrashError } from '../errors.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Extras, Reply } from '../pool/protocol.js';
import { produce } from '../talk/produce.js';
import { type Ask, fillSlots, READER, type Remote } from '../talk/remote.js';
import { RunningTask } from '../task-context.js';
import type { Blame, Suspect } from './blame.js';
import type { Connection } from './connect.js';
import type { TaskFunction } from './load-export.js';
import { Throttle } from './throttle.js';

/** What the calls of one worker share. */
export interface CallHost {
  readonly connection: Connection;
  readonly blame: Blame;
  readonly running: Map<number, RunningCall>;
  /** Requests to the GUI thread that have yet to be answered. */
  readonly asks: Map<number, (failed: boolean, value: unknown) => void>;
  standIn: ((kind: Remote['kind'], ask: Ask) => unknown) | undefined;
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
  readonly #began = performance.now();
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

  /** Gives a promise unless the call is over on return. */
  run(fn: TaskFunction, args: readonly unknown[]): Promise<void> | void {
    const { blame, running } = this.#host;
    const { promises } = blame;
    let failed = false;
    let outcome: unknown;
    try {
      outcome = blame.run(this, () => this.#call(fn, args));
    } catch (error) {
      [failed, outcome] = [true, error];
    }
    if (promises === blame.promises && !isThenable(outcome) && !hasUnsentOutput())
      return this.#finish(failed, outcome);
    running.set(this.#number, this);
    void this.#finishLater(failed, outcome);
    return new Promise((resolve) => (this.#onOver = resolve));
  }

  cancel(): void {
    this.#host.blame.run(this, () => this.#context.cancel());
  }

  crash(cause: Error): void {
    const message = `The task ${this.#reference.label} left an uncaught error (${cause.message}). A task should await all that it starts.`;
    this.#finish(true, new WorkerCrashError(message, { cause }));
  }

  #call(fn: TaskFunction, args: readonly unknown[]): unknown {
    const extras = this.#extras;
    const asker =
      (target: number): Ask =>
      (method, ...given) =>
        this.#ask(target, method, given);
    if (extras)
      args = fillSlots(args, extras.slots, ([, , kind], index) => this.#host.standIn!(kind, asker(index)));
    const returned = Reflect.apply(fn, this.#context, args);
    if (!extras?.streams) return returned;
    const item = (value: unknown): void =>
      this.#say('value', value, (packed) => ['item', this.#number, packed], true);
    return produce(returned, this.#context, { item, room: () => asker(READER)('room') });
  }

  #ask(target: number, method: string, args: unknown[]): Promise<unknown> {
    const { asks } = this.#host;
    return new Promise((resolve, reject) => {
      if (this.over) throw new Cancelled('The task is over, so the GUI thread no longer answers it.');
      const id = ++lastAsk;
      this.#say('request', args, (packed) => ['ask', this.#number, id, target, method, packed]);
      asks.set(id, (failed, value) => {
        asks.delete(id);
        (failed ? reject : resolve)(value);
      });
    });
  }

  /** Throws a `CloneError` if the value cannot cross. */
  #say<T>(part: Part, value: T, toReply: (packed: Packed<T>) => Reply, moves = false): void {
    const { send, canSend } = this.#host.connection;
    const transfer = moves ? this.#context.takeTransfer() : undefined;
    try {
      send(toReply(pack(value)), transfer && blocksOf(transfer));
    } catch (cause) {
      throw cloneError(this.#reference.label, part, value, cause, canSend);
    }
  }

  async #finishLater(failed: boolean, outcome: unknown): Promise<void> {
    try {
      if (!failed) outcome = await outcome;
    } catch (error) {
      [failed, outcome] = [true, error];
    }
    // Node tells of a rejection that the task has left only when its loop turns.
    await setImmediate();
    // A thread's output goes through the GUI thread, which may exit as soon as it has the result.
    if (hasUnsentOutput())
      await Promise.all(
        [process.stdout, process.stderr].map((stream) => new Promise((sent) => stream.write('', sent))),
      );
    this.#finish(failed, outcome);
  }

  #finish(failed: boolean, outcome: unknown): void {
    if (this.over) return;
    this.over = true;
    const type = failed ? 'error' : 'result';
    const elapsed = performance.now() - this.#began;
    try {
      this.#progress?.flush();
      this.#say(
        type,
        failed ? explain(outcome, this.#reference) : outcome,
        (packed) => [type, this.#number, packed, elapsed],
        !failed,
      );
    } catch (error) {
      this.#host.connection.send(['error', this.#number, pack(error), elapsed]);
    }
    this.#host.running.delete(this.#number);
    this.#onOver?.();
  }
}

function hasUnsentOutput(): boolean {
  return process.stdout.writableLength > 0 || process.stderr.writableLength > 0;
}

/** A global that only the GUI thread has shows up no sooner than this. */
function explain(error: unknown, reference: FunctionReference): unknown {
  if (reference.kind !== 'source' || !isError(error) || error.name !== 'ReferenceError') return error;
  const variable = reference.globals.find((name) => error.message === `${name} is not defined`);
  return variable ? new CapturedVariableError(reference.label, variable) : error;
}
