import { Destructions } from '../../engine/listeners.js';
import type { Tcl } from './tcl.js';
import type { Widget } from './widget.js';

/** The living widgets of one interpreter, by path. It notices when Tk destroys one, whoever asked. */
export class WidgetTree {
  readonly tcl: Tcl;
  readonly report: (error: unknown) => void;
  readonly destructions: Destructions<Widget>;
  readonly #widgets = new Map<string, Widget>();
  readonly #onDeleted: string;
  #lastNumber = 0;

  constructor(tcl: Tcl, report: (error: unknown) => void, onDestroyed: (widget: Widget) => void) {
    this.tcl = tcl;
    this.report = report;
    this.destructions = new Destructions(report);
    this.#onDeleted = tcl.callback((path) => {
      const widget = this.#widgets.get(path!)!;
      widget.markDestroyed();
      // Its <Destroy> bindings may be yet to run.
      queueMicrotask(() => {
        this.#widgets.delete(path!);
        widget.freeCallbacks();
      });
      this.destructions.announce(widget);
      onDestroyed(widget);
    }).name;
    // Watchers hear of it beforehand where they can, so that finally blocks still have their widgets.
    tcl.trace('execution', 'destroy', 'enter', (command) => {
      const paths = tcl.splitList(command!).slice(1);
      this.destructions.announceIf(({ name }) => paths.some((path) => isInside(name, path)));
    });
  }

  freshPath(parent: Widget): string {
    return `${parent.name === '.' ? '' : parent.name}.w${++this.#lastNumber}`;
  }

  add(widget: Widget): void {
    this.#widgets.set(widget.name, widget);
    // Tk deletes a widget's command with it. A <Destroy> binding would do too, but a program can replace that.
    this.tcl.call('trace', 'add', 'command', widget, 'delete', [this.#onDeleted, widget]);
    // Left to itself, the close button would not go through the destroy command.
    if (widget.kind === 'toplevel') widget.wm('protocol', 'WM_DELETE_WINDOW', ['destroy', widget]);
  }

  find(path: string): Widget | undefined {
    return this.#widgets.get(path);
  }

  some(test: (widget: Widget) => boolean): boolean {
    return [...this.#widgets.values()].some(test);
  }
}

export function isInside(path: string, outer: string): boolean {
  return outer === '.' || `${path}.`.startsWith(`${outer}.`);
}
