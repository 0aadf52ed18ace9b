import { EngineClosedError } from '../../core/runtime/errors.js';
import { abandon } from '../../core/runtime/promise-wait.js';
import { NoDisplayError, ToolkitUnavailableError } from '../../engine/errors.js';
import { checkCallback, checkString } from '../../util/check.js';
import { toError } from '../../util/errors.js';
import { guard } from '../../util/guard.js';
import type { Pointer } from '../native/ffi.js';
import type { WakeConditions } from '../native/sleeper.js';
import { BROWSE_IN_PLACE } from './dialog-scripts.js';
import { TclError } from './errors.js';
import { TclCommand, TclVariable } from './handles.js';
import { type Library, loadLibrary, TCL_ERROR, TCL_OK } from './library.js';
import { keepingProcess } from './macos.js';
import {
  type Callback,
  checkWords,
  expandOptions,
  isTclValue,
  leavesAsUtf8,
  type TclOptions,
  type TclValue,
  toObject,
  toText,
} from './values.js';

const EVAL_GLOBAL_DIRECT = 0x20000 | 0x40000;
const DONT_WAIT = 2;
const JS_ERROR = 'JAVASCRIPT';

/** @internal What the interpreter needs from its engine. */
export interface TclHost {
  report(error: unknown): void;
  /** A command has run, and may have left Tk something to do. */
  touched(): void;
}

/** The Tcl interpreter behind a `TkEngine`. */
export class Tcl {
  readonly #library: Library = loadLibrary();
  readonly #host: TclHost;
  #interp: Pointer | undefined = this.#library.createInterp();
  /** The last error of a JavaScript command, to become the cause of the TclError that it leads to. */
  #thrown: Error | undefined;
  #lastName = 0;
  readonly #stopLoopTimer = this.#library.loopTimer.use();

  /** @internal */
  constructor(host: TclHost) {
    this.#host = host;
    try {
      this.#initialise();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** @internal */
  get closed(): boolean {
    return this.#interp === undefined;
  }

  /**
   * Runs one command, and gives its result. Each word reaches Tcl as it is, with no quoting or substitution.
   *
   * ```ts
   * tcl.call('ttk::style', 'configure', 'TButton', { padding: 6 });
   * ```
   */
  call(...words: (TclValue | TclOptions)[]): string {
    return toText(this.#library, this.#call(words));
  }

  /** Like `call`, for a result that is binary data. */
  callBytes(...words: (TclValue | TclOptions)[]): Buffer {
    const bytes = this.#library.bytesOf(this.#call(words));
    if (bytes) return Buffer.from(bytes);
    throw new TclError('The result is not binary data: it has characters above U+00FF. Use call().', '', []);
  }

  /** Runs a script. Never build one from users' text: pass that to `call` as a word. */
  eval(script: string): string {
    checkString(script, 'The script of eval()');
    return toText(this.#library, this.#evaluate(script));
  }

  /** Gives the items of a Tcl list. To pass a list to Tcl, pass an array. */
  splitList(list: string): string[] {
    const library = this.#library;
    return library.itemsOf(this.#call(['lrange', list, 0, 'end'])).map((item) => toText(library, item));
  }

  /** Reads a global variable. */
  getVar(name: string): string {
    return this.call('set', name);
  }

  /** Sets a global variable. */
  setVar(name: string, value: TclValue): void {
    this.callWords(['set', name, value]);
  }

  /** Makes a variable with a name of its own, like Tkinter's `StringVar`, `DoubleVar` and `BooleanVar`. */
  variable(initial: string): TclVariable<string>;
  variable(initial: number): TclVariable<number>;
  variable(initial: boolean): TclVariable<boolean>;
  variable(initial: string | number | boolean): TclVariable<string | number | boolean> {
    return new TclVariable(this, this.#freshName(), initial);
  }

  /**
   * Makes a function callable from Tcl, under `name` or else a name of its own. It gets the words as strings.
   * What it returns is the result, if Tcl can take it, and what it throws is a Tcl error.
   */
  createCommand(fn: Callback, name: string = this.#freshName()): TclCommand {
    checkCallback(fn, 'The function of createCommand()');
    checkString(name, 'The name of a command');
    const library = this.#library;
    let alive = true;
    const token = library.createCommand(
      this.#open(),
      name,
      (interp, words) => this.#serve(interp, fn, words),
      () => (alive = false),
    );
    return new TclCommand(
      name,
      () => void (alive && this.#interp && library.deleteCommand(this.#interp, token)),
    );
  }

  /** @internal Like `call`, but an object is a bad value here, not options. */
  callWords(words: readonly unknown[]): string {
    checkWords(words);
    return toText(this.#library, this.#evaluate(words));
  }

  /** @internal Runs a command that may fail, and says whether it worked. */
  attempt(...words: TclValue[]): boolean {
    return this.call('catch', words) === '0';
  }

  /** @internal A command for Tk to call on an event. It has no caller to throw to, so errors go to `onError`. */
  callback(fn: Callback): TclCommand {
    checkCallback(fn, 'A callback');
    return this.createCommand((...args) => guard(() => fn(...args), this.#host.report));
  }

  /** @internal Calls `fn` from one of Tcl's traces, until the returned function is called. */
  trace(type: 'execution' | 'variable', target: string, when: string, fn: Callback): () => void {
    const command = this.callback(fn);
    this.call('trace', 'add', type, target, when, command);
    return () => {
      if (!this.closed) this.attempt('trace', 'remove', type, target, when, command);
      command.dispose();
    };
  }

  /** @internal Handles one waiting event, if there is one. */
  doOneEvent(): boolean {
    return this.#library.doOneEvent(DONT_WAIT) !== 0;
  }

  /** @internal What Tcl would wait for, now that it has no event left. Nothing where that cannot be asked. */
  nextWait(): WakeConditions | undefined {
    return this.#library.loopTimer.hiddenFrom(() => this.#library.notifier?.nextWait());
  }

  /** @internal */
  close(): void {
    const interp = this.#interp;
    this.#interp = undefined;
    this.#stopLoopTimer();
    if (interp) this.#library.deleteInterp(interp);
  }

  #initialise(): void {
    const library = this.#library;
    const interp = this.#open();
    if (library.initTcl(interp) !== TCL_OK || keepingProcess(() => library.initTk(interp)) !== TCL_OK) {
      const reason = toText(library, library.getResult(interp)).trim();
      if (/no display name|connect to display/.test(reason)) {
        throw new NoDisplayError(
          `Tk has no display (${reason}). Set DISPLAY, run under xvfb-run, or use HeadlessEngine.`,
        );
      }
      throw new ToolkitUnavailableError(
        `Tk could not start. Install Tcl and Tk in full. Tcl says: ${reason}`,
      );
    }
    // Tk's own answer to an error in a background script is a modal dialog.
    const onBackgroundError = this.callback((message, options) => {
      // Tk's own idle scripts complain when the main window goes before they have run.
      if (message!.endsWith('application has been destroyed')) return;
      this.#host.report(this.#error(message!, this.splitList(options!)));
    });
    this.call('interp', 'bgerror', '', onBackgroundError);
    this.trace('execution', 'load', 'leave', () => {
      if (this.call('package', 'provide', 'Thread') || this.call('package', 'provide', 'thread'))
        library.notifier?.stop();
    });
    this.eval(BROWSE_IN_PLACE);
  }

  #open(): Pointer {
    if (this.#interp) return this.#interp;
    throw new EngineClosedError(
      'Tk cannot be used: its engine is closed. Read what you need from Tk before the engine closes.',
    );
  }

  #freshName(): string {
    return `::async_gui_${++this.#lastName}`;
  }

  #call(given: readonly unknown[]): Pointer {
    const words = expandOptions(given);
    checkWords(words);
    return this.#evaluate(words);
  }

  /** Tcl runs a list as one command without parsing it, and frees the object when it is done. */
  #evaluate(script: TclValue): Pointer {
    const library = this.#library;
    const interp = this.#open();
    const code = library.evalObject(
      interp,
      toObject(library, script, leavesAsUtf8(script)),
      EVAL_GLOBAL_DIRECT,
    );
    this.#host.touched();
    if (code !== TCL_ERROR) return library.getResult(interp);
    const message = toText(library, library.getResult(interp));
    library.setResult(interp, library.getReturnOptions(interp, code)); // the interpreter frees it from there
    throw this.#error(message, this.splitList(toText(library, library.getResult(interp))));
  }

  #error(message: string, options: string[]): TclError {
    const option = (name: string): string =>
      options[options.findIndex((word, i) => i % 2 === 0 && word === name) + 1] ?? '';
    const errorCode = this.splitList(option('-errorcode'));
    const cause = errorCode[0] === JS_ERROR ? this.#thrown : undefined;
    this.#thrown = undefined;
    return new TclError(message, option('-errorinfo'), errorCode, cause && { cause });
  }

  /** Nothing may be thrown from here: the caller is C. */
  #serve(interp: Pointer, fn: Callback, words: Pointer[]): number {
    const library = this.#library;
    try {
      const result = fn(...words.slice(1).map((word) => toText(library, word)));
      if (result instanceof Promise) abandon(result, this.#host);
      library.setResult(interp, toObject(library, isTclValue(result) ? result : ''));
      return TCL_OK;
    } catch (thrown) {
      const error = (this.#thrown = toError(thrown, 'A command'));
      library.setResult(interp, toObject(library, String(error.message)));
      library.setErrorCode(interp, toObject(library, [JS_ERROR, String(error.name)]));
      return TCL_ERROR;
    }
  }
}
