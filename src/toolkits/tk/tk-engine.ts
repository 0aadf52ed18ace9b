import { printError } from '../../core/runtime/environment.js';
import { Engine } from '../../engine/engine.js';
import { ENVIRONMENT } from '../../engine/hidden.js';
import type { EngineOptions } from '../../engine/options.js';
import { packed } from '../../engine/packed.js';
import type { Toolkit } from '../../engine/toolkit.js';
import { guard } from '../../util/guard.js';
import { handleEvents } from '../native/pass.js';
import { canSleep, Sleeper } from '../native/sleeper.js';
import { Tcl } from './tcl.js';
import { TkToolkit } from './toolkit.js';
import { WidgetTree } from './widget-tree.js';
import { Widget } from './widget.js';

function setDefaultIcon(tcl: Tcl, file: string): void {
  if (file.endsWith('.ico')) tcl.call('wm', 'iconbitmap', '.', '-default', file);
  else tcl.call('wm', 'iconphoto', '.', '-default', tcl.call('image', 'create', 'photo', { file }));
}

/**
 * An engine with a Tk window. It throws `ToolkitUnavailableError` if it finds no Tk 8.6 or 9, and
 * `NoDisplayError` if there is no display.
 */
export class TkEngine extends Engine<Widget<'toplevel'>> {
  /** The interpreter, for all that `Widget` does not cover. */
  readonly tcl: Tcl;
  /** The main window. Closing it closes the engine. */
  readonly root: Widget<'toplevel'>;
  /** The hooks for this engine's widgets. */
  declare readonly toolkit: Required<Toolkit<Widget>>;
  readonly #tree: WidgetTree;
  readonly #sleeper: Sleeper | undefined;

  constructor(options: EngineOptions = {}) {
    super(options);
    const { report } = this[ENVIRONMENT];
    const tcl = (this.tcl = new Tcl({ report, touched: () => this.wake() }));
    this.#tree = new WidgetTree(
      tcl,
      report,
      (widget) => void (widget.kind === 'toplevel' && this.#quitIfNoWindowIsLeft()),
    );
    this.toolkit = new TkToolkit(this.#tree);
    this.mainApp = this.root = new Widget(this.#tree, 'toplevel', '.');
    this.#tree.add(this.root);
    this.#sleeper = canSleep && !options.alwaysPoll ? new Sleeper(() => this.wake()) : undefined;
    this.polled = !this.#sleeper;

    const icon = packed()?.icon;
    if (icon) guard(() => setDefaultIcon(tcl, icon), printError);

    const quit = (): void => this.quit();
    this.toolkit.onDestroy(this.root, quit);
    // The close button leaves the window until deferred clean-up is over too.
    this.root.wm('protocol', 'WM_DELETE_WINDOW', quit);
    // Tcl's own exit would end the process behind Node's back.
    tcl.createCommand(quit, 'exit');
  }

  /** Handles the Tk events that are waiting. */
  override updateGui(): void {
    if (handleEvents(() => this.tcl.doOneEvent())) return this.wake();
    if (!this.#sleeper) return;
    const wait = this.tcl.nextWait();
    this.#sleeper.waitFor(wait ?? { descriptors: new Map(), timeout: Infinity });
    if (!wait) this.polled = true;
  }

  /** Destroys the windows and the interpreter. */
  protected override closeGui(): void {
    this.#sleeper?.close();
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
