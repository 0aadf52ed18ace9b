import { NotSupportedError } from '../../engine/errors.js';
import type { Bounds, Place } from '../../engine/geometry.js';
import { hitTest } from '../../engine/hit-test.js';
import { Floats } from './floats.js';
import { type Box, childrenOf, type Gi, type GtkObject, type Widget, type Window, windowOf } from './gi.js';

const PICK_INSENSITIVE = 1;
/** GTK 3's expand, fill, padding and pack type. */
type Packing = [boolean, boolean, number, number];

/** Geometry in GTK. The only container is a `Gtk.Box`. */
export class GtkLayout {
  readonly #gi: Gi;
  readonly #floats: Floats;

  constructor(gi: Gi) {
    this.#gi = gi;
    this.#floats = new Floats(gi);
  }

  parentOf(object: GtkObject): Widget | undefined {
    const widget = this.#widget(object);
    return this.#floats.of(widget)?.window ?? widget.getParent() ?? undefined;
  }

  boundsOf(object: GtkObject): Bounds | undefined {
    const widget = this.#widget(object);
    const window = windowOf(widget);
    if (this.#floats.of(widget) || !window || !widget.getMapped()) return this.#floats.of(widget)?.bounds;
    if (this.#gi.version === 4) {
      const [, box] = widget.computeBounds(window);
      return { x: box.getX(), y: box.getY(), width: box.getWidth(), height: box.getHeight() };
    }
    const [, x, y] = widget.translateCoordinates(window, 0, 0);
    return { x, y, width: widget.getAllocatedWidth(), height: widget.getAllocatedHeight() };
  }

  widgetAt(object: GtkObject, x: number, y: number): Widget | undefined {
    const widget = this.#widget(object);
    if (this.#gi.version === 4) return widget.pick(x, y, PICK_INSENSITIVE) ?? undefined;
    return hitTest(widget, x, y, (one) => this.boundsOf(one), childrenOf);
  }

  contentsOf(container: GtkObject): { children: Widget[]; horizontal: boolean } {
    const box = this.#box(container, 'dropped or reordered in');
    return { children: childrenOf(box), horizontal: box.getOrientation() === 0 };
  }

  placeOf(object: GtkObject): Place<Widget> | undefined {
    const widget = this.#widget(object);
    const parent = this.#floats.of(widget) ? null : widget.getParent();
    if (!parent) return undefined;
    const container = this.#box(parent, 'moved out of');
    return {
      container,
      index: childrenOf(container).indexOf(widget),
      layout: container.queryChildPacking?.(widget),
    };
  }

  putAt(object: GtkObject, place: Place<GtkObject> | undefined): void {
    const widget = this.#widget(object);
    const box = place && this.#box(place.container, 'moved into');
    const layout = place?.layout ?? this.placeOf(widget)?.layout;
    this.#takeOut(widget);
    if (!box) return;
    const others = childrenOf(box);
    const index = Math.min(place.index, others.length);
    if (this.#gi.version === 4) return box.insertChildAfter(widget, others[index - 1] ?? null);
    box.add(widget);
    if (layout) box.setChildPacking(widget, ...(layout as Packing));
    if (!widget.getVisible()) widget.showAll();
    // Its positions also count the children that are packed at the end, wherever those are shown.
    for (const position of [index, ...others.keys(), others.length]) {
      box.reorderChild(widget, position);
      if (childrenOf(box)[index] === widget) return;
    }
  }

  float(object: GtkObject, window: GtkObject, bounds: Bounds): void {
    const widget = this.#widget(object);
    if (!this.#floats.of(widget)) this.#takeOut(widget);
    this.#floats.show(widget, window as Window, bounds);
  }

  createGap(container: GtkObject, width: number, height: number): { widget: Widget; dispose(): void } {
    const size = this.contentsOf(container).horizontal ? { widthRequest: width } : { heightRequest: height };
    const widget = new this.#gi.Gtk.Box(size);
    return { widget, dispose: () => this.#takeOut(widget) };
  }

  /** GTK 4 does not take along what floats over a window that it destroys. */
  protected endFloatsIn(window: Window): void {
    this.#floats.endAllIn(window);
  }

  #takeOut(widget: Widget): void {
    this.#floats.end(widget);
    const parent = widget.getParent();
    if (parent) this.#box(parent, 'moved out of').remove(widget);
  }

  #widget(object: GtkObject): Widget {
    if (object instanceof this.#gi.Gtk.Widget) return object;
    throw new NotSupportedError(
      `A ${object.constructor.name} is not a Gtk.Widget, so it has no position in a window. Pass a widget.`,
    );
  }

  #box(object: GtkObject, deed: string): Box {
    if (object instanceof this.#gi.Gtk.Box) return object;
    throw new NotSupportedError(
      `Widgets cannot be ${deed} a ${object.constructor.name}. Put them in a Gtk.Box.`,
    );
  }
}
