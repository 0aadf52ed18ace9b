import { checkFiniteTime, checkOneOf, checkOptions } from '../../core/check.js';
import { InvalidStateError } from '../../core/errors.js';
import { Engine } from '../../engine/engine.js';
import { ENVIRONMENT } from '../../engine/hidden.js';
import { type EngineOptions, readEngineOptions } from '../../engine/options.js';
import { checkWidget, type DialogAnswer, type DialogRequest, type Toolkit } from '../../engine/toolkit.js';
import { InlineExecutor } from '../../tasks/executors/inline-executor.js';
import { processService, threadService } from '../../tasks/pool/services.js';
import { Clock, FRAME_MS } from '../../time/clock.js';
import { clockService, RealClock } from '../../time/real-clock.js';
import { HeadlessPointer } from './pointer.js';
import { HeadlessToolkit } from './toolkit.js';
import { HeadlessWidget } from './widget.js';

/** The options of `HeadlessEngine`. */
export interface HeadlessEngineOptions extends EngineOptions {
  /** `'manual'` stops time, but for `advance()`. Default: `'real'`. */
  clock?: 'real' | 'manual';
  /** `'inline'` runs tasks on this thread, one at a time and in order, with values cloned. Default: `'workers'`. */
  tasks?: 'workers' | 'inline';
}

/** An engine with no display and no native code, for tests and terminals. */
export class HeadlessEngine extends Engine {
  readonly #toolkit = new HeadlessToolkit(this[ENVIRONMENT]);
  /** The hooks for the widgets of `createWidget`. */
  override readonly toolkit: Required<Toolkit<HeadlessWidget>> = this.#toolkit;
  readonly #inline: InlineExecutor | undefined;

  constructor(options: HeadlessEngineOptions = {}) {
    const { clock, tasks, ...common } = readEngineOptions(new.target.name, options, {
      clock: checkOneOf('real', 'manual'),
      tasks: checkOneOf('workers', 'inline'),
    });
    super(common);
    const { services, report } = this[ENVIRONMENT];
    if (clock === 'manual') services.set(...clockService.providedBy(Object.assign(new Clock(), { report })));
    if (tasks === 'inline') {
      this.#inline = new InlineExecutor();
      for (const service of [threadService, processService])
        services.set(...service.providedBy(this.#inline));
    }
  }

  /** Every dialog that has been shown, oldest first. */
  get dialogs(): readonly DialogRequest[] {
    return this.#toolkit.shown;
  }

  /** The dialog that is waiting for `answer()`, if one is. */
  get openDialog(): DialogRequest | undefined {
    return this.#toolkit.openDialog;
  }

  /**
   * Answers the open dialog, or else the next one: true or false for a confirmation, a path for a file, and
   * nothing to dismiss any.
   */
  answer(answer?: DialogAnswer): void {
    this.#toolkit.answer(answer);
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
    const { clock } = this;
    if (clock instanceof RealClock) {
      throw new InvalidStateError(
        "advance() needs a manual clock. Use new HeadlessEngine({ clock: 'manual' }).",
      );
    }
    const end = clock.currentTime + ms;
    this.#inline?.flush();
    do {
      clock.tickTo(Math.min(end, clock.nextStop(FRAME_MS)));
      this.#inline?.flush();
    } while (clock.currentTime < end);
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
}
