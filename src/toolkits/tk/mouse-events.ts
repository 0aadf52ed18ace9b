// Tk shows each event to its generic handlers before any binding, so no 'break' can hide a release from them.
import type * as Koffi from 'koffi';
import { Watchers } from '../../engine/watchers.js';
import { loadKoffi, type Pointer, toCallback } from '../native/ffi.js';

const KINDS = { 4: 'down', 5: 'up', 6: 'move', 7: 'enter' } as const;

/** The part of an XButtonEvent or an XMotionEvent that is used. Tk has them on every platform. 'enter' has only its kind and position. */
export interface MouseEvent {
  readonly kind: 'down' | 'up' | 'move' | 'enter';
  readonly window: number | bigint;
  readonly rootX: number;
  readonly rootY: number;
  readonly state: number;
  readonly button: number;
}

export class MouseEvents {
  readonly #listeners = new Watchers<MouseEvent>();
  readonly #install: () => void;
  readonly #remove: () => void;
  /** Turns an event's window into what `winfo pathname` takes. On Windows the two differ. */
  readonly idOf: (window: number | bigint) => string;

  constructor(tk: Koffi.LibraryHandle) {
    const koffi = loadKoffi();
    const id = 'uintptr_t';
    const handleOf = process.platform === 'win32' ? tk.func(`${id} Tk_GetHWND(${id})`) : undefined;
    this.idOf = (window) => `0x${(handleOf && window ? (handleOf(window) as number) : window).toString(16)}`;
    const layout = koffi.struct({
      type: 'int',
      serial: 'ulong',
      sent: 'int',
      display: 'void *',
      window: id,
      root: id,
      subwindow: id,
      time: 'ulong',
      x: 'int',
      y: 'int',
      rootX: 'int',
      rootY: 'int',
      state: 'uint',
      button: 'uint',
    });
    const onEvent = (_: Pointer, pointer: Pointer): number => {
      const kind = KINDS[koffi.decode(pointer, 'int') as keyof typeof KINDS] as
        | MouseEvent['kind']
        | undefined;
      if (!kind) return 0;
      const event = { ...(koffi.decode(pointer, layout) as MouseEvent), kind };
      return Number(this.#listeners.offer(event));
    };
    const handler = toCallback(onEvent, 'int', ['void *', 'void *']);
    const [create, remove] = ['Create', 'Delete'].map((verb) =>
      tk.func(`void Tk_${verb}GenericHandler(void *, void *)`),
    );
    this.#install = () => create!(handler, null);
    this.#remove = () => remove!(handler, null);
  }

  /** If `listener` returns true, Tk drops the event. It must not throw. */
  watch(listener: (event: MouseEvent) => boolean): () => void {
    if (this.#listeners.empty) this.#install();
    return this.#listeners.add(listener, this.#remove);
  }
}
