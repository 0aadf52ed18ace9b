// Places as the program sees them: the gaps that drags show do not count.
import type { Bounds, Place } from '../../engine/geometry.js';
import { engineOf } from '../../engine/open-engines.js';
import { hook, type Toolkit } from '../../engine/toolkit.js';
import { InvalidArgumentError, show } from '../../util/errors.js';
import { isDestroyed } from '../while-alive.js';
import type { Survey } from './landing.js';

const USER = 'Dragging';
const gaps = new WeakSet<object>();

function allIn(toolkit: Toolkit, container: object): readonly object[] {
  return hook(toolkit, 'contentsOf', USER)(container).children;
}

/** The widgets in a container, in order. A widget that is being dragged is in none. */
export function childrenOf<Widget extends object = object>(container: object): Widget[] {
  const { toolkit } = engineOf(container, 'The argument of childrenOf()');
  return allIn(toolkit, container).filter((child) => !gaps.has(child)) as Widget[];
}

/** Where a widget stands, for `restorePlace`. Nothing if it is in no container. */
export function savePlace(widget: object): Place | undefined {
  const { toolkit } = engineOf(widget, 'The argument of savePlace()');
  const place = hook(toolkit, 'placeOf', USER)(widget);
  if (!place || place.index === 0) return place;
  const before = allIn(toolkit, place.container).slice(0, place.index);
  return { ...place, index: before.filter((child) => !gaps.has(child)).length };
}

/**
 * Puts a widget in a place: one from `savePlace`, or any `{ container, index }`. With no place, or one whose container
 * has been destroyed, the widget is taken out of view.
 */
export function restorePlace(widget: object, place: Place | undefined): void {
  const { toolkit } = engineOf(widget, 'The first argument of restorePlace()');
  const putAt = hook(toolkit, 'putAt', USER);
  if (
    place !== undefined &&
    !(toolkit.isWidget!(place?.container) && Number.isInteger(place.index) && place.index >= 0)
  )
    throw new InvalidArgumentError(
      `restorePlace() takes a place such as { container, index: 0 }, but got ${show(place)}.`,
    );
  if (isDestroyed(toolkit, widget)) return;
  if (!place || isDestroyed(toolkit, place.container)) return putAt(widget, undefined);
  for (let outer: object | undefined = place.container; outer; outer = toolkit.parentOf?.(outer))
    if (outer === widget) throw new InvalidArgumentError('A widget cannot be put inside itself.');
  putAt(widget, { ...place, index: withGaps(toolkit, widget, place) });
}

/** The toolkit's index for a place. */
function withGaps(toolkit: Toolkit, widget: object, { container, index }: Place): number {
  if (index === 0) return 0;
  const others = allIn(toolkit, container).filter((child) => child !== widget);
  const previous = others
    .filter((child) => !gaps.has(child))
    .slice(0, index)
    .at(-1);
  return others.indexOf(previous!) + 1;
}

/** What a container holds, with the bounds of each child that is shown. */
export function survey(toolkit: Toolkit, container: object): Survey {
  const { children, horizontal, arrangement } = hook(toolkit, 'contentsOf', USER)(container);
  const boxes = children.filter((child) => !gaps.has(child)).map((child) => toolkit.boundsOf!(child));
  return { boxes, horizontal, wraps: arrangement === 'wrapped', area: toolkit.boundsOf!(container) };
}

/** Whether a container leaves its widgets where they are put. */
export function isFree(toolkit: Toolkit, container: object, user: string = USER): boolean {
  return hook(toolkit, 'contentsOf', user)(container).arrangement === 'free';
}

/** Room in a container for a widget that may land there. */
export class Gap {
  readonly #made: { readonly widget: object; dispose(): void };
  readonly #toolkit: Toolkit;
  readonly #place: Place;

  constructor(toolkit: Toolkit, place: Place, size: Bounds) {
    this.#toolkit = toolkit;
    this.#made = hook(toolkit, 'createGap', USER)(place.container, size.width, size.height);
    gaps.add(this.#made.widget);
    restorePlace(this.#made.widget, (this.#place = place));
  }

  get exists(): boolean {
    return !isDestroyed(this.#toolkit, this.#made.widget);
  }

  get bounds(): Bounds | undefined {
    return this.#toolkit.boundsOf!(this.#made.widget);
  }

  moveTo(index: number): void {
    if (index !== savePlace(this.#made.widget)?.index)
      restorePlace(this.#made.widget, { ...this.#place, index });
  }

  close(): void {
    this.#made.dispose();
  }
}
