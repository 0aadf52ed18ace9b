import type { Environment } from '../../core/runtime/environment.js';
import { Destructions, Listeners } from '../../engine/listeners.js';
import { checkFunction, checkString } from '../../util/check.js';
import { InvalidArgumentError, InvalidStateError } from '../../util/errors.js';
import { guard } from '../../util/guard.js';

/** A stand-in for a widget in tests: properties, events, children and an end. `engine.createWidget` makes one. */
export class HeadlessWidget {
  readonly #destructions: Destructions<HeadlessWidget>;
  readonly #environment: Environment;
  readonly #values: Map<string, unknown>;
  readonly #events = new Listeners<(...args: unknown[]) => unknown>();
  readonly #changes = new Listeners<(value: unknown) => void>();
  readonly #suppressors = new Listeners<(value: unknown) => boolean>();
  #children: HeadlessWidget[] = [];
  #parent: HeadlessWidget | undefined;
  #state: 'alive' | 'going' | 'gone' = 'alive';

  /** @internal */
  constructor(properties: object, parent: HeadlessWidget | undefined, environment: Environment) {
    this.#environment = environment;
    this.#destructions = new Destructions(environment.report);
    this.#values = new Map(Object.entries(properties));
    for (const name of this.#values.keys()) {
      if (name in this)
        throw new InvalidArgumentError(
          `A widget cannot have a property "${name}": it has a member of that name. Choose another name.`,
        );
      Object.defineProperty(this, name, {
        enumerable: true,
        get: () => HeadlessWidget.read(this, name),
        set: (value) => {
          HeadlessWidget.write(this, name, value);
        },
      });
    }
    HeadlessWidget.moveInto(this, parent);
  }

  /** The widget that it is in. */
  get parent(): HeadlessWidget | undefined {
    return this.#parent;
  }

  /** The widgets that are in it, in order. */
  get children(): readonly HeadlessWidget[] {
    return [...this.#children];
  }

  /** False once it has been destroyed. */
  get exists(): boolean {
    return this.#state !== 'gone';
  }

  /** Adds a handler, and gives the function that removes it. A handler that returns true stops the event. */
  on<Args extends unknown[]>(name: string, handler: (...args: Args) => unknown): () => void {
    checkString(name, 'The name of an event');
    checkFunction(handler, 'The handler of on()');
    return this.#events.add(this.#checkExists(), name, handler as (...args: unknown[]) => unknown);
  }

  /** Fires an event, as the user would. What a handler throws goes to `onError`. */
  emit(name: string, ...args: unknown[]): void {
    if ([...this.#suppressors.of(this.#checkExists(), name)].some((applies) => applies(args[0]))) return;
    for (const handler of this.#events.of(this, name))
      if (guard(() => handler(...args), this.#environment.report) === true) return;
  }

  /** Destroys it and its children. The jobs that they own are cancelled first. */
  destroy(): void {
    const family = this.#condemn();
    for (const widget of family) widget.#destructions.announce(widget);
    for (const widget of family) widget.#state = 'gone';
    HeadlessWidget.moveInto(this, undefined);
  }

  // What the engine needs is static, since each member takes a name from the properties that a test can give.

  /** @internal Its engine's. */
  static environmentOf(widget: HeadlessWidget): Environment {
    return widget.#environment;
  }

  /** @internal One that is about to go with its parent counts as gone, so that nothing is moved into it. */
  static watchEnd(widget: HeadlessWidget, listener: () => void): () => void {
    if (widget.#state === 'going') widget.#destructions.announce(widget);
    return widget.#destructions.watch(widget, listener);
  }

  /** @internal */
  static moveInto(widget: HeadlessWidget, parent: HeadlessWidget | undefined, before?: HeadlessWidget): void {
    if (parent) parent.#checkExists();
    if (widget.#parent) widget.#parent.#children.splice(widget.#parent.#children.indexOf(widget), 1);
    widget.#parent = parent;
    if (parent) parent.#children.splice(before ? parent.#children.indexOf(before) : Infinity, 0, widget);
  }

  /** @internal */
  static suppress(widget: HeadlessWidget, name: string, applies: (value: unknown) => boolean): () => void {
    return widget.#suppressors.add(widget, name, applies);
  }

  /** @internal A property that it need not have. */
  static peek(widget: HeadlessWidget, name: string): unknown {
    return widget.#values.get(name);
  }

  /** @internal */
  static has(widget: HeadlessWidget, name: string): boolean {
    return widget.#values.has(name);
  }

  /** @internal It can be read after its end, so that a test can see what it last showed. */
  static read(widget: HeadlessWidget, name: string): unknown {
    if (widget.#values.has(name)) return widget.#values.get(name);
    throw new InvalidArgumentError(`This widget has no property "${name}". Give it to createWidget().`);
  }

  /** @internal */
  static write(widget: HeadlessWidget, name: string, value: unknown): void {
    if (Object.is(HeadlessWidget.read(widget.#checkExists(), name), value)) return;
    widget.#values.set(name, value);
    // If a listener changes it again, the later ones hear of that value alone.
    for (const listener of widget.#changes.of(widget, name))
      if (Object.is(widget.#values.get(name), value))
        guard(() => listener(value), widget.#environment.report);
  }

  /** @internal */
  static watch(widget: HeadlessWidget, name: string, listener: (value: unknown) => void): () => void {
    HeadlessWidget.read(widget, name);
    return widget.#changes.add(widget, name, listener);
  }

  #condemn(): HeadlessWidget[] {
    if (this.#state !== 'alive') return [];
    this.#state = 'going';
    return [...this.#children.flatMap((child) => child.#condemn()), this];
  }

  #checkExists(): this {
    if (this.exists) return this;
    throw new InvalidStateError(
      'The widget has been destroyed. Check widget.exists, or make it the owner of the job.',
    );
  }
}
