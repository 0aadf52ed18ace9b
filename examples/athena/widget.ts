// A small binding for the Athena widgets. It knows nothing of async-gui.
import { EventEmitter } from 'node:events';
import {
  call,
  classNamed,
  listOf,
  onCall,
  onTimer,
  type Pointer,
  read,
  register,
  type Resources,
  typeOfEvent,
} from './xt.js';

const [CLIENT_MESSAGE, ALL_INPUT, EDITABLE] = [33, 15, 2];
const KEYS = '<Key>BackSpace: delete-selection() delete-previous-character()\n<Key>Return: no-op()';

function connect(): { context: Pointer; display: Pointer | null } {
  call('void XtToolkitInitialize()');
  const context = call<Pointer>('void *XtCreateApplicationContext()');
  const open = 'void *XtOpenDisplay(void *, str, str, str, void *, uint, void *, void *)';
  return {
    context,
    display: call(open, context, null, 'athena', 'Athena', null, 0, new Int32Array(1), null),
  };
}

/** It lasts as long as the process, because Xt would go on using the cursors of a connection that has been closed. */
let connection: ReturnType<typeof connect> | undefined;

/** The program's windows on the display. It emits 'touched' when a call has given it work, and 'error' for a failed listener. */
export class App extends EventEmitter {
  readonly windows = new Set<Widget>();
  readonly context = (connection ??= connect()).context;
  readonly display = connection!.display;

  get descriptor(): number {
    return call('int XConnectionNumber(void *)', this.display);
  }

  /** Handles one event or timer, if there is one. */
  handleOne(): boolean {
    if (!call('ulong XtAppPending(void *)', this.context)) return false;
    call('void XtAppProcessEvent(void *, ulong)', this.context, ALL_INPUT);
    return true;
  }

  /** Starts a timer of Xt's own. Xt does not say when its next one is due, so a timer of Node's runs beside it. */
  after(ms: number, callback: () => void): void {
    const [key, stop] = this.register(() => (stop(), callback()));
    call('ulong XtAppAddTimeOut(void *, ulong, void *, intptr_t)', this.context, ms, onTimer, key);
    setTimeout(() => this.emit('touched'), ms + 2).unref();
  }

  /** No error may pass through C. */
  register(listener: (event: Pointer) => void): ReturnType<typeof register> {
    return register((event) => {
      try {
        listener(event);
      } catch (error) {
        this.emit('error', error);
      }
    });
  }

  close(): void {
    for (const window of this.windows) window.destroy();
    call('int XSync(void *, int)', this.display, 0);
  }
}

/** It emits 'clicked' and 'destroyed', and a window emits 'closeButton'. */
export class Widget extends EventEmitter {
  readonly app: App;
  readonly kind: 'topLevelShell' | 'box' | 'label' | 'command' | 'asciiText';
  readonly pointer: Pointer;
  readonly window: Widget;
  readonly children: Widget[] = [];
  isDestroyed = false;

  constructor(parent: App | Widget, kind: Widget['kind'], resources: Resources = {}) {
    super();
    const inside = parent instanceof Widget ? parent : undefined;
    this.app = inside?.app ?? (parent as App);
    this.kind = kind;
    this.window = inside?.window ?? this;
    const list = listOf({ ...resources, ...(kind === 'asciiText' && { editType: EDITABLE, width: 240 }) });
    this.pointer = inside
      ? call(
          'void *XtVaCreateManagedWidget(str, void *, void *, ...)',
          kind,
          classNamed(kind),
          inside.pointer,
          ...list,
        )
      : call(
          'void *XtVaAppCreateShell(str, str, void *, void *, ...)',
          'athena',
          'Athena',
          classNamed(kind),
          this.app.display,
          ...list,
        );
    inside?.children.push(this);
    if (kind === 'command') this.#connect('callback', () => this.emit('clicked'));
    if (kind === 'asciiText')
      call(
        'void XtOverrideTranslations(void *, void *)',
        this.pointer,
        call('void *XtParseTranslationTable(str)', KEYS),
      );
  }

  get text(): string {
    return read(this.pointer, this.#textResource, 'str');
  }

  set text(text: string) {
    call('void XtVaSetValues(void *, ...)', this.pointer, ...listOf({ [this.#textResource]: text }));
    this.app.emit('touched');
  }

  /** Puts a window on the screen, once its widgets have been made. */
  show(): this {
    const { app, pointer } = this;
    call('void XtRealizeWidget(void *)', pointer);
    const atom = BigUint64Array.of(
      BigInt(call('ulong XInternAtom(void *, str, int)', app.display, 'WM_DELETE_WINDOW', 0)),
    );
    call(
      'int XSetWMProtocols(void *, ulong, void *, int)',
      app.display,
      call('ulong XtWindow(void *)', pointer),
      atom,
      1,
    );
    const [key, stop] = app.register(
      (event) => typeOfEvent(event) === CLIENT_MESSAGE && (this.emit('closeButton') || this.destroy()),
    );
    call('void XtAddEventHandler(void *, ulong, int, void *, intptr_t)', pointer, 0, 1, onCall, key);
    this.once('destroyed', stop);
    app.windows.add(this);
    app.emit('touched');
    return this;
  }

  focus(): void {
    call('void XtSetKeyboardFocus(void *, void *)', this.window.pointer, this.pointer);
  }

  /** Destroys a window. Its widgets hear of that first, while they can still be read. */
  destroy(): void {
    if (!this.app.windows.delete(this)) return;
    const family: Widget[] = [this];
    for (const widget of family) family.push(...widget.children);
    this.app.emit('windowClosed', this);
    for (const widget of family.toReversed()) {
      widget.isDestroyed = true;
      widget.emit('destroyed');
    }
    call('void XtDestroyWidget(void *)', this.pointer);
    this.app.emit('touched');
  }

  get #textResource(): string {
    return this.kind === 'asciiText' ? 'string' : this.kind === 'topLevelShell' ? 'title' : 'label';
  }

  #connect(callback: string, listener: () => void): void {
    const [key, stop] = this.app.register(listener);
    call('void XtAddCallback(void *, str, void *, intptr_t)', this.pointer, callback, onCall, key);
    this.once('destroyed', stop);
  }
}

/** A window, and the column in it that holds its widgets. */
export function createWindow(app: App, title: string): { window: Widget; page: Widget } {
  const window = new Widget(app, 'topLevelShell', { title, input: 1, allowShellResize: 1 });
  return { window, page: new Widget(window, 'box') };
}
