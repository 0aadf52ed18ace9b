import { Engine } from '../../engine/engine.js';
import { type EngineOptions, readEngineOptions } from '../../engine/options.js';
import type { Toolkit } from '../../engine/toolkit.js';
import { checkOneOf } from '../../util/check.js';
import { InvalidArgumentError, show } from '../../util/errors.js';
import { shareChildSignal } from '../native/child-signal.js';
import { restoreDecimalPoint } from '../native/locale.js';
import { warnOfSecondGlib } from '../native/second-glib.js';
import { handleEvents } from '../native/pass.js';
import { type JoinedLoop, joinSystemLoop } from '../native/system-loop.js';
import { type Gi, type GtkApplication, type GtkObject, loadGtk } from './gi.js';
import { GtkToolkit } from './toolkit.js';

/** The options of `GtkEngine`. */
export interface GtkEngineOptions extends EngineOptions {
  /** Which GTK to use. Default: the one that the program has loaded, or else the newest. */
  version?: 3 | 4;
}

/** While GLib's loop has Node's inside it, it always has something to do, so a pass counts events and not time. */
const SHARED_PASS = 16;

/**
 * An engine for GTK 3 or GTK 4 through node-gtk. It starts GTK, so make it before any widget. It throws
 * `ToolkitUnavailableError` or `NoDisplayError` if it cannot.
 */
export class GtkEngine extends Engine<GtkApplication> {
  /** The hooks for any GObject: its signals and its properties. */
  declare readonly toolkit: Required<Toolkit<GtkObject>>;
  /** The major version of GTK that is in use. */
  readonly version: 3 | 4;
  readonly #gi: Gi;
  readonly #toolkit: GtkToolkit;
  readonly #context: { iteration(block: boolean): boolean };
  readonly #loop: JoinedLoop;
  readonly #stopSharing: (() => void) | undefined;
  #startedApp: GtkApplication | undefined;
  /** Set once the program has run a GLib loop of its own. node-gtk leaves Node's loop attached to GLib's from then on. */
  #sharesLoop = false;

  constructor(options: GtkEngineOptions = {}) {
    const { version, ...common } = readEngineOptions(new.target.name, options, { version: checkOneOf(3, 4) });
    super(common);
    this.#gi = loadGtk(version);
    restoreDecimalPoint('gtk');
    warnOfSecondGlib();
    this.version = this.#gi.version;
    this.#context = this.#gi.GLib.MainContext.default();
    this.toolkit = this.#toolkit = new GtkToolkit(
      this.#gi,
      (error) => this.report(error),
      () => this.quit(),
    );
    this.#loop = joinSystemLoop(
      options,
      () => this.wake(),
      () => this.#isInsideGlib(),
    );
    this.polled = this.#loop.polled;
    this.#stopSharing = shareChildSignal();
  }

  /** As on any engine. If `mainApp` is a `Gtk.Application`, this registers and activates it, in place of its `run`. */
  override run(): Promise<void> {
    const app = this.mainApp;
    if (app && !this.closed && typeof app.getIsRegistered !== 'function') {
      const error = new InvalidArgumentError(
        `mainApp must be a Gtk.Application, but it is ${show(app)}. A program that only has windows can leave it unset.`,
      );
      return this.close().then(() => Promise.reject(error));
    }
    const running = super.run();
    if (!app || this.closed || app.getIsRegistered()) return running;
    // Its own quit() only sets a flag that its own run() looks at.
    app.quit = () => this.quit();
    app.register(null);
    if (app.getIsRemote()) this.quit();
    else this.#startedApp = app;
    app.activate();
    return running;
  }

  /** Handles the GLib events that are waiting, unless the program runs GLib's loop itself. */
  override updateGui(): void {
    this.#toolkit.windows.survey();
    if (this.#isInsideGlib()) return;
    const handleOne = (): boolean => this.#context.iteration(false);
    if (this.#sharesLoop) for (let i = 0; i < SHARED_PASS && handleOne();) i++;
    else if (handleEvents(handleOne)) this.wake();
  }

  /** Destroys the windows, and shuts the application down. */
  protected override closeGui(): void {
    this.#loop.leave();
    this.#stopSharing?.();
    this.#toolkit.windows.survey();
    for (const window of this.#toolkit.windows.all) if (!window.getWindowType?.()) window.destroy();
    this.#startedApp?.emit('shutdown');
    if (!this.#sharesLoop) this.updateGui(); // takes them off the screen
  }

  #isInsideGlib(): boolean {
    if (this.#gi.GLib.mainDepth() === 0) return false;
    this.#sharesLoop = this.polled = true;
    this.#loop.leave();
    return true;
  }
}
