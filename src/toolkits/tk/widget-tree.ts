import type { Tcl } from './tcl.js';
import type { Widget } from './widget.js';

/** The living widgets of one interpreter, by path. It notices when Tk destroys one, whoever asked. */
export class WidgetTree {
  readonly tcl: Tcl;
  readonly #widgets = new Map<string, Widget>();
  readonly #onDeleted: string;
  #lastNumber = 0;

  constructor(tcl: Tcl, onDestroyed: (widget: Widget) => void) {
    this.tcl = tcl;
    this.#onDeleted = tcl.callback((path) => {
      const widget = this.#widgets.get(path!)!;
      widget.markDestroyed();
      // Its <Destroy> bindings may be yet to run.
      queueMicrotask(() => {
        this.#widgets.delete(path!);
        widget.freeCallbacks();
      });
      onDestroyed(widget);
    }).name;
  }

  freshPath(parent: Widget): string {
    return `${parent.name === '.' ? '' : parent.name}.w${++this.#lastNumber}`;
  }

  add(widget: Widget): void {
    this.#widgets.set(widget.name, widget);
    // Tk deletes a widget's command with it. A <Destroy> binding would do too, but a program can replace that.
    this.tcl.call('trace', 'add', 'command', widget, 'delete', [this.#onDeleted, widget]);
  }

  find(path: string): Widget | undefined {
    return this.#widgets.get(path);
  }

  some(test: (widget: Widget) => boolean): boolean {
    return [...this.#widgets.values()].some(test);
  }
}
