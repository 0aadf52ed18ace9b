import type { Bounds, Place } from '../../engine/geometry.js';
import { hitTest } from '../../engine/hit-test.js';
import { InvalidArgumentError, show } from '../../util/errors.js';
import { HeadlessWidget } from './widget.js';

const numberOf = (widget: HeadlessWidget, name: string): number =>
  Number(HeadlessWidget.peek(widget, name) ?? 0);

/** The geometry of stand-in widgets: `x`, `y`, `width` and `height`, and in a container, `direction`. */
export class HeadlessLayout {
  readonly #floating = new WeakMap<HeadlessWidget, Bounds>();
  /** Those that have been taken out of view. Any other with no parent is a window. */
  readonly #hidden = new WeakSet<HeadlessWidget>();

  parentOf(widget: HeadlessWidget): HeadlessWidget | undefined {
    return widget.parent;
  }

  boundsOf(widget: HeadlessWidget): Bounds | undefined {
    const { parent } = widget;
    if (!widget.exists || this.#hidden.has(widget)) return undefined;
    const size = { width: numberOf(widget, 'width'), height: numberOf(widget, 'height') };
    if (!parent) return { x: 0, y: 0, ...size };
    const outer = this.boundsOf(parent);
    if (!outer || this.#floating.has(widget)) return outer && this.#floating.get(widget);
    const bounds = { x: outer.x + numberOf(widget, 'x'), y: outer.y + numberOf(widget, 'y'), ...size };
    if (HeadlessWidget.peek(parent, 'direction') === undefined) return bounds;
    const { children, horizontal } = this.contentsOf(parent);
    const before = children.slice(0, children.indexOf(widget));
    const offset = before.reduce((sum, child) => sum + numberOf(child, horizontal ? 'width' : 'height'), 0);
    return horizontal ? { ...bounds, x: bounds.x + offset } : { ...bounds, y: bounds.y + offset };
  }

  widgetAt(widget: HeadlessWidget, x: number, y: number): HeadlessWidget | undefined {
    const childrenOf = (one: HeadlessWidget): HeadlessWidget[] => this.contentsOf(one).children;
    return hitTest(widget, x, y, (one) => this.boundsOf(one), childrenOf);
  }

  contentsOf(container: HeadlessWidget): { children: HeadlessWidget[]; horizontal: boolean } {
    const direction = HeadlessWidget.peek(container, 'direction') ?? 'column';
    if (direction !== 'row' && direction !== 'column')
      throw new InvalidArgumentError(
        `A widget's direction must be 'row' or 'column', but it is ${show(direction)}.`,
      );
    return {
      children: container.children.filter((child) => !this.#floating.has(child)),
      horizontal: direction === 'row',
    };
  }

  placeOf(widget: HeadlessWidget): Place<HeadlessWidget> | undefined {
    const container = this.#floating.has(widget) ? undefined : widget.parent;
    return container && { container, index: this.contentsOf(container).children.indexOf(widget) };
  }

  putAt(widget: HeadlessWidget, place: Place<HeadlessWidget> | undefined): void {
    const others = place && this.contentsOf(place.container).children.filter((child) => child !== widget);
    HeadlessWidget.moveInto(widget, place?.container, others?.[place!.index]);
    this.#floating.delete(widget);
    if (place) this.#hidden.delete(widget);
    else this.#hidden.add(widget);
  }

  float(widget: HeadlessWidget, window: HeadlessWidget, bounds: Bounds): void {
    HeadlessWidget.moveInto(widget, window);
    this.#hidden.delete(widget);
    this.#floating.set(widget, bounds);
  }

  createGap(
    container: HeadlessWidget,
    width: number,
    height: number,
  ): { widget: HeadlessWidget; dispose(): void } {
    const widget = new HeadlessWidget({ width, height }, undefined, HeadlessWidget.environmentOf(container));
    return { widget, dispose: () => widget.destroy() };
  }
}
