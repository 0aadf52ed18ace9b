import { Action } from '../../core/runtime/action.js';
import type { Environment } from '../../core/runtime/environment.js';
import { Fiber } from '../../core/runtime/fiber.js';
import { invokeLast } from '../../core/runtime/invoke.js';
import { Job } from '../../core/runtime/job.js';
import { running } from '../../core/runtime/running.js';
import { type GiveBack, IRREVOCABLE } from '../../core/runtime/taken.js';
import type { StreamSink } from '../../core/streams/stream-sink.js';
import { captureContext } from '../../platform/async-context.js';
import { callCancelled } from '../common/errors.js';
import { READER, type Remote, type Slot } from '../context/remote.js';

/** The environments that have a dialog open. A task that waits there may be waiting for the user. */
export const askingUser: WeakSet<Environment> = new WeakSet();

/** The key among a fiber's locals for how many requests of tasks, one inside another, it was started to serve. */
const REQUEST_DEPTH = {};

interface ExchangeSetting {
  readonly label: string;
  readonly environment: Environment;
  readonly remotes: readonly [Slot, Remote][];
  readonly sink: StreamSink<unknown> | undefined;
  readonly onReturn: ((failed: boolean, value: unknown) => void) | undefined;
}

/** The GUI thread's side of a task that streams or has proxies: it takes the task's values and serves its requests. */
export class TaskExchange {
  readonly slots: Slot[];
  readonly streams: boolean;
  /** How many requests of other tasks it was started to serve. */
  readonly depth: number = (running.fiber?.locals?.get(REQUEST_DEPTH) as number | undefined) ?? 0;
  readonly #setting: ExchangeSetting;
  /** The async context of the job that runs the task. The program's callbacks are called in it. */
  readonly #context = captureContext();
  /** The jobs that serve the task's requests, by the number of the request. */
  readonly #serving = new Map<number, Fiber>();
  /** Items that are on their way to the task, by the number of the request. */
  readonly #loans = new Map<number, GiveBack>();
  readonly #state = new Map<unknown, Disposable>();
  #over = false;

  constructor(setting: ExchangeSetting) {
    this.#setting = setting;
    this.slots = setting.remotes.map(([slot]) => slot);
    this.streams = setting.sink !== undefined;
  }

  /** Whether the task has asked for something that the program has yet to give. */
  get isWaiting(): boolean {
    return this.#serving.size > 0 && !askingUser.has(this.#setting.environment);
  }

  /** The jobs that serve what the task has asked for, and has yet to get. */
  get requests(): Fiber[] {
    return [...this.#serving.values()];
  }

  item(value: unknown): void {
    if (!this.#over) this.#setting.sink!.push(value);
  }

  returned(failed: boolean, value: unknown): void {
    if (!this.#over) this.#setting.onReturn!(failed, value);
  }

  /**
   * Serves a request as a job, and answers it once: with `Cancelled` if the task's run ends first. An answer that is
   * `lent` goes back to where it came from, unless `keep` is called.
   */
  ask(
    id: number,
    target: number,
    method: string,
    args: unknown[],
    answer: (failed: boolean, value: unknown, lent: boolean) => void,
  ): void {
    // An item that the task gives back is accepted even after the task has ended, so that it is not lost.
    if (this.#over && method !== 'restore') return answer(true, callCancelled(), false);
    const remote: Pick<Remote, 'serve'> =
      target === READER ? { serve: () => this.#room() } : this.#setting.remotes[target]![1];
    const state = this.#state;
    let outcome: [failed: boolean, value: unknown] | undefined;
    function* serve(): Generator {
      try {
        outcome = [false, yield invokeLast(() => remote.serve(method, args, state))];
      } catch (error) {
        outcome = [true, error];
      }
    }
    const fiber = new Fiber(serve(), `request of ${this.#setting.label}`);
    fiber.locals = new Map(fiber.locals).set(REQUEST_DEPTH, this.depth + 1);
    this.#serving.set(id, fiber);
    fiber.onEnd(() => {
      const giveBack = fiber.claimGiveBack() ?? IRREVOCABLE;
      if (giveBack !== IRREVOCABLE) this.#loans.set(id, giveBack);
      this.#serving.delete(id);
      answer(...(outcome ?? [true, callCancelled()]), giveBack !== IRREVOCABLE);
    });
    this.#context.runInAsyncScope(() => new Job(fiber).startIn(this.#setting.environment));
  }

  /** The task has received what it was lent. */
  keep(id: number): void {
    this.#loans.delete(id);
  }

  /** The task no longer waits for this answer. */
  withdraw(id: number): void {
    this.#serving.get(id)?.cancel();
    const giveBack = this.#loans.get(id);
    this.#loans.delete(id);
    giveBack?.();
  }

  /** The function has ended, or its worker has, so it will receive nothing more. */
  withdrawAll(): void {
    Fiber.cancel(this.#serving.values());
    for (const id of this.#loans.keys()) this.withdraw(id);
  }

  end(): void {
    this.#over = true;
    Fiber.cancel(this.#serving.values());
    for (const resource of this.#state.values()) resource[Symbol.dispose]();
  }

  #room(): unknown {
    const sink = this.#setting.sink!;
    return new Action<void>({ label: "the stream's reader" }, (resolve) => {
      if (sink.wanted) return resolve();
      sink.onWanted = resolve;
      return () => (sink.onWanted = undefined);
    });
  }
}
