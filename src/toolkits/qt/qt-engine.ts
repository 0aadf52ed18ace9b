import { Engine } from '../../engine/engine.js';
import type { EngineOptions } from '../../engine/options.js';
import type { Toolkit } from '../../engine/toolkit.js';
import { restoreDecimalPoint } from '../native/locale.js';
import { joinSystemLoop, systemLoopIsGlib } from '../native/system-loop.js';
import {
  type Extras,
  intercept,
  isQode,
  joinQtLoop,
  loadExtras,
  loadNodeGui,
  type QtApplication,
  type QtObject,
} from './nodegui.js';
import { QtToolkit } from './toolkit.js';

/**
 * An engine for Qt 6 through NodeGui, on stock Node. It finds `mainApp` by itself. It throws
 * `ToolkitUnavailableError` or `NoDisplayError` if it cannot start.
 */
export class QtEngine extends Engine<QtApplication> {
  /** The hooks for any QObject: its signals, its events and its properties. */
  declare readonly toolkit: Required<Toolkit<QtObject>>;
  readonly #app: QtApplication;
  readonly #extras: Extras | undefined;
  readonly #toolkit: QtToolkit;
  readonly #undos: (() => void)[];

  constructor(options: EngineOptions = {}) {
    super(options);
    const qt = loadNodeGui();
    const app = (this.mainApp = this.#app = qt.QApplication.instance());
    restoreDecimalPoint('qt');
    this.#extras = loadExtras();
    const onLastWindowClosed = (): void => void (app.quitOnLastWindowClosed() && this.quit());
    const toolkit =
      (this.toolkit =
      this.#toolkit =
        new QtToolkit(qt, this.#extras, (error) => this.report(error), onLastWindowClosed));

    // Qt's own timers are the last resort: on macOS they stand still in a menu that opens under processEvents().
    const loop = isQode()
      ? undefined
      : systemLoopIsGlib && !this.#extras?.usesGlib()
        ? joinQtLoop(qt)
        : joinSystemLoop(
            options,
            () => this.wake(),
            () => toolkit.hasUnseenChanges() && this.wake(),
          );
    this.polled = loop?.polled ?? true;
    // Outside exec(), the application's own quit() does nothing.
    this.#undos = [intercept(qt.QApplication.prototype, ['quit'], () => this.quit()), () => loop?.leave()];
  }

  /** Handles the Qt events that are waiting. Qode does that itself. */
  override updateGui(): void {
    if (!isQode()) {
      this.#app.processEvents();
      this.#extras?.carryOutDeferredDeletes();
    }
    this.#toolkit.lookForChanges();
    this.#toolkit.windows.endPass();
  }

  /** Takes the windows off the screen. */
  protected override closeGui(): void {
    for (const undo of this.#undos) undo();
    this.#toolkit.dispose();
    this.updateGui();
  }
}
