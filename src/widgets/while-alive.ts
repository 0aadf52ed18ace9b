import { Cancelled } from '../core/runtime/errors.js';
import type { Toolkit } from '../engine/toolkit.js';

/** Asks through `onDestroy`, which calls its listener at once for a widget that is gone. */
export function isDestroyed(toolkit: Toolkit, widget: object): boolean {
  let destroyed = false;
  toolkit.onDestroy?.(widget, () => (destroyed = true))();
  return destroyed;
}

/** Keeps a widget's wrapper, which could be collected and made anew while the widget is still shown. */
export function hold(toolkit: Toolkit, widget: object): () => void {
  return toolkit.onDestroy?.(widget, () => {}) ?? (() => {});
}

/** Begins a wait that concerns a widget, and ends it with `Cancelled` if the widget goes, or it would never end. */
export function whileAlive(
  toolkit: Toolkit,
  widget: object,
  reject: (error: unknown) => void,
  begin: () => () => void,
): () => void {
  const gone = (): void => reject(new Cancelled('The widget was destroyed while the job waited on it.'));
  if (isDestroyed(toolkit, widget)) {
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
