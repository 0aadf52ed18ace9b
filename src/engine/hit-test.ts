import { type Bounds, contains } from './geometry.js';

/** `widgetAt`, for a toolkit that has no search of its own. Later children cover earlier ones. */
export function hitTest<Widget>(
  window: Widget,
  x: number,
  y: number,
  boundsOf: (widget: Widget) => Bounds | undefined,
  childrenOf: (widget: Widget) => readonly Widget[],
): Widget | undefined {
  const covers = (widget: Widget): boolean => {
    const bounds = boundsOf(widget);
    return bounds !== undefined && contains(bounds, x, y);
  };
  let found: Widget | undefined;
  for (let inner = [window].find(covers); inner; inner = childrenOf(inner).findLast(covers)) found = inner;
  return found;
}
