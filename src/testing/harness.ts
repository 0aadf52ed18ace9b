import type { DialogAnswer, DialogRequest } from '../engine/dialog-request.js';
import type { Engine } from '../engine/engine.js';
import type { EngineOptions } from '../engine/options.js';
import type { Toolkit } from '../engine/toolkit.js';
import type { Driver } from './driver/driver.js';

/** A window for the checks to work on. */
export interface TestWindow {
  /** A widget that `click` presses. */
  readonly button: object;
  /** A widget with a property `text` that holds a string. */
  readonly field: object;
  /** Presses the button, with real input if possible. The event may arrive later. */
  click(): unknown;
  /** Sets the field's text by the toolkit's own means, not through the engine. */
  setText(text: string): void;
  /** Closes the window as its user would. */
  close(): unknown;
}

/** A window for the checks of pointers and dragging. Points are in its content, and may be outside it. */
export interface TestBoard {
  /** The window, as a widget of the engine. */
  readonly window: object;
  /** Two columns side by side, each with room for four cards. */
  readonly columns: readonly [object, object];
  /** Three buttons, at the top of the first column. They can move anywhere in the window. */
  readonly cards: readonly object[];
  /** The family of a card's font, by the toolkit's own means. */
  fontOf(this: void, card: object): string;
  /** Moves the mouse there and presses its primary button, with real input if possible. */
  press(x: number, y: number): unknown;
  /** Moves the mouse there. */
  moveTo(x: number, y: number): unknown;
  /** Releases the button where the mouse is. */
  release(): unknown;
  /** Closes the window as its user would. */
  close(): unknown;
}

/** A loop of the toolkit's own, such as that of a modal dialog. */
export interface TestLoop {
  /** Runs it, and returns when it has ended. */
  run(): void;
  /** Ends it, from inside. */
  exit(): void;
}

/**
 * What the conformance suite needs to know of one toolkit. With `showWindow` and `showBoard`, the test driver works the
 * windows and answers the dialogs. The members that begin with `open`, `answer` and `cancel` do that in its place.
 */
export interface Harness<E extends Engine = Engine> {
  /** Makes a fresh engine with these options. */
  createEngine(options: EngineOptions): E;
  /** Calls `callback` once after `ms`, from the toolkit's own timer. */
  setTimer?(engine: E, ms: number, callback: () => void): void;
  /** Makes a loop of the toolkit's own. Give it, with `setTimer`, if the engine calls `runJobsIfBlocked()`. */
  createLoop?(engine: E): TestLoop;
  /** Shows a new main window with a button, and a text field with a property `text`. It needs `describeWindows`. */
  showWindow?(engine: E): {
    readonly window: object;
    readonly button: object;
    readonly field: object;
    close?(): unknown;
  };
  /** Shows a new main window for the checks of pointers, geometry, fonts and `suppress`. It needs `describeWindows`. */
  showBoard?(engine: E): Pick<TestBoard, 'window' | 'columns' | 'cards' | 'fontOf'>;
  /** Shows a new main window. */
  openWindow?(engine: E): TestWindow;
  /** Shows a new main window. Give it if the engine has the hooks for pointers, geometry, fonts and `suppress`. */
  openBoard?(engine: E): TestBoard;
  /** The name of the event that `click` causes. Give it if the engine has the hooks for widgets. */
  readonly clickEvent?: string;
  /** The name of an event that `click` causes and that can be stopped, which keeps `clickEvent` from coming. */
  readonly pressEvent?: string;
  /** Gives the open dialog this answer, as its user would. Give it if the engine has `showDialog`. */
  answerDialog?(engine: E, dialog: Pick<DialogRequest, 'kind' | 'title'>, answer: DialogAnswer): unknown;
  /** Picks this folder in the open dialog, or with none dismisses it. Give it if the engine has `showFolderDialog`. */
  answerFolderDialog?(
    engine: E,
    dialog: { kind: 'folder'; title: string },
    path: string | undefined,
  ): unknown;
  /** Picks these files, which are all that the dialog's folder has, or dismisses it. For `showOpenFilesDialog`. */
  answerOpenFilesDialog?(
    engine: E,
    dialog: { kind: 'openFiles'; title: string },
    paths: readonly string[] | undefined,
  ): unknown;
  /** Puts this text in the field and accepts it, or dismisses the dialog. For `showPromptDialog`. */
  answerPromptDialog?(
    engine: E,
    dialog: { kind: 'prompt'; title: string; initial?: string },
    text: string | undefined,
  ): unknown;
  /** Picks this choice, or dismisses the dialog. For `showChoiceDialog`. */
  answerChoiceDialog?(
    engine: E,
    dialog: { kind: 'choice'; title: string; choices: readonly string[] },
    choice: string | undefined,
  ): unknown;
  /** Cancels the open progress dialog, as its user would. For `showProgressDialog`. */
  cancelProgressDialog?(engine: E, dialog: { kind: 'progress'; title: string }): unknown;
  /** Shows a new main window, whose close button `close` presses. For `onCloseRequest` and `requestClose`. */
  openWindowToClose?(engine: E): { readonly window: object; close(): unknown };
  /** False if closing the last window does not end `run()`, as in an engine with no real windows. */
  readonly quitsWithLastWindow?: boolean;
}

/** What a check is given. */
export interface Bench {
  readonly engine: Engine;
  /** With every member that the check said it needs. */
  readonly harness: Required<Harness>;
  readonly ui: Driver;
  /** What has reached `onError`. The check fails unless it takes all of that out. */
  readonly errors: Error[];
  /** How long to wait for something to happen, in milliseconds. */
  readonly timeout: number;
  /** Fails the check if the promise takes too long. `what` says what should have happened. */
  within<T>(what: string, promise: PromiseLike<T> | T): Promise<T>;
}

export interface CheckDefinition {
  readonly name: string;
  readonly needs: readonly (keyof Harness)[];
  readonly hooks?: readonly (keyof Toolkit)[];
  run(bench: Bench): Promise<void>;
}

/** Ends a check that turns out not to apply. The message says why. */
export class NotApplicable extends Error {}
