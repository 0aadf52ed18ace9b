/** Listeners that see an event ahead of the toolkit. The first that returns true takes it from the rest. */
export class Watchers<Event> {
  readonly #listeners = new Set<(event: Event) => boolean>();

  get empty(): boolean {
    return this.#listeners.size === 0;
  }

  /** Gives the function that removes the listener. If it was the last, that calls `onEmpty`. */
  add(listener: (event: Event) => boolean, onEmpty?: () => void): () => void {
    this.#listeners.add(listener);
    return () => {
      if (this.#listeners.delete(listener) && this.empty) onEmpty?.();
    };
  }

  /** Says whether one of them took it. */
  offer(event: Event): boolean {
    return [...this.#listeners].some((takes) => takes(event));
  }
}
