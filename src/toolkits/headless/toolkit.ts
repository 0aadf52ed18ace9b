import type { Environment } from '../../core/environment.js';
import { InvalidArgumentError, show } from '../../core/errors.js';
import type { PointerReport } from '../../engine/geometry.js';
import type { DialogAnswer, DialogRequest, Toolkit } from '../../engine/toolkit.js';
import { Watchers } from '../../engine/watchers.js';
import { HeadlessLayout } from './layout.js';
import { HeadlessWidget } from './widget.js';

export class HeadlessToolkit extends HeadlessLayout implements Required<Toolkit<HeadlessWidget>> {
  readonly shown: DialogRequest[] = [];
  readonly #script: DialogAnswer[] = [];
  #open: { readonly request: DialogRequest; readonly answer: (answer: DialogAnswer) => void } | undefined;

  readonly #environment: Environment;
  readonly #watchers = new Watchers<PointerReport<HeadlessWidget>>();
  readonly #ownFonts = new WeakMap<HeadlessWidget, unknown>();

  constructor(environment: Environment) {
    super();
    this.#environment = environment;
  }

  get openDialog(): DialogRequest | undefined {
    return this.#open?.request;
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

  showDialog(request: DialogRequest, answer: (answer: DialogAnswer) => void): () => void {
    this.shown.push(request);
    if (this.#script.length > 0) {
      answer(checked(request, this.#script.shift()));
      return () => {};
    }
    this.#open = { request, answer };
    return () => (this.#open = undefined);
  }

  answer(answer: DialogAnswer): void {
    if (this.#open) this.#open.answer(checked(this.#open.request, answer));
    else this.#script.push(answer);
  }
}

/** An answer of the wrong kind means that the script and the handler are out of step. */
function checked({ kind, title }: DialogRequest, answer: DialogAnswer): DialogAnswer {
  const type = kind === 'open' || kind === 'save' ? 'string' : 'boolean';
  if (answer === undefined || typeof answer === type) return answer;
  throw new InvalidArgumentError(
    `The ${kind} dialog "${title}" takes a ${type} or no answer, but got ${show(answer)}.`,
  );
}
