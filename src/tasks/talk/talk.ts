import { action } from '../../core/action.js';
import type { Environment } from '../../core/environment.js';
import { Cancelled } from '../../core/errors.js';
import { Fiber } from '../../core/fiber.js';
import { invoke } from '../../core/invoke.js';
import { Job } from '../../core/job.js';
import type { StreamSink } from '../../core/stream.js';
import type { ClockEvent } from '../../time/clock.js';
import { clockService } from '../../time/real-clock.js';
import { TaskTimeoutError } from '../errors.js';
import type { TaskOptions } from '../task-options.js';
import { Coalescer } from './progress.js';
import { READER, type Remote, type Slot } from './remote.js';

export type Answer = (failed: boolean, value: unknown) => void;

export interface TalkSetting {
  readonly label: string;
  readonly options: TaskOptions;
  readonly environment: Environment;
  readonly remotes: readonly [Slot, Remote][];
  readonly sink: StreamSink<unknown> | undefined;
  /** Cancels the task, and fails it with this error. */
  readonly abort: (error: unknown) => void;
}

/** The GUI thread's side of all that one run of a task says before its result. */
export class Talk {
  readonly slots: Slot[];
  readonly options: TaskOptions;
  readonly streams: boolean;
  readonly #setting: TalkSetting;
  readonly #progress: Coalescer<unknown> | undefined;
  readonly #serving = new Set<Fiber>();
  readonly #state = new Map<unknown, Disposable>();
  #timeout: ClockEvent | undefined;
  #over = false;

  constructor(setting: TalkSetting) {
    const { options, environment, remotes, sink, abort } = (this.#setting = setting);
    this.slots = remotes.map(([slot]) => slot);
    this.options = options;
    this.streams = sink !== undefined;
    const deliver = (value: unknown): void => {
      try {
        options.onProgress!(value);
      } catch (error) {
        abort(error);
      }
    };
    this.#progress = options.onProgress && new Coalescer(clockService.of(environment), deliver);
  }

  /** The task has begun to run. Time in a queue does not count against it. */
  began(): void {
    const {
      label,
      options: { timeout },
      environment,
      abort,
    } = this.#setting;
    if (timeout === undefined || this.#over) return;
    const expire = (): void =>
      abort(
        new TaskTimeoutError(
          `The task ${label} was not done within ${timeout} ms, and has been cancelled. Allow more time, or catch TaskTimeoutError.`,
        ),
      );
    this.#timeout ??= clockService.of(environment).schedule(expire, timeout, { free: true });
  }

  progress(value: unknown): void {
    if (!this.#over) this.#progress?.push(value);
  }

  item(value: unknown): void {
    if (!this.#over) this.#setting.sink!.push(value);
  }

  /** Serves a request as a job, and answers it once: with `Cancelled` if the task's run ends first. */
  ask(target: number, method: string, args: unknown[], answer: Answer): void {
    const cancelled = (): Cancelled =>
      new Cancelled('The task is over or cancelled, so the GUI thread no longer answers it.');
    if (this.#over) return answer(true, cancelled());
    const remote: Pick<Remote, 'serve'> =
      target === READER ? { serve: () => this.#room() } : this.#setting.remotes[target]![1];
    const state = this.#state;
    let outcome: Parameters<Answer> | undefined;
    function* serve(): Generator {
      try {
        outcome = [false, yield invoke(() => remote.serve(method, args, state))];
      } catch (error) {
        outcome = [true, error];
      }
    }
    const fiber = new Fiber(serve());
    this.#serving.add(fiber);
    fiber.onEnd(() => {
      this.#serving.delete(fiber);
      answer(...(outcome ?? [true, cancelled()]));
    });
    new Job(fiber).startIn(this.#setting.environment);
  }

  /** Delivers the last progress, which comes before the result. It may abort the task. */
  flush(): void {
    this.#progress?.flush();
  }

  end(): void {
    this.#over = true;
    this.#timeout?.cancel();
    this.#progress?.drop();
    Fiber.cancel(this.#serving);
    for (const resource of this.#state.values()) resource[Symbol.dispose]();
  }

  #room(): unknown {
    const sink = this.#setting.sink!;
    return action((resolve) => {
      if (sink.wanted) return resolve();
      sink.onWanted = resolve;
      return () => (sink.onWanted = undefined);
    });
  }
}
