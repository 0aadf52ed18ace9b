import type { Bounds } from '../../engine/geometry.js';
import type { Gi, GtkObject, Widget, Window } from './gi.js';

interface Float {
  readonly window: Window;
  bounds: Bounds;
  /** Undoes what lifting it did. */
  readonly end: () => void;
  readonly popup?: Window;
}

const POPUP = 1;

/** Widgets that are shown above a window. In GTK 3 each is in a popup, and in GTK 4 it is a second child of the window. */
export class Floats {
  readonly #gi: Gi;
  readonly #floats = new Map<Widget, Float>();
  readonly #clocks = new WeakSet<GtkObject>();

  constructor(gi: Gi) {
    this.#gi = gi;
  }

  of(widget: Widget): Float | undefined {
    return this.#floats.get(widget);
  }

  /** The widget must have no parent, unless it floats already. */
  show(widget: Widget, window: Window, bounds: Bounds): void {
    const float = this.#floats.get(widget) ?? { window, bounds, ...this.#lift(widget, window) };
    this.#floats.set(widget, Object.assign(float, { bounds }));
    this.#allocate(widget, float);
  }

  end(widget: Widget): void {
    const float = this.#floats.get(widget);
    this.#floats.delete(widget);
    float?.end();
  }

  endAllIn(window: Window): void {
    for (const [widget, float] of this.#floats) if (float.window === window) this.end(widget);
  }

  #lift(widget: Widget, window: Window): Pick<Float, 'end' | 'popup'> {
    if (this.#gi.version === 3) {
      const popup = new this.#gi.Gtk.Window({ type: POPUP, transientFor: window, destroyWithParent: true });
      popup.add(widget);
      if (!widget.getVisible()) widget.showAll();
      const end = (): void => {
        if (widget.getParent() === popup) popup.remove(widget);
        popup.destroy();
      };
      // It is also removed by being destroyed.
      popup.connect('remove', () => this.end(widget));
      return { popup, end };
    }
    const canTarget = widget.getCanTarget();
    widget.setCanTarget(false);
    widget.setParent(window);
    // The window lays out only its own child, so this follows each time that it does.
    const clock = window.getFrameClock();
    if (!this.#clocks.has(clock))
      clock.connect('layout', () => this.#floats.forEach((float, one) => this.#allocate(one, float)));
    this.#clocks.add(clock);
    return { end: () => (widget.unparent(), widget.setCanTarget(canTarget)) };
  }

  #allocate(widget: Widget, { window, popup, bounds }: Float): void {
    const [left, top] = [widget.getMarginStart(), widget.getMarginTop()];
    const [x, y] = [bounds.x - left, bounds.y - top];
    const width = Math.ceil(bounds.width + left + widget.getMarginEnd());
    const height = Math.ceil(bounds.height + top + widget.getMarginBottom());
    if (popup) {
      const [, rootX, rootY] = window.getWindow().getOrigin();
      popup.move(rootX + x, rootY + y);
      popup.resize(width, height);
      return popup.show();
    }
    // GTK warns of a widget that is given less than it has asked for.
    const wide = Math.max(width, widget.measure(0, -1)[0]);
    const size = { width: wide, height: Math.max(height, widget.measure(1, wide)[0]) };
    widget.sizeAllocate(Object.assign(new this.#gi.Gdk.Rectangle(), { x, y, ...size }), -1);
    window.queueDraw();
  }
}
