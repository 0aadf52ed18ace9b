import { Job } from '../../core/runtime/job.js';
import type { Engine } from '../../engine/engine.js';
import { NotSupportedError } from '../../engine/errors.js';
import { engineOf } from '../../engine/open-engines.js';
import { hook } from '../../engine/toolkit.js';
import {
  checkBoolean,
  checkDistance,
  checkFunction,
  checkOptions,
  checkString,
  checkTime,
} from '../../util/check.js';
import { InvalidStateError } from '../../util/errors.js';
import type { Handle } from '../../util/handle.js';
import { isTaken, PointerTracker, type Press } from '../pointer-tracker.js';
import { checkStillDown, type Pointer, sourceOf, toPointer } from '../pointer.js';
import { hold, isDestroyed } from '../while-alive.js';
import { Drag } from './drag.js';
import { type DragCallbacks, runDrag } from './run-drag.js';

/** The options of `draggable`. */
export interface DraggableOptions<Widget extends object = object> extends DragCallbacks<Widget> {
  /** What kind of thing it is, for a droppable's `dragClasses`. Default: `''`. */
  dragCls?: string;
  /** How many milliseconds make a press long. Default: 400. */
  dragTimeout?: number;
  /** How many pixels a mouse must move to start a drag sooner. A finger that moves as far starts none. Default: 8. */
  dragDistance?: number;
  /** A widget inside it. Only a press on that starts a drag, which leaves the rest free for selecting text and the like. */
  dragHandle?: object;
  /** Default: true. */
  enabled?: boolean;
}

const USER = 'draggable()';
const ongoing = new Set<Draggable>();
const byWidget = new WeakMap<object, Draggable>();
/** The presses that a draggable is considering. The innermost gets each first. */
const claimed = new WeakSet<Press>();

/** A widget that can be dragged. `draggable()` makes one. */
export class Draggable implements Handle {
  /** The widget. */
  readonly widget: object;
  /** While false, a press starts no drag. */
  enabled: boolean;
  readonly #engine: Engine;
  readonly #options: DraggableOptions;
  readonly #tracker: PointerTracker;
  readonly #stopListening: () => void;
  #disposed = false;
  #cancel: (() => void) | undefined;

  /** @internal */
  constructor(widget: object, options: DraggableOptions) {
    this.widget = widget;
    this.enabled = options.enabled ?? true;
    this.#options = { ...options };
    this.#engine = engineOf(widget, `The first argument of ${USER}`);
    for (const name of ['boundsOf', 'widgetAt', 'placeOf', 'putAt', 'float'] as const)
      hook(this.#engine.toolkit, name, USER);
    this.#tracker = PointerTracker.of(this.#engine, USER);
    const stops = [
      this.#tracker.onDown(widget, (press) => this.#consider(press)),
      hold(this.#engine.toolkit, widget),
    ];
    this.#stopListening = () => stops.forEach((stop) => stop());
  }

  /** True from before `onDragStart` until just before `onDragEnd`. */
  get isBeingDragged(): boolean {
    return ongoing.has(this);
  }

  /** Ends its drag, if it is in one. After the release, this cuts the outcome short, and a widget that floats goes home. */
  dragCancel(): void {
    this.#cancel?.();
  }

  /**
   * Starts a drag at once, with a pointer that went down on any widget, as when a deck deals a card. A widget that is
   * not shown appears in the place of the one that was pressed.
   */
  startDrag(pointer: Pointer): void {
    const { press, widget: pressed } = sourceOf(pointer, 'startDrag()');
    checkStillDown(press, 'startDrag()');
    if (this.isBeingDragged || press.dragged || this.#isGone)
      throw new InvalidStateError(
        'startDrag() cannot start a drag: the widget or the pointer is already in one, or the widget has been destroyed or is no longer draggable. Check isBeingDragged first.',
      );
    this.#start(pointer, press, pressed);
  }

  /** Cancels its drag, and makes it a plain widget again. */
  dispose(): void {
    this.#disposed = true;
    this.#stopListening();
    this.dragCancel();
  }

  /** The same as `dispose()`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  get #isGone(): boolean {
    return this.#disposed || this.#engine.closed || isDestroyed(this.#engine.toolkit, this.widget);
  }

  #consider(press: Press): void {
    const isFree = (): boolean =>
      this.enabled && press.state === 'down' && !this.isBeingDragged && !isTaken(press) && !this.#isGone;
    const isOnHandle = press.path.includes(this.#options.dragHandle ?? this.widget);
    if (press.button !== 1 || !isOnHandle || claimed.has(press) || !isFree()) return;
    claimed.add(press);
    const { dragTimeout = 400, dragDistance = 8 } = this.#options;
    const pointer = toPointer(this.#engine, this.widget, press);
    const decide = (starts: boolean): void => {
      timer.cancel();
      unfollow();
      if (starts && isFree()) this.#start(pointer, press);
    };
    const timer = this.#engine.clock.scheduleOnce(() => decide(true), dragTimeout);
    const unfollow = this.#tracker.follow(press, ({ state, type, x, y }) => {
      if (state !== 'down') decide(false);
      else if (Math.hypot(x - pointer.windowX, y - pointer.windowY) > dragDistance) decide(type === 'mouse');
    });
  }

  #start(pointer: Pointer, press: Press, from: object = this.widget): void {
    const { widget } = this;
    const engine = this.#engine;
    const { toolkit } = engine;
    const origin = toolkit.boundsOf!(widget) ?? toolkit.boundsOf!(from);
    if (press.path.at(-1) === widget)
      throw new NotSupportedError('A window cannot be dragged. Make a widget in it draggable.');
    if (!origin) return;
    const cancel = (): void => job.cancel();
    const dragCls = this.#options.dragCls ?? '';
    const drag = new Drag({ engine, widget, dragCls, pointer, press, origin, cancel });
    const onOver = (): void => {
      ongoing.delete(this);
      this.#cancel = undefined;
    };
    const job = new Job(runDrag(engine, drag, press, this.#options, onOver));
    ongoing.add(this);
    this.#cancel = cancel;
    engine.start(job);
  }
}

/**
 * Lets a widget be dragged, until that is disposed. A drag starts on a long press, or when a mouse has moved far
 * enough. A plain click still reaches the widget. A second call for the same widget replaces the first.
 *
 * ```ts
 * draggable(card, { dragCls: 'card', onDragEnd: saveBoard });
 * ```
 */
export function draggable<Widget extends object>(
  widget: Widget,
  options: DraggableOptions<Widget> = {},
): Draggable {
  checkOptions(USER, options, {
    dragCls: checkString,
    dragTimeout: checkTime,
    dragDistance: checkDistance,
    dragHandle: (value, label) => void engineOf(value, label),
    enabled: checkBoolean,
    onDragStart: checkFunction,
    onDragSucceed: checkFunction,
    onDragFail: checkFunction,
    onDragCancel: checkFunction,
    onDragEnd: checkFunction,
  });
  const made = new Draggable(widget, options as DraggableOptions);
  byWidget.get(widget)?.dispose();
  byWidget.set(widget, made);
  return made;
}

/** The draggables that are being dragged now, oldest first. */
export function ongoingDrags(): Draggable[] {
  return [...ongoing];
}
