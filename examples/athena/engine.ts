// An adapter for the Athena widgets. It has only some of the hooks, and no dialogs for files.
import {
  type DialogKind,
  type DialogRequest,
  type DialogText,
  Engine,
  type EngineOptions,
  type Handle,
  NoDisplayError,
  NotSupportedError,
  type Toolkit,
  type ViewNode,
  watchDescriptor,
} from 'async-gui';
import { App, createWindow, Widget } from './widget.js';
import { call, read } from './xt.js';

const ROLES = {
  topLevelShell: 'window',
  box: 'generic',
  label: 'text',
  command: 'button',
  asciiText: 'textbox',
} as const;
const PASS_MS = 8;

function on(widget: Widget, name: string, listener: () => unknown): () => void {
  widget.on(name, listener);
  return () => widget.off(name, listener);
}

function withText(widget: Widget, name: string): Widget {
  if (name !== 'text') throw new TypeError(`A widget has no property "${name}".`);
  return widget;
}

/** Each of Xt's widgets has an X11 window of its own, so its bounds need only its size. */
function describe(widget: Widget): ViewNode<Widget> {
  const { kind, pointer } = widget;
  const [width, height] = ['width', 'height'].map((name) => read<number>(pointer, name, 'uint16'));
  const node = {
    role: ROLES[kind],
    widget,
    nativeWindow: call('ulong XtWindow(void *)', pointer),
    bounds: { x: 0, y: 0, width: width!, height: height! },
    children: widget.children.map(describe),
  };
  if (kind !== 'asciiText') return kind === 'box' ? node : { ...node, text: widget.text };
  return {
    ...node,
    value: widget.text,
    password: read(pointer, 'echo', 'uint8') === 0,
    focus: () => widget.focus(),
    selectAll: () =>
      call('void XawTextSetSelection(void *, long, long)', pointer, 0, Buffer.byteLength(widget.text)),
  };
}

export class AthenaEngine extends Engine<App> {
  override mainApp = new App();
  override readonly toolkit: Toolkit<Widget> = {
    isWidget: (value) => value instanceof Widget,
    listen: on,
    getProperty: (widget, name) => withText(widget, name).text,
    setProperty: (widget, name, value) => void (withText(widget, name).text = String(value)),
    onDestroy(widget, listener) {
      if (widget.isDestroyed) listener();
      return on(widget, 'destroyed', listener);
    },
    showDialog: (request, answer) => {
      if (request.kind === 'message') return this.#ask(request, ['OK'], () => answer(true));
      if (request.kind === 'confirm')
        return this.#ask(request, ['Yes', 'No'], (button) => answer(button === 'Yes'));
      throw new NotSupportedError('The Athena widgets have no file dialog.');
    },
    showPromptDialog: (request, answer) =>
      this.#ask(request, ['OK', 'Cancel'], (button, text) => answer(button === 'OK' ? text : undefined)),
    describeWindows: () =>
      [...this.mainApp.windows].map((window) =>
        window === this.#dialog ? { ...describe(window), role: 'dialog', modal: true } : describe(window),
      ),
  };
  readonly #watch: Handle;
  #dialog: Widget | undefined;

  constructor(options?: EngineOptions) {
    super(options);
    const app = this.mainApp;
    if (!app.display) throw new NoDisplayError('The Athena widgets have no display. Set DISPLAY.');
    // The engine sleeps until the X server sends something, or the program calls a widget.
    this.polled = false;
    this.#watch = watchDescriptor(app.descriptor, () => this.wake());
    app.on('touched', () => this.wake()).on('error', (error) => this.report(error));
    app.on('windowClosed', (window) => {
      if (window !== this.#dialog && [...app.windows].every((other) => other === this.#dialog)) this.quit();
    });
  }

  override updateGui(): void {
    const end = performance.now() + PASS_MS;
    while (this.mainApp.handleOne()) if (performance.now() > end) return this.wake();
  }

  protected override closeGui(): void {
    this.#watch.dispose();
    this.mainApp.close();
  }

  #ask(
    request: DialogRequest<DialogKind>,
    buttons: DialogText[],
    done: (button?: DialogText, text?: string) => void,
  ): () => void {
    const { window, page } = createWindow(this.mainApp, request.title);
    new Widget(page, 'label', { label: request.text ?? '', borderWidth: 0 });
    const field =
      request.kind === 'prompt'
        ? new Widget(page, 'asciiText', { string: request.initial ?? '', echo: request.password ? 0 : 1 })
        : undefined;
    for (const button of buttons)
      new Widget(page, 'command', { label: request.labels?.[button] ?? button }).on('clicked', () =>
        done(button, field?.text),
      );
    this.#dialog = window.on('closeButton', () => done()).show();
    field?.focus();
    // The grab makes it modal.
    call('void XtAddGrab(void *, int, int)', window.pointer, 1, 0);
    return () => window.destroy();
  }
}
