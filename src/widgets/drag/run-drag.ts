import { action } from '../../core/action.js';
import { defer } from '../../core/defer.js';
import { invoke } from '../../core/invoke.js';
import type { Engine } from '../../engine/engine.js';
import { PointerTracker, type Press } from '../pointer-tracker.js';
import { isDestroyed } from '../while-alive.js';
import type { Drag } from './drag.js';

type Callback = (drag: Drag) => unknown;

/** What happens in a drag. Each may be a generator function or an async function, and is over before the next. */
export interface DragCallbacks {
  /** The widget has been lifted. It follows the pointer meanwhile. */
  onDragStart?: Callback;
  /** It was released on a droppable that accepts it. This replaces the default, `drag.drop()`. */
  onDragSucceed?: Callback;
  /** It was released anywhere else. This replaces the default, `drag.returnHome()`. */
  onDragFail?: Callback;
  /** The drag was cut short before the release. This replaces the default, `drag.restore()`. */
  onDragCancel?: Callback;
  /** Always last. */
  onDragEnd?: Callback;
}

/** The job of one drag. However it ends, there is one outcome and then `onDragEnd`. */
export function* runDrag(
  engine: Engine,
  drag: Drag,
  press: Press,
  callbacks: DragCallbacks,
  onOver: () => void,
): Generator {
  const {
    onDragStart,
    onDragSucceed = () => drag.drop(),
    onDragFail = () => drag.returnHome(),
    onDragCancel = () => drag.restore(),
    onDragEnd,
  } = callbacks;
  const { toolkit } = engine;
  let outcome: 'succeed' | 'fail' | 'cancel' | undefined;
  let handled = false;
  let failed = false;
  function* handle(callback: Callback): Generator {
    yield invoke(() => callback(drag));
    handled = true;
  }

  // Deferred steps run last to first, and each runs even if the one before has failed.
  yield* defer(() => onDragEnd?.(drag));
  yield* defer(onOver);
  yield* defer(() => {
    drag.leaveTarget();
    // A callback that failed or was cut short must not leave the widget floating.
    if (handled || isDestroyed(toolkit, drag.widget) || toolkit.placeOf!(drag.widget)) return;
    if (outcome === 'succeed' && !failed) drag.drop();
    else drag.restore();
  });
  yield* defer(() => {
    drag.ended = true;
    if (outcome) return;
    outcome = 'cancel';
    drag.leaveTarget();
    return handle(onDragCancel);
  });

  const tracker = PointerTracker.of(engine, 'draggable()');
  tracker.capture(press);
  drag.lift();
  const released = action<void>((resolve, reject) => {
    const onChange = (): void => {
      try {
        if (press.state !== 'cancelled') drag.followPointer();
        if (press.state !== 'down') resolve();
      } catch (error) {
        reject(error);
      }
    };
    const stop = tracker.follow(press, onChange);
    onChange();
    return stop;
  });
  yield [invoke(() => onDragStart?.(drag)), released];
  if (press.state === 'cancelled') return;
  outcome = drag.isAccepted() ? 'succeed' : 'fail';
  if (outcome === 'fail') drag.leaveTarget();
  try {
    yield* handle(outcome === 'succeed' ? onDragSucceed : onDragFail);
  } catch (error) {
    failed = true;
    throw error;
  }
}
