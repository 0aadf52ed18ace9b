import type { EventEmitter } from 'node:events';
import { Action } from '../core/runtime/action.js';
import { Cancelled } from '../core/runtime/errors.js';
import type { Operation } from '../core/runtime/operation.js';
import { Stream } from '../core/streams/stream.js';
import { NotSupportedError } from '../engine/errors.js';
import type { EventName, EventValue, TypedSource } from '../engine/event-types.js';
import { findEngine } from '../engine/open-engines.js';
import { hook } from '../engine/toolkit.js';
import { bindContext } from '../platform/async-context.js';
import { checkBoolean, checkFunction, checkOptions, checkString } from '../util/check.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { getOrAdd } from '../util/get-or-add.js';
import { guard } from '../util/guard.js';
import { whileAlive } from './while-alive.js';

/** The options of `event` and `events`. */
export interface EventOptions<T> {
  /** Gets what the wait would give. The wait goes on until this returns true. */
  filter?: (value: T) => unknown;
  /** Keeps the event that ends the wait from going on to later handlers and to the toolkit's own. */
  stopDispatching?: boolean;
  /** Gives an array of all the event's arguments, in place of the first. */
  allArguments?: boolean;
}

type Listener = (...args: unknown[]) => boolean;

const CHECKS = { filter: checkFunction, stopDispatching: checkBoolean, allArguments: checkBoolean };

/**
 * Waits for one event of a widget, an `EventEmitter` or an `EventTarget`, and gives its first argument. The job
 * goes on inside the event. If the widget is destroyed first, this throws `Cancelled`.
 *
 * ```ts
 * yield* event(okButton, 'clicked');
 * const { char } = yield* event(entry, '<Key>', { filter: ({ keysym }) => keysym !== 'Tab' }); // a TkEvent
 * ```
 */
export function event<Source extends TypedSource, Name extends EventName<Source>, T>(
  source: Source,
  name: Name,
  options?: EventOptions<EventValue<Source, Name, T>> & { allArguments?: false },
): Operation<EventValue<Source, Name, T>>;
/** Where the source does not declare what the event gives, `T` says so. */
export function event<T = unknown>(source: object, name: string, options?: EventOptions<T>): Operation<T>;
export function event<T>(source: object, name: string, options: EventOptions<T> = {}): Operation<T> {
  checkString(name, 'The name of an event');
  checkOptions('event()', options, CHECKS);
  return new Action<T>({ label: `event('${name}')` }, (resolve, reject) =>
    subscribe('event()', [source, name], options, resolve, reject),
  );
}

/**
 * A stream of such events, from now on. None is lost while the reader waits for something else. It ends when the
 * widget is destroyed. A native event object is valid only inside its event, so use `map` to copy what you need.
 *
 * ```ts
 * yield* events(button, 'clicked').forEach(() => new Task(takePhoto));
 * ```
 */
export function events<
  Source extends TypedSource,
  Name extends EventName<Source>,
  T,
  R = EventValue<Source, Name, T>,
>(
  source: Source,
  name: Name,
  options?: EventOptions<EventValue<Source, Name, T>> & {
    allArguments?: false;
    map?: (value: EventValue<Source, Name, T>) => R;
  },
): Stream<R>;
/** Where the source does not declare what the event gives, `T` says so. */
export function events<T = unknown, R = T>(
  source: object,
  name: string,
  options?: EventOptions<T> & { map?: (value: T) => R },
): Stream<R>;
export function events<T, R>(
  source: object,
  name: string,
  options: EventOptions<T> & { map?: (value: T) => R } = {},
): Stream<R> {
  checkString(name, 'The name of an event');
  checkOptions('events()', options, { ...CHECKS, map: checkFunction });
  const { map = (value: unknown) => value as R } = options;
  return new Stream((sink) => {
    const fail = (error: unknown): void => (error instanceof Cancelled ? sink.end() : sink.fail(error));
    return subscribe('events()', [source, name], options, (value) => sink.push(map(value)), fail);
  });
}

function subscribe<T>(
  user: string,
  [source, name]: [object, string],
  { filter, stopDispatching = false, allArguments }: EventOptions<T>,
  give: (value: T) => void,
  fail: (error: unknown) => void,
): () => void {
  const listener: Listener = bindContext((...args) => {
    const value = (allArguments ? args : args[0]) as T;
    const stops = (): boolean => {
      if (filter && !filter(value)) return false;
      give(value);
      return stopDispatching;
    };
    return guard(stops, fail) ?? false;
  });
  const toolkit = findEngine(source)?.toolkit;
  if (toolkit)
    return whileAlive(toolkit, source, fail, () => hook(toolkit, 'listen', user)(source, name, listener));
  if (source instanceof EventTarget) return fromTarget(source, name, listener);
  if (!isEmitter(source)) {
    throw new InvalidArgumentError(
      `${user} takes a widget of an open engine, an EventEmitter or an EventTarget, but got ${show(source)}.`,
    );
  }
  if (stopDispatching)
    throw new NotSupportedError('An EventEmitter cannot stop an event. Leave out stopDispatching.');
  return fromEmitter(source, name, listener, fail);
}

/** One listener of ours for each target and name, with the waits behind it. */
const relays = new WeakMap<EventTarget, Map<string, Relay>>();

/** Node may call a listener that is added during a dispatch, so a job that waits again would get the same event. */
class Relay {
  readonly waits = new Set<Listener>();
  readonly #remove: () => void;
  #dispatches = 0;

  constructor(remove: () => void) {
    this.#remove = remove;
  }

  handleEvent(fired: Event): void {
    this.#dispatches++;
    if ([...this.waits].some((wait) => this.waits.has(wait) && wait(fired))) fired.stopImmediatePropagation();
    this.#dispatches--;
    this.removeIfUnused();
  }

  removeIfUnused(): void {
    if (this.waits.size === 0 && this.#dispatches === 0) this.#remove();
  }
}

function fromTarget(target: EventTarget, name: string, listener: Listener): () => void {
  const byName = getOrAdd(relays, target, () => new Map());
  const remove = (): void => void (byName.delete(name) && target.removeEventListener(name, relay));
  const relay = getOrAdd(byName, name, () => new Relay(remove));
  target.addEventListener(name, relay);
  relay.waits.add(listener);
  return () => {
    relay.waits.delete(listener);
    relay.removeIfUnused();
  };
}

export function isEmitter(value: unknown): value is EventEmitter {
  const emitter = value as EventEmitter | null | undefined;
  return typeof emitter?.on === 'function' && typeof emitter.removeListener === 'function';
}

/** As with Node's once(), an 'error' ends the wait. */
function fromEmitter(
  emitter: EventEmitter,
  name: string,
  listener: Listener,
  reject: (error: unknown) => void,
): () => void {
  emitter.on(name, listener).on('error', reject);
  return () => emitter.removeListener(name, listener).removeListener('error', reject);
}
