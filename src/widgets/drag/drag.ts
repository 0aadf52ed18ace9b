import { type Job, start } from '../../core/runtime/job.js';
import type { Engine } from '../../engine/engine.js';
import { NotSupportedError } from '../../engine/errors.js';
import type { Bounds, Place } from '../../engine/geometry.js';
import { interpolate } from '../../time/interpolate.js';
import { checkFinite } from '../../util/check.js';
import { pathOf, type Press } from '../pointer-tracker.js';
import type { Pointer } from '../pointer.js';
import { isDestroyed } from '../while-alive.js';
import { indexAt } from './landing.js';
import { Gap, isFree, restorePlace, savePlace, survey } from './places.js';

const RETURN_MS = 120;

/** A widget that a drag can end on. */
interface Target {
  readonly widget: object;
  readonly reorders: boolean;
  readonly dragClasses?: readonly string[];
  acceptsDrag?(drag: Drag): unknown;
}

/** Those that `droppable` and `reorderable` have registered, by widget. */
export const targets: WeakMap<object, Target> = new WeakMap();

/** @internal */
export interface DragSetting {
  readonly engine: Engine;
  readonly widget: object;
  readonly dragCls: string;
  readonly pointer: Pointer;
  readonly press: Press;
  readonly origin: Bounds;
  /** Called if the widget, its home or the droppable under it is destroyed before the outcome. */
  readonly cancel: () => void;
}

/** One drag, as its callbacks and `acceptsDrag` see it. By the time of `onDragEnd`, its methods do nothing. */
export class Drag<Widget extends object = object> {
  /** The widget that is being dragged. */
  readonly widget: Widget;
  /** Its `dragCls`. */
  readonly dragCls: string;
  /** The pointer that drags it. */
  readonly pointer: Pointer;
  /** Where it stood, if it was in a container. */
  readonly home: Place | undefined;
  /** Its bounds in the window when the drag began. */
  readonly origin: Bounds;
  /** @internal */
  gliding: Job<void> | undefined;
  readonly #setting: DragSetting;
  /** The functions that stop watching the target, and the widget and its home. */
  readonly #unwatch: { target?: () => void; own: ((() => void) | undefined)[] } = { own: [] };
  #bounds: Bounds;
  #target: Target | undefined;
  #index: number | undefined;
  #gap: Gap | undefined;
  #floats = false;
  /** Where the pointer was when it was last followed. */
  #followed: { x: number; y: number };
  #state: 'moving' | 'decided' | 'over' = 'moving';

  /** @internal */
  constructor(setting: DragSetting) {
    ({ dragCls: this.dragCls, pointer: this.pointer } = this.#setting = setting);
    this.widget = setting.widget as Widget;
    this.home = savePlace(this.widget);
    this.#followed = { x: this.pointer.windowX, y: this.pointer.windowY };
    this.#bounds = this.origin = Object.freeze({ ...setting.origin });
  }

  /**
   * The widget's left edge in the window. Setting it moves the widget, until that is dropped or restored.
   *
   * ```ts
   * yield* animAttrs(drag, { x: drag.origin.x, y: drag.origin.y }, { transition: 'outBounce' });
   * drag.restore();
   * ```
   */
  get x(): number {
    return this.#bounds.x;
  }

  set x(x: number) {
    checkFinite(x, 'The x of a drag');
    this.#steer(x, this.y);
  }

  /** The widget's top edge in the window. It can be set, as `x` can. */
  get y(): number {
    return this.#bounds.y;
  }

  set y(y: number) {
    checkFinite(y, 'The y of a drag');
    this.#steer(this.x, y);
  }

  /** The droppable that it is over, or was released on, if that lists its `dragCls`. */
  get droppable(): object | undefined {
    return this.#target?.widget;
  }

  /** Where in a reorderable it would land. */
  get index(): number | undefined {
    return this.#index;
  }

  /** Moves the widget into `droppable`, or home if there is none. This is what success does by default. */
  drop(): void {
    const { droppable: container, index = Number.MAX_SAFE_INTEGER } = this;
    const { toolkit } = this.#setting.engine;
    if (this.#state === 'over') return;
    if (!container || isDestroyed(toolkit, container)) return this.restore();
    try {
      // In a free layout, its old layout would take it back to its old position.
      this.#putAt({ container, index, layout: isFree(toolkit, container) ? undefined : this.home?.layout });
    } catch (cause) {
      if (!(cause instanceof NotSupportedError)) throw cause;
      throw new NotSupportedError(
        `${cause.message} Or give the draggable an onDragSucceed that does something else.`,
        { cause },
      );
    }
  }

  /** Puts the widget back at once. This is what cancelling does by default. */
  restore(): void {
    this.#putAt(this.home);
  }

  /** Starts the widget gliding back, and gives that job. The drag waits for it. This is what failure does by default. */
  returnHome(): Job<void> {
    const { engine, origin } = this.#setting;
    if (engine.closed || this.#state === 'over') return start(() => this.restore());
    const path = interpolate([this.#bounds.x, this.#bounds.y], [origin.x, origin.y], {
      duration: RETURN_MS,
      transition: 'outQuad',
    });
    const arrive = (): void => {
      this.gliding = undefined;
      this.restore();
    };
    const float = ([x, y]: readonly number[]): void => this.#floatAt(x!, y!);
    this.gliding?.cancel();
    return (this.gliding = engine.start(function* () {
      yield* path.forEach(float);
      arrive();
    }));
  }

  /** @internal */
  lift(): void {
    const { engine, origin, cancel } = this.#setting;
    this.#unwatch.own = [this.widget, this.home?.container].map(
      (one) => one && engine.toolkit.onDestroy?.(one, cancel),
    );
    this.#floatAt(origin.x, origin.y);
  }

  /** @internal In a reorderable, a gap stands in for the widget before anything else moves. */
  holdPlace(): void {
    const target = this.#targetUnderPointer();
    if (target && target.widget === this.home?.container) this.#enter(target, this.home.index);
  }

  /** @internal */
  followPointer(): void {
    const { origin, press, engine } = this.#setting;
    this.#floatAt(origin.x + press.x - this.pointer.windowX, origin.y + press.y - this.pointer.windowY);
    const target = this.#targetUnderPointer();
    // A program that clears a container destroys the gap too.
    const enters = target !== this.#target || this.#gap?.exists === false;
    const contents = target?.reorders ? survey(engine.toolkit, target.widget) : undefined;
    const gap =
      enters || !this.#gap
        ? undefined
        : { index: this.#index!, bounds: this.#gap.bounds, pointer: this.#followed };
    const index = contents && indexAt(contents, press, gap);
    this.#followed = { x: press.x, y: press.y };
    if (enters) return this.#enter(target, index);
    this.#index = index;
    this.#gap?.moveTo(index!);
  }

  /** @internal */
  isAccepted(): boolean {
    const target = this.#target;
    return target !== undefined && (!target.acceptsDrag || Boolean(target.acceptsDrag(this)));
  }

  /** @internal An outcome may destroy whatever it likes, and go on. */
  stopWatching(): void {
    this.#state = 'decided';
    for (const unwatch of [this.#unwatch.target, ...this.#unwatch.own.splice(0)]) unwatch?.();
  }

  /** @internal */
  closeGap(): void {
    const gap = this.#gap;
    this.#gap = undefined;
    gap?.close();
  }

  /** @internal */
  end(): void {
    this.stopWatching();
    this.#state = 'over';
    this.gliding?.cancel();
    this.closeGap();
  }

  #putAt(place: Place | undefined): void {
    if (this.#state === 'over') return;
    this.gliding?.cancel();
    this.closeGap();
    restorePlace(this.widget, place);
    this.#floats = false;
  }

  #steer(x: number, y: number): void {
    if (!this.#floats || this.#state === 'over') return;
    this.gliding?.cancel();
    this.#floatAt(x, y);
  }

  #floatAt(x: number, y: number): void {
    const { engine, press } = this.#setting;
    this.#bounds = { ...this.#bounds, x: Math.round(x), y: Math.round(y) };
    this.#floats = true;
    if (!isDestroyed(engine.toolkit, this.widget))
      engine.toolkit.float!(this.widget, press.path.at(-1)!, this.#bounds);
  }

  /** The innermost that lists the widget's class. */
  #targetUnderPointer(): Target | undefined {
    const { engine, press } = this.#setting;
    return pathOf(engine, engine.toolkit.widgetAt!(press.path.at(-1)!, press.x, press.y))
      .map((widget) => targets.get(widget))
      .find((target) => target && (target.dragClasses ?? ['']).includes(this.dragCls));
  }

  #enter(target: Target | undefined, index: number | undefined): void {
    const { toolkit } = this.#setting.engine;
    this.closeGap();
    this.#unwatch.target?.();
    this.#target = target;
    this.#index = target?.reorders ? index : undefined;
    if (!target) return;
    this.#unwatch.target = toolkit.onDestroy?.(target.widget, this.#setting.cancel);
    // acceptsDrag is the program's code, and may have ended the drag.
    if (this.isAccepted() && target.reorders && this.#state === 'moving')
      this.#gap = new Gap(
        toolkit,
        { container: target.widget, index: index!, layout: this.home?.layout },
        this.#bounds,
      );
  }
}
