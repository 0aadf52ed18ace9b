import type { Environment } from '../../core/runtime/environment.js';
import type { PointerReport } from '../../engine/geometry.js';
import { Listeners } from '../../engine/listeners.js';
import type { Toolkit } from '../../engine/toolkit.js';
import { Watchers } from '../../engine/watchers.js';
import { ScriptedDialogs } from './dialogs.js';
import { HeadlessLayout } from './layout.js';
import { HeadlessWidget } from './widget.js';

export class HeadlessToolkit extends HeadlessLayout implements Required<Toolkit<HeadlessWidget>> {
  readonly dialogs: ScriptedDialogs = new ScriptedDialogs();
  readonly showDialog: ScriptedDialogs['show'] = this.dialogs.show;
  readonly showFolderDialog: ScriptedDialogs['show'] = this.dialogs.show;
  readonly showOpenFilesDialog: ScriptedDialogs['show'] = this.dialogs.show;
  readonly showPromptDialog: ScriptedDialogs['show'] = this.dialogs.show;
  readonly showChoiceDialog: ScriptedDialogs['show'] = this.dialogs.show;
  readonly showProgressDialog: ScriptedDialogs['showProgress'] = this.dialogs.showProgress;

  readonly #environment: Environment;
  readonly #watchers = new Watchers<PointerReport<HeadlessWidget>>();
  readonly #closeListeners = new Listeners<() => boolean>();
  readonly #ownFonts = new WeakMap<HeadlessWidget, unknown>();

  constructor(environment: Environment) {
    super();
    this.#environment = environment;
  }

  isWidget(value: unknown): value is HeadlessWidget {
    return value instanceof HeadlessWidget && HeadlessWidget.environmentOf(value) === this.#environment;
  }

  listen(widget: HeadlessWidget, name: string, listener: (...args: unknown[]) => boolean): () => void {
    return widget.on(name, listener);
  }

  getProperty(widget: HeadlessWidget, name: string): unknown {
    return HeadlessWidget.read(widget, name);
  }

  setProperty(widget: HeadlessWidget, name: string, value: unknown): void {
    HeadlessWidget.write(widget, name, value);
  }

  watchProperty(widget: HeadlessWidget, name: string, listener: (value: unknown) => void): () => void {
    return HeadlessWidget.watch(widget, name, listener);
  }

  onDestroy(widget: HeadlessWidget, listener: () => void): () => void {
    return HeadlessWidget.watchEnd(widget, listener);
  }

  suppress(
    widget: HeadlessWidget,
    name: string,
    applies: (value: unknown) => boolean = () => true,
  ): () => void {
    return HeadlessWidget.suppress(widget, name, applies);
  }

  loadFont(family: string, file: string | undefined): string | undefined {
    return file ?? family;
  }

  setFont(widget: HeadlessWidget, family: string | undefined): void {
    if (!HeadlessWidget.has(widget, 'font')) return;
    if (!this.#ownFonts.has(widget)) this.#ownFonts.set(widget, HeadlessWidget.read(widget, 'font'));
    HeadlessWidget.write(widget, 'font', family ?? this.#ownFonts.get(widget));
  }

  watchPointers(listener: (report: PointerReport<HeadlessWidget>) => boolean): () => void {
    return this.#watchers.add(listener);
  }

  /** A stand-in keeps no press: it is clicked only by a release that no watcher has taken. */
  capturePointer(): void {}

  reportPointer(report: PointerReport<HeadlessWidget>): boolean {
    return this.#watchers.offer(report);
  }

  onCloseRequest(window: HeadlessWidget, listener: () => boolean): () => void {
    return this.#closeListeners.add(window, 'close', listener);
  }

  requestClose(window: HeadlessWidget): void {
    for (const keepsOpen of this.#closeListeners.of(window, 'close')) if (keepsOpen()) return;
    window.destroy();
  }
}
