// Tcl does not say what it would wait for, but lets a program replace the parts of its notifier that do.
import type * as Koffi from 'koffi';
import { loadKoffi, type Pointer, toCallback } from '../native/ffi.js';
import type { WakeConditions } from '../native/sleeper.js';

/** Tcl's readable, writable and exception bits, with poll()'s. */
const EVENTS = [
  [2, 1],
  [4, 4],
  [8, 2],
] as const;

/** Listens in on the descriptors that Tcl watches, from before the first is opened, and can ask for its next timer. */
export class Notifier {
  readonly #descriptors = new Map<number, number>();
  readonly #setNotifier: (procs: (Pointer | null)[]) => void;
  readonly #doOneEvent: (flags: number) => number;
  readonly #onWait: Pointer;
  readonly #onFile: [create: Pointer, remove: Pointer];
  #timeout = 0;
  #stopped = false;

  constructor(tcl: Koffi.LibraryHandle) {
    this.#setNotifier = tcl.func('void Tcl_SetNotifier(void **)');
    this.#doOneEvent = tcl.func('int Tcl_DoOneEvent(int)');
    const create = tcl.func('void Tcl_CreateFileHandler(int, int, void *, void *)');
    const remove = tcl.func('void Tcl_DeleteFileHandler(int)');
    const onCreate = (fd: number, mask: number, proc: Pointer, data: Pointer): void => {
      this.#descriptors.set(
        fd,
        EVENTS.reduce((events, [tcl, poll]) => (mask & tcl ? events | poll : events), 0),
      );
      this.#unhooked(() => create(fd, mask, proc, data));
    };
    const onRemove = (fd: number): void => {
      this.#descriptors.delete(fd);
      this.#unhooked(() => remove(fd));
    };
    const onWait = (time: Pointer | null): number => {
      const [seconds, microseconds] = time
        ? Array.from(loadKoffi().decode(time, 'long', 2) as number[], Number)
        : [Infinity, 0];
      this.#timeout = seconds! * 1000 + microseconds! / 1000;
      return -1; // makes Tcl_DoOneEvent give up
    };
    this.#onFile = [
      toCallback(onCreate, 'void', ['int', 'int', 'void *', 'void *']),
      toCallback(onRemove, 'void', ['int']),
    ];
    this.#onWait = toCallback(onWait, 'int', ['void *']);
    this.#hook(null);
  }

  /** For good, before Tcl starts threads. They would call the hooks too, and no descriptor announces what they send. */
  stop(): void {
    this.#stopped = true;
    this.#hook(null, [null, null]);
  }

  /** Only for when no event is left: then a blocking Tcl_DoOneEvent goes straight to the wait, and runs nothing. */
  nextWait(): WakeConditions | undefined {
    if (this.#stopped) return undefined;
    this.#timeout = 0;
    this.#hook(this.#onWait);
    this.#doOneEvent(0);
    this.#hook(null);
    return { descriptors: this.#descriptors, timeout: this.#timeout };
  }

  #hook(onWait: Pointer | null, [onCreate, onRemove]: (Pointer | null)[] = this.#onFile): void {
    this.#setNotifier([null, onWait, onCreate!, onRemove!, null, null, null, null]);
  }

  #unhooked(callTclsOwn: () => void): void {
    this.#hook(null, [null, null]);
    callTclsOwn();
    this.#hook(null);
  }
}
