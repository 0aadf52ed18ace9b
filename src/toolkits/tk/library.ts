import type * as Koffi from 'koffi';
import { refuseInWorker, ToolkitUnavailableError } from '../../engine/errors.js';
import { loadKoffi, type Pointer, toCallback } from '../native/ffi.js';
import { LoopTimer } from '../native/loop-timer.js';
import { canSleep } from '../native/sleeper.js';
import { MouseEvents } from './mouse-events.js';
import { Notifier } from './notifier.js';

export const TCL_OK = 0;
export const TCL_ERROR = 1;

function namesOf(part: 'tcl' | 'tk'): string[] {
  if (process.platform === 'win32') return [`${part}86t.dll`, `${part}86.dll`];
  if (process.platform !== 'darwin') return [`lib${part}8.6.so`, `lib${part}8.6.so.0`, `lib${part}86.so`];
  const folders = ['', '/opt/homebrew/opt/tcl-tk@8/lib/', '/usr/local/opt/tcl-tk@8/lib/'];
  return folders.map((folder) => `${folder}lib${part}8.6.dylib`);
}

function open(koffi: typeof Koffi, part: 'tcl' | 'tk'): Koffi.LibraryHandle {
  const setting = `ASYNC_GUI_${part.toUpperCase()}_LIBRARY`;
  const names = process.env[setting] ? [process.env[setting]] : namesOf(part);
  let cause: unknown;
  for (const name of names) {
    try {
      return koffi.load(name, { global: true });
    } catch (error) {
      cause ??= error;
    }
  }
  throw new ToolkitUnavailableError(
    `The ${part === 'tcl' ? 'Tcl' : 'Tk'} 8.6 library could not be loaded (tried ${names.join(', ')}). ` +
      `Install Tk 8.6 (on Debian or Ubuntu: sudo apt-get install tk8.6), or set ${setting} to the library's path.`,
    { cause },
  );
}

/** The C functions of Tcl and Tk that the bridge uses. */
export class Library {
  readonly #koffi = loadKoffi();
  readonly #tcl = open(this.#koffi, 'tcl');
  readonly #tk = open(this.#koffi, 'tk');
  readonly #length = new Int32Array(1);

  readonly createInterp: () => Pointer = this.#tcl.func('void *Tcl_CreateInterp()');
  readonly deleteInterp: (interp: Pointer) => void = this.#tcl.func('void Tcl_DeleteInterp(void *)');
  readonly initTcl: (interp: Pointer) => number = this.#tcl.func('int Tcl_Init(void *)');
  readonly initTk: (interp: Pointer) => number = this.#tk.func('int Tk_Init(void *)');
  readonly doOneEvent: (flags: number) => number = this.#tcl.func('int Tcl_DoOneEvent(int)');
  readonly evalObject: (interp: Pointer, script: Pointer, flags: number) => number = this.#tcl.func(
    'int Tcl_EvalObjEx(void *, void *, int)',
  );
  readonly getResult: (interp: Pointer) => Pointer = this.#tcl.func('void *Tcl_GetObjResult(void *)');
  readonly setResult: (interp: Pointer, value: Pointer) => void = this.#tcl.func(
    'void Tcl_SetObjResult(void *, void *)',
  );
  readonly setErrorCode: (interp: Pointer, code: Pointer) => void = this.#tcl.func(
    'void Tcl_SetObjErrorCode(void *, void *)',
  );
  readonly getReturnOptions: (interp: Pointer, code: number) => Pointer = this.#tcl.func(
    'void *Tcl_GetReturnOptions(void *, int)',
  );
  readonly newString: (utf16: Buffer, units: number) => Pointer = this.#tcl.func(
    'void *Tcl_NewUnicodeObj(const void *, int)',
  );
  readonly newUtf8: (text: string, bytes: number) => Pointer = this.#tcl.func(
    'void *Tcl_NewStringObj(const char *, int)',
  );
  readonly newBytes: (bytes: Uint8Array, length: number) => Pointer = this.#tcl.func(
    'void *Tcl_NewByteArrayObj(const void *, int)',
  );
  readonly newList: (count: number, items: Pointer[]) => Pointer = this.#tcl.func(
    'void *Tcl_NewListObj(int, void **)',
  );
  readonly deleteCommand: (interp: Pointer, token: Pointer) => number = this.#tcl.func(
    'int Tcl_DeleteCommandFromToken(void *, void *)',
  );
  readonly #createCommand = this.#tcl.func(
    'void *Tcl_CreateObjCommand(void *, const char *, void *, intptr_t, void *)',
  );
  readonly #getString = this.#tcl.func('void *Tcl_GetStringFromObj(void *, int *)');
  readonly #getBytes = this.#tcl.func('void *Tcl_GetByteArrayFromObj(void *, int *)');
  readonly #getElements = this.#tcl.func('int Tcl_ListObjGetElements(void *, void *, int *, _Out_ void **)');

  readonly loopTimer: LoopTimer = new LoopTimer({
    set: this.#tcl.func('void *Tcl_CreateTimerHandler(int, void *, void *)'),
    cancel: this.#tcl.func('void Tcl_DeleteTimerHandler(void *)'),
  });
  #mouseEvents: MouseEvents | undefined;
  /** Unset where the engine has to poll. */
  readonly notifier: Notifier | undefined;
  readonly #commands = new Map<
    number,
    { run: (interp: Pointer, words: Pointer[]) => number; deleted: () => void }
  >();
  #lastId = 0;
  // koffi has room for 8,192 callbacks, so these two serve all commands and tell them apart by a number.
  readonly #onCommand: Pointer;
  readonly #onDelete: Pointer;

  constructor() {
    const version = [new Int32Array(1), new Int32Array(1)] as const;
    this.#tcl.func('void Tcl_GetVersion(int *, int *, void *, void *)')(...version, null, null);
    if (version[0][0] !== 8 || version[1][0] !== 6) {
      throw new ToolkitUnavailableError(
        `The Tcl library is version ${version.join('.')}. Install Tcl and Tk 8.6.`,
      );
    }
    this.#tcl.func('void Tcl_FindExecutable(const char *)')(process.execPath);
    // Node takes file names for UTF-8 whatever the locale, and the two must agree.
    if (process.platform !== 'win32')
      this.#tcl.func('int Tcl_SetSystemEncoding(void *, const char *)')(null, 'utf-8');
    this.notifier = canSleep ? new Notifier(this.#tcl) : undefined;
    const onCommand = (id: number, interp: Pointer, count: number, words: Pointer): number =>
      this.#commands.get(id)!.run(interp, this.#pointers(words, count));
    const onDelete = (id: number): void => {
      this.#commands.get(id)!.deleted();
      this.#commands.delete(id);
    };
    this.#onCommand = toCallback(onCommand, 'int', ['intptr_t', 'void *', 'int', 'void *']);
    this.#onDelete = toCallback(onDelete, 'void', ['intptr_t']);
  }

  get mouseEvents(): MouseEvents {
    return (this.#mouseEvents ??= new MouseEvents(this.#tk));
  }

  /** Gives the command's token. Neither function may throw. */
  createCommand(
    interp: Pointer,
    name: string,
    run: (interp: Pointer, words: Pointer[]) => number,
    deleted: () => void,
  ): Pointer {
    this.#commands.set(++this.#lastId, { run, deleted });
    return this.#createCommand(interp, name, this.#onCommand, this.#lastId, this.#onDelete) as Pointer;
  }

  /** An object's text, in Tcl's own encoding. The bytes are Tcl's: use them before the next call. */
  textOf(object: Pointer): Buffer {
    return this.#view(this.#getString(object, this.#length) as Pointer);
  }

  /** An object as binary data. The bytes are Tcl's: use them before the next call. */
  bytesOf(object: Pointer): Buffer {
    return this.#view(this.#getBytes(object, this.#length) as Pointer);
  }

  /** The items of an object that is known to be a list. */
  itemsOf(list: Pointer): Pointer[] {
    const items: [Pointer | null] = [null];
    this.#getElements(null, list, this.#length, items);
    return this.#pointers(items[0]!, this.#length[0]!);
  }

  #pointers(array: Pointer, count: number): Pointer[] {
    return count === 0 ? [] : Array.from(this.#koffi.decode(array, 'void *', count) as Pointer[]);
  }

  #view(start: Pointer): Buffer {
    const length = this.#length[0]!;
    return length === 0 ? Buffer.alloc(0) : Buffer.from(this.#koffi.view(start, length));
  }
}

let library: Library | undefined;

/** Loads Tcl and Tk, once. No native code is loaded before this. */
export function loadLibrary(): Library {
  refuseInWorker('Tk');
  return (library ??= new Library());
}
