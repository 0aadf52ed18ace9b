import { defer } from '../../core/operations/defer.js';
import { action } from '../../core/runtime/action.js';
import { invoke } from '../../core/runtime/invoke.js';
import type { Engine } from '../../engine/engine.js';
import { guard } from '../../util/guard.js';
import { PointerTracker, type Press } from '../pointer-tracker.js';
import { isDestroyed } from '../while-alive.js';
import type { Drag } from './drag.js';

type Callback<Widget extends object> = (drag: Drag<Widget>) => unknown;

/** What happens in a drag. Each may be a generator function or an async function, and is over before the next. */
export interface DragCallbacks<Widget extends object = object> {
  /** The widget has been lifted. It follows the pointer meanwhile. */
  onDragStart?: Callback<Widget>;
  /** It was released on a droppable that accepts it. This replaces the default, `drag.drop()`. */
  onDragSucceed?: Callback<Widget>;
  /** It was released anywhere else. This replaces the default, `drag.returnHome()`. */
  onDragFail?: Callback<Widget>;
  /** The drag was cut short before the release. This replaces the default, `drag.restore()`. */
  onDragCancel?: Callback<Widget>;
  /** Always last. */
  onDragEnd?: Callback<Widget>;
}

/** The job of one drag. However it ends, a start is followed by one outcome, then `onOver`, then `onDragEnd`. */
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
  // Each is set in the very call of its callback, since a cancelled job may stop just before that.
  let stage = 'lifting' as 'lifting' | 'started' | 'decided' | 'handled';
  function* conclude(callback: Callback<object>): Generator {
    yield invoke(() => {
      stage = 'decided';
      drag.stopWatching();
      return callback(drag);
    });
    if (drag.gliding?.state === 'started') yield drag.gliding;
    stage = 'handled';
  }

  // Deferred steps run last to first, and each runs even if the one before has failed.
  yield* defer(() => stage !== 'lifting' && onDragEnd?.(drag));
  yield* defer(() => {
    drag.end();
    onOver();
  });
  yield* defer(() => {
    // A callback that failed or was cut short must not leave the widget floating.
    if (stage !== 'handled' && !isDestroyed(toolkit, drag.widget) && !toolkit.placeOf!(drag.widget))
      drag.restore();
  });
  yield* defer(() => stage === 'started' && (drag.closeGap(), conclude(onDragCancel)));

  const tracker = PointerTracker.of(engine, 'draggable()');
  tracker.beginDrag(press);
  drag.lift();
  const started = invoke(() => {
    stage = 'started';
    return onDragStart?.(drag);
  });
  const released = action<void>((resolve, reject) => {
    const follow = (): void => {
      if (press.state !== 'cancelled') drag.followPointer();
      if (press.state !== 'down') resolve();
    };
    const onChange = (): void => guard(follow, reject);
    drag.holdPlace();
    onChange();
    return tracker.follow(press, onChange);
  });
  yield [started, released];
  if (press.state === 'cancelled') return;
  const isAccepted = drag.isAccepted();
  if (!isAccepted) drag.closeGap();
  yield* conclude(isAccepted ? onDragSucceed : onDragFail);
}
