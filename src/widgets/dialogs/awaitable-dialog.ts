import { Action, type Wait } from '../../core/runtime/action.js';
import { callingFiber, runForCaller } from '../../core/runtime/awaited-job.js';
import { Cancelled } from '../../core/runtime/errors.js';
import type { Fiber } from '../../core/runtime/fiber.js';
import { expectYieldOf } from '../../core/runtime/invoke.js';
import { noteRun, noteUse } from '../../core/runtime/never-run.js';
import type { Awaitable } from '../../core/runtime/operation.js';
import { READER_FRAMES, thenReaderOf } from '../../core/runtime/then-reader.js';
import { Engine } from '../../engine/engine.js';
import { NotSupportedError } from '../../engine/errors.js';
import { findEngine, openEngines } from '../../engine/open-engines.js';
import { toolkitService } from '../../engine/toolkit.js';
import { captureTrace, type Trace } from '../../platform/stack-traces.js';

/** An object is true, so a question that `await` did not ask would be taken for a yes. So `await` asks it. */
export class AwaitableDialog<T> extends Action<T> implements Awaitable<T> {
  readonly #parent: object | undefined;
  /** What `yield*` waits for. An async generator would await it, if it had a `then`. */
  readonly #unthenable: Action<T>;

  constructor(wait: Wait, parent: object | undefined, begin: Action<T>['begin']) {
    super(wait, begin);
    this.#parent = parent;
    this.#unthenable = new Action(this.wait, begin);
    noteUse(this.#unthenable);
  }

  override [Symbol.iterator](): Iterator<unknown, T, T> {
    noteRun(this);
    return this.#unthenable[Symbol.iterator]();
  }

  /** A getter, because JavaScript reads it while the awaiting code is on the stack, and calls it later. */
  // oxlint-disable-next-line unicorn/no-thenable
  get then(): PromiseLike<T>['then'] {
    noteUse(this);
    const fiber = callingFiber();
    const trace = fiber?.drivesAsyncGenerator ? captureTrace(READER_FRAMES) : undefined;
    return (onAnswer, onError) => this.#ask(fiber, trace).then(onAnswer, onError);
  }

  async #ask(fiber: Fiber | undefined, trace: Trace | undefined): Promise<T> {
    const engine = this.#engineFor(fiber);
    try {
      const answer = await runForCaller(this.#unthenable, fiber, (job) => engine.start(job));
      expectYieldOf(answer);
      return answer;
    } catch (error) {
      // A generator that is cancelled at a yield gets no error: it is told to return, as soon as it has yielded.
      const isStopped = error instanceof Cancelled && fiber?.cancelAsked && trace;
      if (isStopped && thenReaderOf(trace)?.keyword === 'yield') return undefined as T;
      throw error;
    }
  }

  #engineFor(fiber: Fiber | undefined): Engine {
    const ofJob = fiber && toolkitService.of(fiber.environment);
    if (ofJob instanceof Engine) return ofJob;
    const engine =
      (this.#parent && findEngine(this.#parent)) ?? openEngines().find(({ toolkit }) => toolkit.showDialog);
    if (engine) return engine;
    throw new NotSupportedError(
      'A dialog needs an open engine whose toolkit can show one, and there is none. Create an engine, such as TkEngine, first.',
    );
  }
}
