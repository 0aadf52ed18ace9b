import { invoke } from '../core/runtime/invoke.js';
import type { Job } from '../core/runtime/job.js';
import type { Operation, Steps } from '../core/runtime/operation.js';
import type { Engine } from '../engine/engine.js';
import { ENVIRONMENT } from '../engine/hidden.js';
import { engineOf } from '../engine/open-engines.js';
import { hook } from '../engine/toolkit.js';
import { checkFunction } from '../util/check.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { guard } from '../util/guard.js';
import { type Handle, handle } from '../util/handle.js';
import { isDestroyed } from './while-alive.js';

/**
 * Makes a window's close button run `handler` as a job, until this is disposed. The window closes if that gives true.
 * It stays open if the job gives false, fails or is cancelled. While the job runs, the button does nothing.
 *
 * ```ts
 * confirmClose(window, function* () {
 *   return !document.changed || (yield* confirmDialog('Discard your changes?'));
 * });
 * ```
 */
export function confirmClose(
  window: object,
  handler: () => boolean | Steps<boolean> | Operation<boolean> | PromiseLike<boolean>,
): Handle {
  const engine = engineOfWindow(window, 'confirmClose()');
  checkFunction(handler, 'The handler of confirmClose()');
  return handle((closeButtons.get(window) ?? new CloseButton(engine, window)).add(handler));
}

/**
 * Does what a window's close button does, so the handler of `confirmClose` is asked first. It is for a Quit item in a
 * menu, and for tests.
 */
export function requestClose(window: object): void {
  hook(engineOfWindow(window, 'requestClose()').toolkit, 'requestClose', 'requestClose()')(window);
}

function engineOfWindow(window: object, operation: string): Engine {
  const engine = engineOf(window, `The window of ${operation}`);
  if (!engine.toolkit.parentOf?.(window)) return engine;
  throw new InvalidArgumentError(
    `${operation} takes a window, but it got a widget inside one: ${show(window)}.`,
  );
}

const closeButtons = new WeakMap<object, CloseButton>();

/** The handlers of one window. One job asks them in turn, and all must agree. */
class CloseButton {
  readonly #engine: Engine;
  readonly #window: object;
  readonly #requestClose: (window: object) => void;
  readonly #handlers = new Set<{ readonly handler: () => unknown }>();
  readonly #stops: (() => void)[] = [];
  #state: 'idle' | 'asking' | 'closing' = 'idle';

  constructor(engine: Engine, window: object) {
    const { toolkit } = (this.#engine = engine);
    this.#window = window;
    this.#requestClose = hook(toolkit, 'requestClose', 'confirmClose()');
    const onDestroy = hook(toolkit, 'onDestroy', 'confirmClose()');
    const onCloseRequest = hook(toolkit, 'onCloseRequest', 'confirmClose()');
    if (isDestroyed(toolkit, window)) return;
    this.#stops.push(
      onCloseRequest(window, () => this.#keepsOpen()),
      onDestroy(window, () => this.#stop()),
    );
    closeButtons.set(window, this);
  }

  add(handler: () => unknown): () => void {
    const entry = { handler };
    this.#handlers.add(entry);
    return () => void (this.#handlers.delete(entry) && this.#handlers.size === 0 && this.#stop());
  }

  #stop(): void {
    if (closeButtons.get(this.#window) === this) closeButtons.delete(this.#window);
    for (const stop of this.#stops.splice(0)) stop();
  }

  #keepsOpen(): boolean {
    if (this.#state === 'closing') return false;
    if (this.#state === 'asking' || this.#engine.closed) return true;
    this.#state = 'asking';
    const job = this.#engine.start(() => this.#askAll(), { name: 'confirmClose', owner: this.#window });
    // A toolkit would not take a second request inside this one.
    if (job.fiber.ended) return !this.#hasAgreed(job);
    job.fiber.onEnd(() => this.#hasAgreed(job) && this.#close());
    return true;
  }

  *#askAll(): Generator<unknown, boolean> {
    for (const { handler } of this.#handlers) {
      const answer: unknown = yield* invoke(handler);
      if (answer === false) return false;
      if (answer === true) continue;
      throw new InvalidArgumentError(
        `The handler of confirmClose() must give true to close the window or false to keep it, but it gave ${show(answer)}.`,
      );
    }
    return true;
  }

  #hasAgreed(job: Job<boolean>): boolean {
    this.#state = 'idle';
    return job.finished && job.result === true;
  }

  #close(): void {
    this.#state = 'closing';
    guard(() => this.#requestClose(this.#window), this.#engine[ENVIRONMENT].report);
    this.#state = 'idle';
  }
}
