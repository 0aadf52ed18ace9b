import { NotSupportedError } from '../engine/errors.js';
import type { EventName, EventValue, TypedSource } from '../engine/event-types.js';
import { ENVIRONMENT } from '../engine/hidden.js';
import { silence } from '../engine/listeners.js';
import { findEngine } from '../engine/open-engines.js';
import { hook } from '../engine/toolkit.js';
import { checkFunction, checkOptions, checkString } from '../util/check.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { guard } from '../util/guard.js';
import { type Handle, handle } from '../util/handle.js';
import { isEmitter } from './event.js';

/**
 * Keeps an event of a widget or an `EventEmitter` from the handlers that it has now, until this is disposed. With a
 * `filter`, only when that returns true for the event's first argument.
 *
 * ```ts
 * using quiet = suppressEvent(saveButton, 'clicked');
 * yield* new Task(save, path);
 * ```
 */
export function suppressEvent<Source extends TypedSource, Name extends EventName<Source>>(
  source: Source,
  name: Name,
  options?: { filter?: (value: EventValue<Source, Name>) => unknown },
): Handle;
/** Where the source does not declare what the event gives, `T` says so. */
export function suppressEvent<T = unknown>(
  source: object,
  name: string,
  options?: { filter?: (value: T) => unknown },
): Handle;
export function suppressEvent<T>(
  source: object,
  name: string,
  options: { filter?: (value: T) => unknown } = {},
): Handle {
  checkString(name, 'The name of an event');
  checkOptions('suppressEvent()', options, { filter: checkFunction });
  const { filter } = options;
  const engine = findEngine(source);
  if (engine) {
    const applies = (value: unknown): boolean =>
      Boolean(guard(() => filter!(value as T), engine[ENVIRONMENT].report));
    return handle(hook(engine.toolkit, 'suppress', 'suppressEvent()')(source, name, filter && applies));
  }
  if (isEmitter(source))
    return handle(silence(source, name, (value) => !filter || Boolean(filter(value as T))));
  if (source instanceof EventTarget)
    throw new NotSupportedError(
      'suppressEvent() cannot keep an event from the listeners of an EventTarget. Remove them with removeEventListener() instead.',
    );
  throw new InvalidArgumentError(
    `suppressEvent() takes a widget of an open engine or an EventEmitter, but got ${show(source)}.`,
  );
}
