import { captureContext } from '../../platform/async-context.js';
import { nameOfTask } from '../common/errors.js';
import type { Executor, Work } from './executor.js';
import { type InlineCall, prepareInline } from './inline-executor.js';
import { InvalidArgumentError, InvalidStateError, show } from '../../util/errors.js';
import { FIELDS, printFields } from '../../util/label.js';

/** A task that waits until the test ends it. Its job goes on inside the call that does. */
export class HeldTask {
  /** The name of its function. */
  readonly name: string;
  /** Its arguments, cloned when it was submitted. */
  readonly args: readonly unknown[];
  readonly #call: InlineCall;
  readonly #work: Work;
  readonly #holder: TaskHolder;
  readonly #context = captureContext();
  #cancelled = false;
  #stop: void | (() => void) = undefined;

  /** @internal */
  constructor(work: Work, call: InlineCall, holder: TaskHolder) {
    this.name = nameOfTask(work.fn);
    this.args = call.args;
    this.#call = call;
    this.#work = work;
    this.#holder = holder;
  }

  /** True if its job no longer waits for it. Ending it then does nothing, as a worker's late answer does. */
  get cancelled(): boolean {
    return this.#cancelled;
  }

  /** Runs its function on this thread. For an async function, follow it with `await engine.runUntilIdle()`. */
  run(): void {
    if (!this.#release()) return;
    const { running } = this.#holder;
    running.add(this.#work);
    this.#stop = this.#context.runInAsyncScope(() => this.#call.run(() => running.delete(this.#work)));
  }

  /**
   * Gives this result without running the function. For a task that is run as a stream, give an array of its values,
   * and then what it returns.
   */
  resolve(value?: unknown, returned?: unknown): void {
    const exchange = this.#work.run?.exchange;
    if (exchange?.streams && !Array.isArray(value))
      throw new InvalidArgumentError(
        `The held task ${this.name} is a stream, so it takes an array of values, not ${show(value)}.`,
      );
    if (!this.#release()) return;
    if (exchange?.streams) {
      for (const item of value as unknown[]) exchange.item(item);
      exchange.returned(false, returned);
    }
    this.#call.settle('result', value);
  }

  /** Fails it without running the function. */
  reject(error: unknown): void {
    if (this.#release()) this.#call.settle('error', error);
  }

  /** @internal */
  cancel(): void {
    this.#cancelled = true;
    this.#holder.running.delete(this.#work);
    this.#stop?.();
  }

  /** @internal */
  [FIELDS](): object {
    return { name: this.name, args: this.args, cancelled: this.#cancelled };
  }

  /** Says whether its job still waits. */
  #release(): boolean {
    if (this.#holder.held.delete(this)) return !this.#cancelled;
    throw new InvalidStateError(`The held task ${this.name} has been ended already. A task ends once.`);
  }
}

printFields(HeldTask);

/** @internal Stands in for a pool, and leaves each task to the test. */
export class TaskHolder implements Executor {
  readonly held: Set<HeldTask> = new Set();
  readonly running: Set<Work> = new Set();

  get isWorking(): boolean {
    return [...this.running].some(({ run }) => !run?.exchange?.requests.length);
  }

  submit(work: Work): void | (() => void) {
    const call = prepareInline(work);
    if (!call) return;
    const task = new HeldTask(work, call, this);
    this.held.add(task);
    // It stands for a slow task, so its time is running.
    work.run?.timeLimit?.enter('run');
    return () => task.cancel();
  }
}
