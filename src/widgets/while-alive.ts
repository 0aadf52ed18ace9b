import { Cancelled } from '../core/errors.js';
import type { Toolkit } from '../engine/toolkit.js';

/** Begins a wait that concerns a widget, and ends it with `Cancelled` if the widget goes, or it would never end. */
export function whileAlive(
  toolkit: Toolkit,
  widget: object,
  reject: (error: unknown) => void,
  begin: () => () => void,
): () => void {
  const gone = (): void => reject(new Cancelled('The widget was destroyed while the job waited on it.'));
  let alive = true;
  toolkit.onDestroy?.(widget, () => (alive = false))();
  if (!alive) {
    gone();
    return () => {};
  }
  // In this order, a wait for the toolkit's own destroy event gets that event.
  const end = begin();
  const unwatch = toolkit.onDestroy?.(widget, gone);
  return () => {
    end();
    unwatch?.();
  };
}
