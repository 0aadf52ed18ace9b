import type { StreamSink } from '../../core/streams/stream-sink.js';
import { Stream } from '../../core/streams/stream.js';
import { FIELDS, printFields } from '../../util/label.js';
import { declareRemote } from './remote.js';

/**
 * Publish and subscribe, for jobs and tasks alike: pass it to a task as an argument. Each subscriber gets every
 * value that is published while it is subscribed, in order. A publisher never waits.
 */
export class Topic<T = unknown> {
  readonly #sinks = new Set<StreamSink<T>>();
  /** Values that were published from inside a publish. Every subscriber gets the earlier one first. */
  readonly #backlog: T[] = [];
  #closed = false;

  constructor() {
    declareRemote(this, {
      kind: 'topic',
      serve: (method, [argument], subscriptions) => {
        if (method === 'publish') return this.publish(argument as T);
        if (method === 'close') return this.close();
        if (method === 'next') return (subscriptions.get(argument) as Stream<T>).next();
        if (method === 'subscribe') return void subscriptions.set(argument, this.subscribe().disown());
        subscriptions.get(argument)?.[Symbol.dispose]();
        return void subscriptions.delete(argument);
      },
    });
  }

  /** @internal Marks it as more than data, so that it is refused where it could not work. */
  get [Symbol.toStringTag](): string {
    return 'Topic';
  }

  /** @internal */
  [FIELDS](): object {
    return { subscribers: this.#sinks.size, closed: this.#closed };
  }

  /** Gives the value to every subscriber. On the GUI thread, those that wait go on inside this call. */
  publish(value: T): void {
    this.#backlog.push(value);
    // A publish that is already on the stack will get to this value.
    if (this.#backlog.length > 1) return;
    for (const next of this.#backlog) for (const sink of Array.from(this.#sinks)) sink.push(next);
    this.#backlog.length = 0;
  }

  /** A stream of what is published from now on. It ends when the topic is closed. */
  subscribe(): Stream<T> {
    return new Stream((sink) => {
      this.#sinks.add(sink);
      sink.goesOn = (isBeingRead) => isBeingRead;
      if (this.#closed) sink.end();
      return () => this.#sinks.delete(sink);
    });
  }

  /** Ends every subscription, after the values that it has yet to read. */
  close(): void {
    this.#closed = true;
    for (const sink of this.#sinks) sink.end();
  }
}

printFields(Topic);
