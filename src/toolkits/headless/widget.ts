import { checkFunction, checkString } from '../../core/check.js';
import type { Environment } from '../../core/environment.js';
import { InvalidArgumentError, InvalidStateError } from '../../core/errors.js';
import { Destructions, Listeners } from '../../engine/listeners.js';

/** A stand-in for a widget in tests: properties, events, children and an end. `engine.createWidget` makes one. */
export class HeadlessWidget {
  readonly #destructions: Destructions<HeadlessWidget>;
  /** @internal Its engine's. */
  declare readonly environment: Environment;
  readonly #values: Map<string, unknown>;
  readonly #events = new Listeners<(...args: unknown[]) => unknown>();
  readonly #changes = new Listeners<(value: unknown) => void>();
  readonly #suppressors = new Listeners<(value: unknown) => boolean>();
  #children: HeadlessWidget[] = [];
  #parent: HeadlessWidget | undefined;
  #state: 'alive' | 'going' | 'gone' = 'alive';

  /** @internal */
  constructor(properties: object, parent: HeadlessWidget | undefined, environment: Environment) {
    Object.defineProperty(this, 'environment', { value: environment });
    this.#destructions = new Destructions(environment.report);
    this.#values = new Map(Object.entries(properties));
    for (const name of this.#values.keys()) {
      if (name in this)
        throw new InvalidArgumentError(
          `A widget cannot have a property "${name}": it has a member of that name.`,
        );
      Object.defineProperty(this, name, {
        enumerable: true,
        get: () => this.read(name),
        set: (value) => {
          this.write(name, value);
        },
      });
    }
    this.moveInto(parent);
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
      if (this.#guard(() => handler(...args)) === true) return;
  }

  /** Destroys it and its children. The jobs that they own are cancelled first. */
  destroy(): void {
    const family = this.#condemn();
    for (const widget of family) widget.#destructions.announce(widget);
    for (const widget of family) widget.#state = 'gone';
    this.moveInto(undefined);
  }

  /** @internal One that is about to go with its parent counts as gone, so that nothing is moved into it. */
  watchEnd(listener: () => void): () => void {
    if (this.#state === 'going') this.#destructions.announce(this);
    return this.#destructions.watch(this, listener);
  }

  /** @internal */
  moveInto(parent: HeadlessWidget | undefined, before?: HeadlessWidget): void {
    if (parent) parent.#checkExists();
    if (this.#parent) this.#parent.#children.splice(this.#parent.#children.indexOf(this), 1);
    this.#parent = parent;
    if (parent) parent.#children.splice(before ? parent.#children.indexOf(before) : Infinity, 0, this);
  }

  /** @internal */
  suppress(name: string, applies: (value: unknown) => boolean): () => void {
    return this.#suppressors.add(this, name, applies);
  }

  /** @internal A property that it need not have. */
  peek(name: string): unknown {
    return this.#values.get(name);
  }

  /** @internal */
  has(name: string): boolean {
    return this.#values.has(name);
  }

  /** @internal It can be read after its end, so that a test can see what it last showed. */
  read(name: string): unknown {
    if (this.#values.has(name)) return this.#values.get(name);
    throw new InvalidArgumentError(`This widget has no property "${name}". Give it to createWidget().`);
  }

  /** @internal */
  write(name: string, value: unknown): void {
    if (Object.is(this.#checkExists().read(name), value)) return;
    this.#values.set(name, value);
    // If a listener changes it again, the later ones hear of that value alone.
    for (const listener of this.#changes.of(this, name))
      if (Object.is(this.#values.get(name), value)) this.#guard(() => listener(value));
  }

  /** @internal */
  watch(name: string, listener: (value: unknown) => void): () => void {
    this.read(name);
    return this.#changes.add(this, name, listener);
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

  #guard(call: () => unknown): unknown {
    try {
      return call();
    } catch (error) {
      return this.environment.report(error);
    }
  }
}
