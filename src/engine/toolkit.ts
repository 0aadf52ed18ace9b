import { type Environment, Service } from '../core/environment.js';
import { InvalidArgumentError, show } from '../core/errors.js';
import { NotSupportedError } from './errors.js';
import type { Bounds, Place, PointerReport } from './geometry.js';

/** A kind of file that a file dialog offers, such as `{ name: 'Text', extensions: ['txt', 'md'] }`. */
export interface FileFilter {
  /** What the dialog calls it. */
  readonly name: string;
  /** With no dot. `'*'` stands for any file. */
  readonly extensions: readonly string[];
}

/** A dialog for a toolkit to show. All of its text is plain text, never markup. */
export interface DialogRequest {
  /** Which of the four dialogs it is. */
  readonly kind: 'message' | 'confirm' | 'open' | 'save';
  /** The window's title. */
  readonly title: string;
  /** What a message or a confirmation says. */
  readonly text?: string;
  /** Which icon a message has. */
  readonly level?: 'info' | 'warning' | 'error';
  /** A widget of the window that the dialog belongs to. */
  readonly parent?: object;
  /** The folder that a file dialog starts in, as an absolute path. */
  readonly folder?: string;
  /** The file name that a save dialog suggests. */
  readonly name?: string;
  /** The kinds of file that a file dialog offers. With none, it offers all. */
  readonly filters?: readonly FileFilter[];
}

/** Whether a message or confirmation was accepted, or the path of a file. `undefined` if it was dismissed. */
export type DialogAnswer = boolean | string | undefined;

/**
 * What an engine can do with its toolkit's widgets. Each hook is optional, and what needs a missing one throws
 * `NotSupportedError`. A hook that starts something returns the function that stops it, which must be safe to
 * call at any time: inside the listener, or after the widget is gone.
 */
export interface Toolkit<Widget extends object = object> {
  /** Whether the other hooks can take this value. */
  isWidget?(value: unknown): value is Widget;
  /** Calls `listener` inside each such event. If it returns true, the event goes no further. */
  listen?(widget: Widget, name: string, listener: (...args: unknown[]) => boolean): () => void;
  /** Reads a property. Throws if there is none of that name. */
  getProperty?(widget: Widget, name: string): unknown;
  /** Sets a property. Throws if there is none of that name. */
  setProperty?(widget: Widget, name: string, value: unknown): void;
  /** Calls `listener` when the property has changed, whoever changed it. */
  watchProperty?(widget: Widget, name: string, listener: (value: unknown) => void): () => void;
  /** Calls `listener` once, as early as it can, when the widget is being destroyed. At once, if it has been. */
  onDestroy?(widget: Widget, listener: () => void): () => void;
  /** Opens a dialog without blocking, and calls `answer` once. The function that it returns closes it. */
  showDialog?(request: DialogRequest, answer: (answer: DialogAnswer) => void): () => void;
  /** Keeps each such event from the handlers that the widget has. With `applies`, only if that says so of its value. */
  suppress?(widget: Widget, name: string, applies?: (value: unknown) => boolean): () => void;
  /** Makes a family ready for use, from its `file` if it has one. Gives the name for `setFont`, or nothing if it cannot. */
  loadFont?(family: string, file: string | undefined): string | undefined;
  /** Sets the family of the widget's font, and keeps its size and style. With none, it gets its own back. */
  setFont?(widget: Widget, family: string | undefined): void;

  /** Reports every pointer in every window, before any widget gets the event. If `listener` returns true, none does. */
  watchPointers?(listener: (report: PointerReport<Widget>) => boolean): () => void;
  /** Makes the pressed widget forget the press. The pointer must still be reported, even if that widget is moved. */
  capturePointer?(pressed: Widget): void;
  /** What the widget is shown in. Nothing for a window. */
  parentOf?(widget: Widget): Widget | undefined;
  /** Nothing unless it is shown. */
  boundsOf?(widget: Widget): Bounds | undefined;
  /** The innermost widget at this point of a window, but for those that float. */
  widgetAt?(window: Widget, x: number, y: number): Widget | undefined;
  /** The children of a row or column, in order. Throws `NotSupportedError` for any other widget. */
  contentsOf?(container: Widget): { readonly children: readonly Widget[]; readonly horizontal: boolean };
  /** Nothing if it floats or is in nothing. Throws `NotSupportedError` if `putAt` could not bring it back. */
  placeOf?(widget: Widget): Place<Widget> | undefined;
  /** Moves the widget there, from wherever it is. With no place, takes it out of view. */
  putAt?(widget: Widget, place: Place<Widget> | undefined): void;
  /** Takes the widget out of its container, if it is in one, and shows it here, above all else, until `putAt`. */
  float?(widget: Widget, window: Widget, bounds: Bounds): void;
  /** Makes an empty widget of this size that can be put in the container, with the function that destroys it. */
  createGap?(container: Widget, width: number, height: number): { readonly widget: Widget; dispose(): void };
}

/** The engine is the holder, because a subclass sets its toolkit after the environment has been made. */
export const toolkitService: Service<{ readonly toolkit: Toolkit }> = new Service(() => ({ toolkit: {} }));

export function toolkitOf(environment: Environment): Toolkit {
  return toolkitService.of(environment).toolkit;
}

/** One hook of a toolkit, ready to call. `user` names what needs it. */
export function hook<Name extends keyof Toolkit>(
  toolkit: Toolkit,
  name: Name,
  user: string,
): NonNullable<Toolkit[Name]> {
  const method = toolkit[name];
  if (method) return method.bind(toolkit) as NonNullable<Toolkit[Name]>;
  throw new NotSupportedError(
    `${user} needs an engine whose toolkit has the hook ${name}(). Start the job from such an engine.`,
  );
}

export function checkWidget(toolkit: Toolkit, value: unknown, label: string): asserts value is object {
  if (hook(toolkit, 'isWidget', label)(value)) return;
  throw new InvalidArgumentError(
    `${label} must be a widget of this engine's toolkit, but it is ${show(value)}.`,
  );
}
