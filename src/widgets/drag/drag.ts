import type { Operation } from '../../core/operation.js';
import type { Engine } from '../../engine/engine.js';
import type { Bounds, Place } from '../../engine/geometry.js';
import { interpolate } from '../../time/interpolate.js';
import type { Pointer } from '../pointer.js';
import { pathOf, type Press } from '../pointer-tracker.js';
import { isDestroyed } from '../while-alive.js';
import { type Target, targets } from './droppable.js';
import { Gap, indexAt, restorePlace, savePlace } from './places.js';

const RETURN_MS = 120;

/** @internal */
export interface DragSetting {
  readonly engine: Engine;
  readonly widget: object;
  readonly dragCls: string;
  readonly pointer: Pointer;
  readonly press: Press;
  readonly origin: Bounds;
  /** The widget that it is over has been destroyed. */
  readonly onTargetGone: () => void;
}

/** One drag, as its callbacks and `acceptsDrag` see it. */
export class Drag {
  /** The widget that is being dragged. */
  readonly widget: object;
  /** Its `dragCls`. */
  readonly dragCls: string;
  /** The pointer that drags it. */
  readonly pointer: Pointer;
  /** Where it stood, if it was in a container. */
  readonly home: Place | undefined;
  /** The droppable that it is over, or was released on, if that lists its `dragCls`. */
  droppable: object | undefined;
  /** Where in a reorderable it would land. */
  index: number | undefined;
  /** @internal */
  ended = false;
  readonly #setting: DragSetting;
  #bounds: Bounds;
  #target: Target | undefined;
  #gap: Gap | undefined;
  #unwatch: (() => void) | undefined;

  /** @internal */
  constructor(setting: DragSetting) {
    ({ widget: this.widget, dragCls: this.dragCls, pointer: this.pointer } = this.#setting = setting);
    this.home = savePlace(this.widget);
    this.#bounds = setting.origin;
  }

  /** Moves the widget into `droppable`. This is what success does by default. */
  drop(): void {
    const { droppable: container, index = Number.MAX_SAFE_INTEGER } = this;
    this.#closeGap();
    restorePlace(this.widget, container ? { container, index, layout: this.home?.layout } : this.home);
  }

  /** Puts the widget back at once. This is what cancelling does by default. */
  restore(): void {
    this.#closeGap();
    restorePlace(this.widget, this.home);
  }

  /** Lets the widget glide back, and restores it. This is what failure does by default. */
  *returnHome(): Operation<void> {
    const [from, to] = [this.#bounds, this.#setting.origin];
    const path = interpolate([from.x, from.y], [to.x, to.y], { duration: RETURN_MS, transition: 'outQuad' });
    yield* path.forEach(([x, y]) => this.#floatAt(x!, y!));
    this.restore();
  }

  /** @internal Takes the widget out of its place. In a reorderable, the gap stands in for it. */
  lift(): void {
    const { origin } = this.#setting;
    this.#floatAt(origin.x, origin.y);
    const target = this.#targetUnderPointer();
    if (target && target.widget === this.home?.container) this.#enter(target, this.home.index);
  }

  /** @internal */
  followPointer(): void {
    const { origin, press, engine } = this.#setting;
    this.#floatAt(origin.x + press.x - this.pointer.windowX, origin.y + press.y - this.pointer.windowY);
    const target = this.#targetUnderPointer();
    const index = target?.reorders ? indexAt(engine.toolkit, target.widget, press.x, press.y) : undefined;
    if (target !== this.#target) return this.#enter(target, index);
    this.index = index;
    this.#gap?.moveTo(index!);
  }

  /** @internal */
  isAccepted(): boolean {
    const target = this.#target;
    return target !== undefined && (!target.acceptsDrag || Boolean(target.acceptsDrag(this)));
  }

  /** @internal */
  leaveTarget(): void {
    this.#closeGap();
    this.#unwatch?.();
  }

  #floatAt(x: number, y: number): void {
    const {
      engine: { toolkit },
      press,
    } = this.#setting;
    this.#bounds = { ...this.#bounds, x: Math.round(x), y: Math.round(y) };
    if (!isDestroyed(toolkit, this.widget)) toolkit.float!(this.widget, press.path.at(-1)!, this.#bounds);
  }

  /** The innermost that lists the widget's class. */
  #targetUnderPointer(): Target | undefined {
    const { engine, press } = this.#setting;
    return pathOf(engine, engine.toolkit.widgetAt!(press.path.at(-1)!, press.x, press.y))
      .map((widget) => targets.get(widget))
      .find((target) => target && (target.dragClasses ?? ['']).includes(this.dragCls));
  }

  #enter(target: Target | undefined, index: number | undefined): void {
    const {
      engine: { toolkit },
      onTargetGone,
    } = this.#setting;
    this.leaveTarget();
    this.#target = target;
    this.droppable = target?.widget;
    this.index = target?.reorders ? index : undefined;
    if (!target) return;
    this.#unwatch = toolkit.onDestroy?.(target.widget, onTargetGone);
    // acceptsDrag is the program's code, and may have ended the drag.
    if (this.isAccepted() && target.reorders && this.#target === target && !this.ended)
      this.#gap = new Gap(
        toolkit,
        { container: target.widget, index: index!, layout: this.home?.layout },
        this.#bounds,
      );
  }

  #closeGap(): void {
    const gap = this.#gap;
    this.#gap = undefined;
    gap?.close();
  }
}
