import { Engine } from '../../engine/engine.js';
import type { EngineOptions } from '../../engine/options.js';
import { Tcl } from './tcl.js';
import { Widget } from './widget.js';
import { WidgetTree } from './widget-tree.js';

/** One pass hands back to Node after this long, so that a flood of events cannot starve it. */
const PASS_MS = 8;

/**
 * An engine with a Tk window. It throws `ToolkitUnavailableError` if Tk 8.6 is not installed, and
 * `NoDisplayError` if there is no display.
 */
export class TkEngine extends Engine<Widget<'toplevel'>> {
  /** The interpreter, for all that `Widget` does not cover. */
  readonly tcl: Tcl;
  /** The main window. Closing it closes the engine. */
  readonly root: Widget<'toplevel'>;
  readonly #tree: WidgetTree;

  constructor(options: EngineOptions = {}) {
    super(options);
    const tcl = (this.tcl = new Tcl({ report: (error) => this.report(error), touched: () => this.wake() }));
    this.#tree = new WidgetTree(tcl, (widget) => {
      if (widget === this.root) this.quit();
      else if (widget.kind === 'toplevel') void this.#quitIfNoWindowIsLeft();
    });
    this.mainApp = this.root = new Widget(this.#tree, 'toplevel', '.');
    this.#tree.add(this.root);

    // Jobs are cancelled before the window goes, so that their finally blocks still have their widgets.
    const quit = (): void => this.quit();
    this.root.wm('protocol', 'WM_DELETE_WINDOW', quit);
    const beforeDestroy = tcl.callback((command) => tcl.splitList(command!).includes('.') && quit());
    tcl.call('trace', 'add', 'execution', 'destroy', 'enter', beforeDestroy);
    // Tcl's own exit would end the process behind Node's back.
    tcl.createCommand(quit, 'exit');
  }

  /** Handles the Tk events that are waiting. */
  override updateGui(): void {
    const until = performance.now() + PASS_MS;
    while (this.tcl.doOneEvent()) {
      if (performance.now() > until) return this.wake();
    }
  }

  /** Destroys the windows and the interpreter. */
  protected override closeGui(): void {
    this.root.destroy();
    this.tcl.close();
  }

  /** A program that hides its main window is over when its last other one closes and no job could open another. */
  async #quitIfNoWindowIsLeft(): Promise<void> {
    await this.idle();
    if (this.closed || this.root.wm('state') !== 'withdrawn') return;
    if (
      !this.#tree.some(
        (widget) => widget.kind === 'toplevel' && widget.exists && widget.wm('state') !== 'withdrawn',
      )
    )
      this.quit();
  }
}
