import { engineOf } from '../../engine/open-engines.js';
import { type Check, checkCallback, checkOptions } from '../../util/check.js';
import { InvalidArgumentError, show } from '../../util/errors.js';
import { type Handle, handle } from '../../util/handle.js';
import { hold } from '../while-alive.js';
import { type Drag, targets } from './drag.js';
import { isFree } from './places.js';

/** The options of `droppable` and `reorderable`. */
export interface DroppableOptions<Dragged extends object = object> {
  /** The `dragCls` of each kind of widget that it takes. Default: `['']`, those that have none. */
  dragClasses?: readonly string[];
  /** Has the last word. It is asked when a drag comes over the widget, and again at the release. */
  acceptsDrag?(drag: Drag<Dragged>): unknown;
}

const checkStrings: Check = (value, label) => {
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return;
  throw new InvalidArgumentError(`${label} must be an array of strings, but it is ${show(value)}.`);
};

function register(user: string, widget: object, options: DroppableOptions, reorders: boolean): Handle {
  checkOptions(user, options, { dragClasses: checkStrings, acceptsDrag: checkCallback });
  const { toolkit } = engineOf(widget, `The first argument of ${user}`);
  // This throws now for what is no container.
  const target = { ...options, widget, reorders: reorders && !isFree(toolkit, widget, user) };
  targets.set(widget, target);
  const forget = (): void => void (targets.get(widget) === target && targets.delete(widget));
  const letGo = hold(toolkit, widget);
  return handle(() => (letGo(), forget()));
}

/**
 * Lets widgets be dropped on this one, until it is disposed. By default one that is dropped becomes its last child.
 *
 * ```ts
 * droppable(tray, { dragClasses: ['card'], acceptsDrag: () => childrenOf(tray).length < 5 });
 * ```
 */
export function droppable<Dragged extends object = object>(
  widget: object,
  options: DroppableOptions<Dragged> = {},
): Handle {
  return register('droppable()', widget, options, false);
}

/** Like `droppable`, for a row, a column or a grid. It shows a gap under the pointer, and a widget that is dropped lands there. */
export function reorderable<Dragged extends object = object>(
  container: object,
  options: DroppableOptions<Dragged> = {},
): Handle {
  return register('reorderable()', container, options, true);
}
