/** Listeners by widget and name, for toolkits to keep. They go when the widget is collected. */
export class Listeners<Listener> {
  readonly #byWidget = new WeakMap<object, Map<string, Set<{ readonly listener: Listener }>>>();

  /** `connect` is called for the first listener ever of that widget and name. */
  add(widget: object, name: string, listener: Listener, connect?: () => void): () => void {
    const byName = this.#byWidget.get(widget) ?? new Map<string, Set<{ listener: Listener }>>();
    if (!byName.has(name)) {
      connect?.();
      this.#byWidget.set(widget, byName.set(name, new Set()));
    }
    const entries = byName.get(name)!;
    const entry = { listener };
    entries.add(entry);
    return () => void entries.delete(entry);
  }

  /** Those that are there now, less any that are removed before their turn. One added meanwhile waits. */
  of(widget: object, name: string): Iterable<Listener> {
    const entries = this.#byWidget.get(widget)?.get(name);
    const present = Array.from(entries ?? []);
    return (function* () {
      for (const entry of present) if (entries!.has(entry)) yield entry.listener;
    })();
  }
}

type Emit = (name: string, ...args: unknown[]) => unknown;
const silencers = new Listeners<(value: unknown) => boolean>();
const silenced = new WeakSet<object>();

/** Makes an emitter drop the events for which `applies` is true. No listener could, since all of them are called. */
export function silence(
  emitter: { emit: Emit },
  name: string,
  applies: (value: unknown) => boolean,
): () => void {
  if (!silenced.has(emitter)) {
    silenced.add(emitter);
    const { emit } = emitter;
    const filtered: Emit = (event, ...args) =>
      ![...silencers.of(emitter, event)].some((drops) => drops(args[0])) &&
      emit.call(emitter, event, ...args);
    Object.defineProperty(emitter, 'emit', { value: filtered, configurable: true, writable: true });
  }
  return silencers.add(emitter, name, applies);
}

/** Who wants to know when which widget is destroyed, and which widgets have been. */
export class Destructions<Widget extends object> {
  readonly #watched = new Map<Widget, Set<{ readonly listener: () => void }>>();
  readonly #destroyed = new WeakSet<Widget>();
  readonly #report: (error: unknown) => void;

  constructor(report: (error: unknown) => void) {
    this.#report = report;
  }

  watch(widget: Widget, listener: () => void): () => void {
    if (this.#destroyed.has(widget)) {
      listener();
      return () => {};
    }
    const entries = this.#watched.get(widget) ?? new Set();
    const entry = { listener };
    this.#watched.set(widget, entries.add(entry));
    return () => void (entries.delete(entry) && entries.size === 0 && this.#watched.delete(widget));
  }

  announce(widget: Widget): void {
    this.#destroyed.add(widget);
    const entries = this.#watched.get(widget) ?? new Set();
    this.#watched.delete(widget);
    for (const entry of entries) {
      entries.delete(entry);
      try {
        entry.listener();
      } catch (error) {
        this.#report(error);
      }
    }
  }

  /** Announces each watched widget that is about to go with some other. */
  announceIf(goes: (widget: Widget) => boolean): void {
    for (const widget of [...this.#watched.keys()].filter(goes)) this.announce(widget);
  }
}

/** For toolkits that do not say when a property changes: gives a function that looks, and tells of a change. */
export function changeDetector(read: () => unknown, listener: (value: unknown) => void): () => void {
  let last = read();
  return () => {
    // Again after the listener, which may have changed it once more.
    for (let value; !Object.is((value = read()), last);) listener((last = value));
  };
}
