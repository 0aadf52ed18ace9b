import { Action } from '../core/action.js';
import { bindContext } from '../core/async-context.js';
import { checkFunction, checkOptions } from '../core/check.js';
import { InvalidArgumentError, show } from '../core/errors.js';
import { guard } from '../core/guard.js';
import type { Operation } from '../core/operation.js';
import { Stream } from '../core/stream.js';
import type { Engine } from '../engine/engine.js';
import { engineOf } from '../engine/open-engines.js';
import { hook } from '../engine/toolkit.js';
import { addLibraryErrors } from '../tasks/wire/codec/error-classes.js';
import { PointerTracker, type Press } from './pointer-tracker.js';
import { whileAlive } from './while-alive.js';

/** A pointer that has come up was given to something that needs one that is down. */
export class MotionEventAlreadyEndedError extends Error {
  override readonly name = 'MotionEventAlreadyEndedError';
  readonly code = 'ERR_MOTION_EVENT_ALREADY_ENDED';
}

addLibraryErrors(MotionEventAlreadyEndedError);

/** Where a pointer is, in pixels. */
export interface PointerPosition {
  /** From the widget's left edge. It may be outside the widget. */
  readonly x: number;
  /** From the widget's top edge. */
  readonly y: number;
  /** From the left edge of the window's content. */
  readonly windowX: number;
  /** From the top edge of the window's content. */
  readonly windowY: number;
}

/** A mouse button or a finger that has gone down. Its position is where that happened. */
export interface Pointer extends PointerPosition {
  /** What went down. */
  readonly type: 'mouse' | 'touch';
  /** 1 for the primary button or a finger, 2 for the middle button, 3 for the secondary. */
  readonly button: number;
  /** True once it has come up, or has been cancelled. */
  readonly ended: boolean;
  /** True if it ended without a release, as when its window closed. */
  readonly cancelled: boolean;
}

/** The press behind a pointer, and the widget that waited for it. */
interface Source {
  readonly press: Press;
  readonly widget: object;
}

const sources = new WeakMap<Pointer, Source>();

export function sourceOf(pointer: Pointer, user: string): Source {
  const source = sources.get(pointer);
  if (source) return source;
  throw new InvalidArgumentError(
    `${user} takes a pointer that pointerDown() gave, but got ${show(pointer)}.`,
  );
}

export function checkStillDown({ state }: Press, user: string): void {
  if (state === 'down') return;
  throw new MotionEventAlreadyEndedError(
    `The pointer that ${user} got has already come up. Call it before the job waits for anything else, or check pointer.ended.`,
  );
}

function positionIn({ toolkit }: Engine, widget: object, { x, y }: Press): PointerPosition {
  const bounds = hook(toolkit, 'boundsOf', 'A pointer')(widget);
  return { x: x - (bounds?.x ?? 0), y: y - (bounds?.y ?? 0), windowX: x, windowY: y };
}

export function toPointer(engine: Engine, widget: object, press: Press): Pointer {
  const pointer = {
    ...positionIn(engine, widget, press),
    type: press.type,
    button: press.button,
    get ended() {
      return press.state !== 'down';
    },
    get cancelled() {
      return press.state === 'cancelled';
    },
  };
  sources.set(pointer, { press, widget });
  return pointer;
}

/**
 * Waits until a pointer goes down on the widget, or on one in it. The widget gets the press as usual. If it is
 * destroyed first, this throws `Cancelled`.
 *
 * ```ts
 * const pointer = yield* pointerDown(canvas, { filter: ({ button }) => button === 1 });
 * yield* restOfPointerEvents(canvas, pointer).forEach(({ x, y }) => lineTo(x, y));
 * ```
 */
export function pointerDown(
  widget: object,
  options: { filter?: (pointer: Pointer) => unknown } = {},
): Operation<Pointer> {
  checkOptions('pointerDown()', options, { filter: checkFunction });
  const { filter = () => true } = options;
  return new Action({ label: 'pointerDown' }, (resolve, reject) => {
    const engine = engineOf(widget, 'The argument of pointerDown()');
    const tracker = PointerTracker.of(engine, 'pointerDown()');
    const consider = (press: Press): void => {
      const pointer = toPointer(engine, widget, press);
      if (filter(pointer)) resolve(pointer);
    };
    return whileAlive(engine.toolkit, widget, reject, () =>
      tracker.onDown(
        widget,
        bindContext((press) => guard(() => consider(press), reject)),
      ),
    );
  });
}

/**
 * A stream of the pointer's moves, inside the widget or outside. It ends when the pointer does, or with the widget.
 * Throws `MotionEventAlreadyEndedError` if the pointer has come up already.
 */
export function restOfPointerEvents(widget: object, pointer: Pointer): Stream<PointerPosition> {
  const user = 'restOfPointerEvents()';
  const { press } = sourceOf(pointer, user);
  checkStillDown(press, user);
  const engine = engineOf(widget, `The first argument of ${user}`);
  return new Stream((sink) =>
    whileAlive(engine.toolkit, widget, sink.end, () =>
      PointerTracker.of(engine, user).follow(press, ({ state }) =>
        state === 'down' ? sink.push(positionIn(engine, widget, press)) : sink.end(),
      ),
    ),
  );
}

/**
 * Waits until the pointer has ended, and gives where. For one that has, it does so at once, so no up is missed. If
 * the widget is destroyed first, this throws `Cancelled`.
 */
export function pointerUp(widget: object, pointer: Pointer): Operation<PointerPosition> {
  const { press } = sourceOf(pointer, 'pointerUp()');
  return new Action({ label: 'pointerUp' }, (resolve, reject) => {
    const engine = engineOf(widget, 'The first argument of pointerUp()');
    const look = (): void => void (press.state !== 'down' && resolve(positionIn(engine, widget, press)));
    return whileAlive(engine.toolkit, widget, reject, () => {
      look();
      return PointerTracker.of(engine, 'pointerUp()').follow(press, look);
    });
  });
}
