// Where among a container's widgets a drag would land.
import type { Bounds } from '../../engine/geometry.js';

/** A container as it is shown now. Gaps do not count, and a child that is hidden has no box. */
export interface Survey {
  readonly boxes: readonly (Bounds | undefined)[];
  readonly horizontal: boolean;
  readonly wraps: boolean;
  readonly area: Bounds | undefined;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

type Axis = keyof Point;

const lengthOf = (box: Bounds, axis: Axis): number => (axis === 'x' ? box.width : box.height);
const middleOf = (box: Bounds, axis: Axis): number => box[axis] + lengthOf(box, axis) / 2;

/** How far a point is after a box, or if negative, before it. 0 if it is level with it. */
function offset(box: Bounds, point: Point, axis: Axis): number {
  const fromStart = point[axis] - box[axis];
  return fromStart < 0 ? fromStart : Math.max(0, fromStart - lengthOf(box, axis));
}

/** The gap that a container shows, and where the pointer was when it was last moved or left alone. */
export interface ShownGap {
  readonly index: number;
  readonly bounds: Bounds | undefined;
  readonly pointer: Point;
}

/** How many of the container's widgets would come before one that is released at this point. */
export function indexAt(survey: Survey, point: Point, gap?: ShownGap): number {
  if (!survey.wraps) return indexInLine(survey, point);
  const cell = cellAt(survey, point, gap);
  if (!gap) return cell!;
  // Only on entering a cell. A child that is larger than the gap may still be under the pointer once it has made way.
  if (cell === undefined || cell === cellAt(survey, gap.pointer, gap)) return gap.index;
  // The gap takes that child's cell, from whichever side it comes.
  return Math.min(cell + Number(cell >= gap.index), survey.boxes.length);
}

/** The index of the nearest child, or their count for the room after them. Nothing if the gap is nearest. */
function cellAt(survey: Survey, point: Point, gap: ShownGap | undefined): number | undefined {
  const distanceTo = (box: Bounds | undefined): number =>
    box ? Math.hypot(offset(box, point, 'x'), offset(box, point, 'y')) : Infinity;
  const toGap = distanceTo(gap?.bounds);
  if (toGap > 0 && isPastEnd(survey, point)) return survey.boxes.length;
  const distances = survey.boxes.map(distanceTo);
  const least = Math.min(...distances);
  return toGap <= least ? undefined : distances.indexOf(least);
}

function indexInLine({ boxes, horizontal }: Survey, point: Point): number {
  const axis = horizontal ? 'x' : 'y';
  const middles = boxes.map((box) => (box ? middleOf(box, axis) : NaN));
  const shown = middles.filter((middle) => !Number.isNaN(middle));
  const direction = shown.at(-1)! < shown[0]! ? -1 : 1; // as from right to left
  const index = middles.findIndex((middle) => direction * (middle - point[axis]) > 0);
  return index < 0 ? middles.length : index;
}

/** Whether a point is in the room that is left: after the last child in its line, or after that line. */
function isPastEnd({ boxes, horizontal, area }: Survey, point: Point): boolean {
  const shown = boxes.filter((box) => box !== undefined);
  const [first, last] = [shown[0], shown.at(-1)];
  if (!first || !last || !area) return true;
  // Lines run away from the corner where the first child is.
  const past = (axis: Axis): number =>
    offset(last, point, axis) * (middleOf(first, axis) > middleOf(area, axis) ? -1 : 1);
  const [along, across] = horizontal ? [past('x'), past('y')] : [past('y'), past('x')];
  return across > 0 || (across === 0 && along > 0);
}
