import { NotSupportedError } from '../../engine/errors.js';
import type { Bounds, Place, PointerReport } from '../../engine/geometry.js';
import { Watchers } from '../../engine/watchers.js';
import { alive, type Extras, type NodeGui, type QObject, type QtObject, type QWidget } from './nodegui.js';

const TRANSPARENT_FOR_MOUSE_EVENTS = 51;
/** Qt's bits for the left, middle and right buttons. */
const BUTTONS = [1, 4, 2];

interface Layout extends Place {
  readonly slot: number[] | undefined;
}

/** Geometry and the mouse in Qt, through native/nodegui-widgets.h. A container is a widget with a `QBoxLayout`. */
export class QtLayout {
  readonly #qt: NodeGui;
  readonly #extras: Extras | undefined;
  readonly #listeners = new Watchers<PointerReport<QtObject>>();
  /** With whether each let the mouse through before. */
  readonly #floating = new WeakMap<QtObject, boolean>();
  #stopDropping: (() => void) | undefined;

  constructor(qt: NodeGui, extras: Extras | undefined) {
    this.#qt = qt;
    this.#extras = extras;
  }

  watchPointers(listener: (report: PointerReport<QtObject>) => boolean): () => void {
    this.#native.watchMouse((kind, [x, y, changed, held], ancestry) => {
      const button = BUTTONS.indexOf(changed) + 1;
      if (kind !== 'move' && button === 0) return false;
      const buttons = [1, 2, 3].filter((one) => held & BUTTONS[one - 1]!);
      const report = {
        kind,
        id: 0,
        x,
        y,
        ...(kind === 'move' ? { buttons } : { button, target: this.#nearest(ancestry) }),
      };
      const taken = this.#listeners.offer(report);
      if (kind === 'down') this.#dropDoubleClick(taken ? this.#nearest(ancestry) : undefined);
      return taken;
    });
    return this.#listeners.add(listener, () => {
      this.#native.watchMouse(undefined);
      this.#dropDoubleClick(undefined);
    });
  }

  capturePointer(): void {
    this.#native.letGo();
  }

  parentOf(widget: QtObject): QObject | undefined {
    return this.#nearest(this.#native.ancestry(this.#address(widget)).slice(1));
  }

  boundsOf(widget: QtObject): Bounds | undefined {
    const found = (widget as QObject).native && this.#native.bounds(this.#address(widget));
    return found ? { x: found[0], y: found[1], width: found[2], height: found[3] } : undefined;
  }

  widgetAt(window: QtObject, x: number, y: number): QObject | undefined {
    return this.#nearest(this.#native.ancestryAt(this.#address(window), x, y));
  }

  contentsOf(container: QtObject): { children: QObject[]; horizontal: boolean } {
    const [isRow, ...ids] = this.#native.contents(this.#address(container)) ?? [];
    if (isRow === undefined)
      throw new NotSupportedError(
        `This ${container.constructor.name} cannot be a container for drag and drop. Give it a QBoxLayout.`,
      );
    return { children: ids.flatMap((id) => this.#nearest([id]) ?? []), horizontal: isRow === 1 };
  }

  placeOf(widget: QtObject): Place<QtObject> | undefined {
    const address = this.#address(widget);
    const [, parentId] = this.#native.ancestry(address);
    const slot = this.#native.slot(address);
    if (!slot && (this.#floating.has(widget) || parentId === undefined || (widget as QWidget).isHidden()))
      return undefined;
    const container = slot && this.#nearest([parentId!]);
    if (!container) {
      throw new NotSupportedError(
        `This ${widget.constructor.name} cannot be moved. Put it in a QBoxLayout that is the layout of a widget, not one nested in another.`,
      );
    }
    const index = this.contentsOf(container).children.indexOf(widget as QObject);
    return { container, index, layout: { slot, container, index } satisfies Layout };
  }

  putAt(widget: QtObject, place: Place<QtObject> | undefined): void {
    const address = this.#address(widget);
    if (place) this.contentsOf(place.container);
    const layout = place?.layout as Layout | undefined;
    const [stretch, alignment, oldItem] = layout?.slot ?? this.#native.slot(address) ?? [0, 0];
    // Which side of a spacer it was on means something only in the very same place.
    const item =
      layout && layout.container === place?.container && layout.index === place.index ? oldItem : -1;
    if (this.#floating.has(widget))
      (widget as QWidget).setAttribute(TRANSPARENT_FOR_MOUSE_EVENTS, this.#floating.get(widget)!);
    this.#floating.delete(widget);
    if (place)
      this.#native.insert(address, this.#address(place.container), place.index, stretch!, alignment!, item!);
    else this.#native.takeOut(address);
  }

  float(widget: QtObject, window: QtObject, { x, y, width, height }: Bounds): void {
    const address = this.#address(widget);
    if (!this.#floating.has(widget)) {
      this.#floating.set(widget, (widget as QWidget).testAttribute(TRANSPARENT_FOR_MOUSE_EVENTS));
      (widget as QWidget).setAttribute(TRANSPARENT_FOR_MOUSE_EVENTS, true);
    }
    this.#native.floatOver(address, this.#address(window), x, y, width, height);
  }

  createGap(container: QtObject, width: number, height: number): { widget: QWidget; dispose(): void } {
    const widget = new this.#qt.QWidget();
    if (this.contentsOf(container).horizontal) widget.setFixedWidth(width);
    else widget.setFixedHeight(height);
    const dispose = (): void => void (widget.native && (this.putAt(widget, undefined), widget.deleteLater()));
    return { widget, dispose };
  }

  /** After the second press of a double click, Qt sends the window one more event, which a button takes for a press. */
  #dropDoubleClick(pressed: QObject | undefined): void {
    this.#stopDropping?.();
    this.#stopDropping = undefined;
    const window = (pressed as QWidget | undefined)?.window().windowHandle();
    if (!window) return;
    const drop = (): void => window.setEventProcessed(true);
    window.addEventListener('MouseButtonDblClick', drop);
    this.#stopDropping = () =>
      void (window.native && window.removeEventListener('MouseButtonDblClick', drop));
  }

  get #native(): Extras {
    if (this.#extras?.watchMouse) return this.#extras;
    throw new NotSupportedError(
      'This build of NodeGui cannot report pointers or the positions of widgets. Run: npx async-gui setup qt',
    );
  }

  #address(widget: QtObject): unknown {
    if (widget instanceof this.#qt.QWidget) return alive(widget).native!['__external_qobject__']();
    throw new NotSupportedError(
      `A ${widget.constructor.name} is not a QWidget, so it has no position in a window. Pass a widget.`,
    );
  }

  /** The first that the program knows. The others are parts that Qt has made. */
  #nearest(ids: number[]): QObject | undefined {
    return ids
      .map((id) => this.#qt.wrapperCache['_weakCache'].get(id)?.deref())
      .find((object) => object?.native);
  }
}
