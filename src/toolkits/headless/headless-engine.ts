import { clearInterval, setInterval } from 'node:timers';
import { trackPromiseOwners } from '../../core/runtime/promise-owners.js';
import { formatJobTree } from '../../debug/job-tree.js';
import type { DialogAnswer, DialogRequest } from '../../engine/dialog-request.js';
import { Engine } from '../../engine/engine.js';
import { AT_CLOSE, ENVIRONMENT } from '../../engine/hidden.js';
import { type EngineOptions, readEngineOptions } from '../../engine/options.js';
import { checkWidget, type Toolkit } from '../../engine/toolkit.js';
import { LimitError } from '../../tasks/common/errors.js';
import type { Executor } from '../../tasks/executors/executor.js';
import { InlineExecutor } from '../../tasks/executors/inline-executor.js';
import { processService, threadService } from '../../tasks/pool/services.js';
import { Clock, FRAME_MS } from '../../time/clock.js';
import { clockService, RealClock } from '../../time/real-clock.js';
import { checkCount, checkFiniteTime, checkOneOf, checkOptions } from '../../util/check.js';
import { InvalidStateError } from '../../util/errors.js';
import { type HeldTask, TaskHolder } from './held-tasks.js';
import { HeadlessPointer } from './pointer.js';
import { finishRealWork } from './real-work.js';
import { HeadlessToolkit } from './toolkit.js';
import { HeadlessWidget } from './widget.js';

/** The options of `HeadlessEngine`. */
export interface HeadlessEngineOptions extends EngineOptions {
  /** `'manual'` stops time until the test moves it, as with `advance()`. Default: `'real'`. */
  clock?: 'real' | 'manual';
  /**
   * `'inline'` runs tasks on this thread, one at a time and in order, with values cloned. `'manual'` holds each in
   * `heldTasks` until the test ends it. Default: `'workers'`.
   */
  tasks?: 'workers' | 'inline' | 'manual';
}

/** About half an hour of animation. */
const MAX_STEPS = 100_000;

/** An engine with no display and no native code, for tests and terminals. */
export class HeadlessEngine extends Engine {
  readonly #toolkit = new HeadlessToolkit(this[ENVIRONMENT]);
  /** The hooks for the widgets of `createWidget`. */
  override readonly toolkit: Required<Toolkit<HeadlessWidget>> = this.#toolkit;
  readonly #inline: InlineExecutor | undefined;
  readonly #holder: TaskHolder | undefined;

  constructor(options: HeadlessEngineOptions = {}) {
    const { clock, tasks, ...common } = readEngineOptions(new.target.name, options, {
      clock: checkOneOf('real', 'manual'),
      tasks: checkOneOf('workers', 'inline', 'manual'),
    });
    super(common);
    const { services, report } = this[ENVIRONMENT];
    if (clock === 'manual') {
      services.set(...clockService.providedBy(Object.assign(new Clock(), { report })));
      this[AT_CLOSE](trackPromiseOwners());
    }
    if (tasks === 'inline') this.#inline = new InlineExecutor();
    if (tasks === 'manual') this.#holder = new TaskHolder();
    const executor = this.#inline ?? this.#holder;
    for (const service of executor ? [threadService, processService] : [])
      services.set(...service.providedBy(inPlaceOfPool(executor!)));
  }

  /** With `tasks: 'manual'`, the tasks that the test has yet to end, oldest first. Cancelled ones stay until it has. */
  get heldTasks(): readonly HeldTask[] {
    if (this.#holder) return [...this.#holder.held];
    throw new InvalidStateError(
      "heldTasks needs an engine that holds its tasks. Use new HeadlessEngine({ tasks: 'manual' }).",
    );
  }

  /** Every dialog that has been shown, oldest first. As in `openDialog`, they may be of any kind. */
  get dialogs(): readonly DialogRequest[] {
    return this.#toolkit.dialogs.shown as DialogRequest[];
  }

  /**
   * The dialog that is waiting for `answer()`, if one is. It may be of any kind. To compare its `kind` with one that
   * `showDialog` does not take, such as `'prompt'`, give it the type `DialogRequest<DialogKind>`.
   */
  get openDialog(): DialogRequest | undefined {
    return this.#toolkit.dialogs.open as DialogRequest | undefined;
  }

  /**
   * Answers the open dialog, or else the next one: true or false for a confirmation, a path for a file or a folder,
   * an array of paths for several files, the text of a prompt, or the label of a choice. With no answer it dismisses
   * any dialog, and presses Cancel in an open progress dialog.
   */
  answer(answer?: DialogAnswer | readonly string[]): void {
    this.#toolkit.dialogs.answer(answer);
  }

  /**
   * Makes a stand-in for a widget, with these properties.
   *
   * ```ts
   * const button = engine.createWidget({ text: 'Save', enabled: true });
   * button.emit('clicked');
   * ```
   */
  createWidget<Properties extends object = {}>(
    properties?: Properties,
    parent?: HeadlessWidget,
  ): HeadlessWidget & Properties {
    if (parent !== undefined) checkWidget(this.toolkit, parent, 'The parent of a widget');
    return new HeadlessWidget(properties ?? {}, parent, this[ENVIRONMENT]) as HeadlessWidget & Properties;
  }

  /**
   * Makes a mouse or a finger for a test to move over a window, which is a widget with no parent.
   *
   * ```ts
   * engine.createPointer(window).press(card).moveTo([50, 80]).release(column);
   * ```
   */
  createPointer(
    window: HeadlessWidget,
    options: { type?: 'mouse' | 'touch'; button?: 1 | 2 | 3 } = {},
  ): HeadlessPointer {
    checkWidget(this.toolkit, window, 'The window of a pointer');
    checkOptions('createPointer()', options, {
      type: checkOneOf('mouse', 'touch'),
      button: checkOneOf(1, 2, 3),
    });
    return new HeadlessPointer(this.#toolkit, window, { type: options.type, button: options.button ?? 1 });
  }

  /**
   * Moves the manual clock on by `ms`, with a frame at each sleep's own time, sixty a second for what waits for
   * frames, and one at the end. Inline tasks that are waiting run before time moves.
   */
  advance(ms: number): void {
    checkFiniteTime(ms, 'The argument of advance()');
    const clock = this.#manualClock('advance()');
    const end = clock.currentTime + ms;
    this.#inline?.flush();
    do {
      clock.tickTo(Math.min(end, clock.nextStop(FRAME_MS)));
      this.#inline?.flush();
    } while (clock.currentTime < end);
  }

  /** Like `advance`, but before each step in time, and after the last, it waits for tasks and promises. */
  async advanceAsync(ms: number): Promise<void> {
    checkFiniteTime(ms, 'The argument of advanceAsync()');
    const clock = this.#manualClock('advanceAsync()');
    const end = clock.currentTime + ms;
    await finishRealWork(this, 'advanceAsync()');
    do {
      // The test may have moved it meanwhile.
      clock.tickTo(Math.max(clock.currentTime, Math.min(end, clock.nextStop(FRAME_MS))));
      await finishRealWork(this, 'advanceAsync()');
    } while (clock.currentTime < end);
  }

  /**
   * Waits for tasks and promises, and moves the manual clock on whenever jobs wait for nothing else. It resolves when
   * no job can go on without the test's help. If the clock has been moved `maxSteps` times and there is more to wait
   * for, it throws `LimitError` with the job tree. The default is 100,000.
   *
   * ```ts
   * saveButton.emit('clicked');
   * await engine.runUntilIdle();
   * assert.equal(engine.openDialog?.kind, 'confirm');
   * ```
   */
  async runUntilIdle(options: { maxSteps?: number } = {}): Promise<void> {
    checkOptions('runUntilIdle()', options, { maxSteps: checkCount });
    const { maxSteps = MAX_STEPS } = options;
    const clock = this.#manualClock('runUntilIdle()');
    for (let steps = 0; ; steps++) {
      await finishRealWork(this, 'runUntilIdle()');
      const next = clock.nextStop(FRAME_MS);
      if (next === Infinity || this.closed) return;
      if (steps === maxSteps) {
        throw new LimitError(
          `runUntilIdle() has moved the clock ${steps} times, and something still waits for it. ` +
            `If a job never ends, as with a spinner, use advanceAsync(ms). Otherwise, raise maxSteps.\n${formatJobTree(this)}`,
        );
      }
      clock.tickTo(next);
    }
  }

  /** As on any engine. A manual clock runs on by itself meanwhile, so that clean-up that sleeps can end. */
  override close(): Promise<void> {
    const { clock, closed } = this;
    const closing = super.close();
    if (closed || clock instanceof RealClock) return closing;
    const timer = setInterval(
      () => clock.nextStop(FRAME_MS) < Infinity && clock.tickTo(clock.nextStop(FRAME_MS)),
    );
    void closing.then(() => clearInterval(timer));
    return closing;
  }

  #manualClock(user: string): Clock {
    if (!(this.clock instanceof RealClock)) return this.clock;
    throw new InvalidStateError(`${user} needs a manual clock. Use new HeadlessEngine({ clock: 'manual' }).`);
  }
}

/** Threads and processes share the executor, and each has its own counts. */
function inPlaceOfPool(executor: Executor): Executor {
  return {
    takesMessages: true,
    counts: { done: 0, failed: 0 },
    submit: (work) => executor.submit(work),
    get isWorking() {
      return executor.isWorking;
    },
  };
}
