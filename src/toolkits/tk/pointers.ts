import { buttonsInMask, type PointerReport } from '../../engine/geometry.js';
import { guard } from '../../util/guard.js';
import { grab } from './grab.js';
import type { TkLayout } from './layout.js';
import { loadLibrary } from './library.js';
import type { MouseEvent } from './mouse-events.js';
import type { Tcl } from './tcl.js';
import { isInside } from './widget-tree.js';
import type { Widget } from './widget.js';

/** The mouse in one interpreter's windows. */
export class TkPointers {
  readonly #tcl: Tcl;
  readonly #layout: TkLayout;
  readonly #report: (error: unknown) => void;
  /** The paths of the widget where the buttons last went down, and of its window. */
  #pressed: { readonly path: string; readonly window: string } | undefined;
  #isDown = false;
  #endGrab: (() => void) | undefined;
  /** Whether the listener took the last event. */
  #taken = false;
  /** A move to where the last event was, with the buttons that were down after it. */
  #last: MouseEvent | undefined;
  readonly #isX11: boolean;
  /** On macOS, Tk 8.6 calls the secondary button 2, and the middle one 3. */
  readonly #swapsButtons: boolean;

  constructor(tcl: Tcl, layout: TkLayout, report: (error: unknown) => void) {
    this.#tcl = tcl;
    this.#layout = layout;
    this.#report = report;
    const system = tcl.call('tk', 'windowingsystem');
    this.#isX11 = system === 'x11';
    this.#swapsButtons = loadLibrary().isVersion8 && system === 'aqua';
  }

  watch(listener: (report: PointerReport<Widget>) => boolean): () => void {
    const tell = (report: PointerReport<Widget>): boolean => (this.#taken = listener(report));
    return loadLibrary().mouseEvents.watch(
      (event) => guard(() => !this.#tcl.closed && this.#onEvent(event, tell), this.#report) ?? false,
    );
  }

  capture(): void {
    if (!this.#pressed || this.#endGrab) return;
    const tcl = this.#tcl;
    const { path, window } = this.#pressed;
    // To a button, a pointer that has left is no click. The rest is what the release would have undone.
    tcl.attempt('event', 'generate', path, '<Leave>', '-state', 0x100);
    tcl.attempt('set', '::tk::Priv(buttonWindow)', '');
    for (const command of ['::tk::CancelRepeat', '::ttk::CancelRepeat']) tcl.attempt(command);
    if (!this.#isDown) return; // this is its release
    // X ends its own grab when the pressed widget is unmapped, and a release outside the window would be lost.
    const release = grab(tcl, window);
    this.#endGrab = () => {
      this.#endGrab = undefined;
      release();
    };
  }

  #onEvent(event: MouseEvent, listener: (report: PointerReport<Widget>) => boolean): boolean {
    const { kind, window, rootX, rootY, state, button: tkButton } = event;
    if (kind === 'enter') {
      // Outside X11, Tk sends this in place of the move that crosses into a widget.
      const last = this.#isX11 ? undefined : this.#last;
      if (last && (last.rootX !== rootX || last.rootY !== rootY))
        this.#onEvent({ ...last, rootX, rootY }, listener);
      // A themed button that is entered with the mouse down takes itself for pressed.
      return this.#endGrab !== undefined || (this.#isDown && this.#taken);
    }
    if (kind !== 'move' && tkButton > 3) return false; // the wheel
    this.#last = { ...event, kind: 'move', state: kind === 'move' ? state : state ^ (0x80 << tkButton) };
    const numberOf = (held: number): number => (this.#swapsButtons && held > 1 ? 5 - held : held);
    const [button, buttons] = [numberOf(tkButton), buttonsInMask(state).map(numberOf)];
    if (kind === 'down' && buttons.length === 0) this.#begin(window);
    const pressed = this.#pressed;
    if (!pressed || !this.#isDown) return false;
    const isLast = kind !== 'down' && buttons.every((held) => kind === 'up' && held === button);
    if (isLast) this.#isDown = false;
    // Before the listener, which may open a dialog with a grab of its own.
    if (isLast) this.#endGrab?.();
    if (!this.#exists(pressed.window)) return listener({ kind: 'cancel', id: 0, x: 0, y: 0 });
    const [left, top] = ['rootx', 'rooty'].map((edge) =>
      Number(this.#tcl.call('winfo', edge, pressed.window)),
    );
    const position = { id: 0, x: rootX - left!, y: rootY - top! };
    if (kind === 'move') return listener({ ...position, kind, buttons });
    const target =
      kind === 'down' && this.#exists(pressed.path) ? this.#layout.nearest(pressed.path) : undefined;
    return listener({ ...position, kind, button, target });
  }

  #begin(windowId: number | bigint): void {
    const tcl = this.#tcl;
    this.#endGrab?.();
    this.#pressed = undefined;
    [this.#isDown, this.#taken] = [true, false];
    const id = loadLibrary().mouseEvents.idOf(windowId);
    if (!tcl.attempt('winfo', 'pathname', id)) return; // another interpreter's
    const path = tcl.call('winfo', 'pathname', id);
    const [modal = '.'] = tcl.splitList(tcl.call('grab', 'current'));
    if (path && isInside(path, modal)) this.#pressed = { path, window: tcl.call('winfo', 'toplevel', path) };
  }

  #exists(path: string): boolean {
    return this.#tcl.attempt('winfo', 'class', path);
  }
}
