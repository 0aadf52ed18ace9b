// What a user reads from the places of widgets: their order, and which label belongs to which field. A toolkit's own
// order of children will not do, since in a grid it is only the order in which the program made them.
import type { Bounds } from '../../engine/geometry.js';

export interface Placed {
  readonly bounds: Bounds | undefined;
}

type Axis = readonly [start: 'x' | 'y', size: 'width' | 'height'];
const ACROSS: Axis = ['x', 'width'];
const DOWN: Axis = ['y', 'height'];
/** Neighbours may overlap by a border or a shadow. */
const SLACK = 2;

const startOf = ({ bounds }: Placed, [start]: Axis): number => bounds![start];
const endOf = ({ bounds }: Placed, [start, size]: Axis): number => bounds![start] + bounds![size];

/** Cuts at each gap along the axis that no widget spans. */
function split<T extends Placed>(widgets: readonly T[], axis: Axis): T[][] {
  const parts: T[][] = [];
  let end = -Infinity;
  for (const widget of widgets.toSorted((a, b) => startOf(a, axis) - startOf(b, axis))) {
    if (startOf(widget, axis) >= end - SLACK) parts.push([]);
    parts.at(-1)!.push(widget);
    end = Math.max(end, endOf(widget, axis));
  }
  return parts;
}

/** Row by row, and in a row, from the left. All must have bounds. */
export function inReadingOrder<T extends Placed>(widgets: readonly T[]): T[] {
  const rows = split(widgets, DOWN);
  const parts = rows.length > 1 ? rows : split(widgets, ACROSS);
  if (parts.length > 1) return parts.flatMap(inReadingOrder);
  // They overlap, as a box does that is drawn around its neighbours. The topmost comes first.
  const [first, ...rest] = rows.flat();
  return first ? [first, ...inReadingOrder(rest)] : [];
}

/** The nearest of `others` that lies straight to the left of `widget`, or straight above it. */
export function neighbourOf<T extends Placed>(
  widget: Placed,
  others: readonly T[],
  side: 'left' | 'above',
): T | undefined {
  const [along, across] = side === 'left' ? [ACROSS, DOWN] : [DOWN, ACROSS];
  const isInLine = (other: T): boolean =>
    startOf(other, across) < endOf(widget, across) - SLACK &&
    endOf(other, across) > startOf(widget, across) + SLACK;
  return others
    .filter(
      (other) => other !== widget && endOf(other, along) <= startOf(widget, along) + SLACK && isInLine(other),
    )
    .sort((a, b) => endOf(b, along) - endOf(a, along))[0];
}

export function intersect(a: Bounds, b: Bounds): Bounds {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  return { x, y, width, height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y) };
}

export function enclose(all: readonly Bounds[]): Bounds {
  const [x, y] = [Math.min(...all.map((one) => one.x)), Math.min(...all.map((one) => one.y))];
  const width = Math.max(...all.map((one) => one.x + one.width)) - x;
  return { x, y, width, height: Math.max(...all.map((one) => one.y + one.height)) - y };
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function centreOf({ x, y, width, height }: Bounds): Point {
  return { x: Math.floor(x + width / 2), y: Math.floor(y + height / 2) };
}
