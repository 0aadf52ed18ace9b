import type { DialogAnswer, DialogRequest } from '../../engine/dialog-request.js';
import { Engine } from '../../engine/engine.js';
import { ENVIRONMENT } from '../../engine/hidden.js';
import type { EngineOptions } from '../../engine/options.js';
import { checkWidget, type Toolkit } from '../../engine/toolkit.js';
import type { HeldTask } from '../../tasks/executors/held-tasks.js';
import { checkOneOf, checkOptions } from '../../util/check.js';
import { advance, advanceAsync, heldTasksOf, runUntilIdle } from './controls.js';
import { HeadlessPointer } from './pointer.js';
import { HeadlessToolkit } from './toolkit.js';
import { HeadlessWidget } from './widget.js';

/** The options of `HeadlessEngine`, which are those of every engine. */
export interface HeadlessEngineOptions extends EngineOptions {}

/** An engine with no display and no native code, for tests and terminals. */
export class HeadlessEngine extends Engine {
  readonly #toolkit = new HeadlessToolkit(this[ENVIRONMENT]);
  /** The hooks for the widgets of `createWidget`. */
  override readonly toolkit: Required<Toolkit<HeadlessWidget>> = this.#toolkit;

  /** With `tasks: 'manual'`, the tasks that the test has yet to end, oldest first. Cancelled ones stay until it has. */
  get heldTasks(): readonly HeldTask[] {
    return heldTasksOf(this);
  }

  /** Every dialog that has been shown, oldest first. As in `openDialog`, they may be of any kind. */
  get dialogs(): readonly DialogRequest[] {
    return this.#toolkit.shown as DialogRequest[];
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
    const widget = new HeadlessWidget(properties ?? {}, parent, this[ENVIRONMENT]);
    if (!parent) this.#toolkit.addWindow(widget);
    return widget as HeadlessWidget & Properties;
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
    advance(this, ms);
  }

  /** Like `advance`, but before each step in time, and after the last, it waits for tasks and promises. */
  advanceAsync(ms: number): Promise<void> {
    return advanceAsync(this, ms);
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
  runUntilIdle(options: { maxSteps?: number } = {}): Promise<void> {
    return runUntilIdle(this, options);
  }
}
