/** A rectangle, in pixels from the top left corner of a window's content. */
export interface Bounds {
  /** Its left edge. */
  readonly x: number;
  /** Its top edge. */
  readonly y: number;
  /** From its left edge to its right. */
  readonly width: number;
  /** From its top edge to its bottom. */
  readonly height: number;
}

/** Where a widget stands in a container. */
export interface Place<Widget extends object = object> {
  /** The row, column or other layout that it is in. */
  readonly container: Widget;
  /** How many of the container's children come before it. */
  readonly index: number;
  /** How it is laid out there, such as its padding, in the toolkit's own terms. */
  readonly layout?: unknown;
}

/** What is in a container, and how that is arranged. */
export interface Contents<Widget extends object = object> {
  /** Its children, in order. */
  readonly children: readonly Widget[];
  /** Whether they run along a row. */
  readonly horizontal: boolean;
  /**
   * Default: `'line'`, one row or column. `'wrapped'` is several, as in a grid.
   * In `'free'`, order decides no position, and `putAt` with no `layout` leaves a widget that floats where it is.
   */
  readonly arrangement?: 'line' | 'wrapped' | 'free';
}

/** What a toolkit says of a pointer. Positions are in the window where the pointer went down. */
export interface PointerReport<Widget extends object = object> {
  /** `'cancel'` means that the system has taken the pointer away. */
  readonly kind: 'down' | 'move' | 'up' | 'cancel';
  /** Tells fingers apart. All of a mouse's buttons share one. */
  readonly id: number;
  /** From the left edge of the window's content. */
  readonly x: number;
  /** From the top edge of the window's content. */
  readonly y: number;
  /** For `'down'` and `'up'`: 1 is the primary button or a finger, 2 the middle button and 3 the secondary. */
  readonly button?: number;
  /** For `'move'`, where it is known: the buttons that are down. It makes up for a release that was missed. */
  readonly buttons?: readonly number[];
  /** For `'down'`: the innermost widget under the pointer. */
  readonly target?: Widget;
  /** For `'down'`. Default: `'mouse'`. */
  readonly type?: 'mouse' | 'touch';
}

export function contains({ x, y, width, height }: Bounds, pointX: number, pointY: number): boolean {
  return pointX >= x && pointX < x + width && pointY >= y && pointY < y + height;
}

/** The buttons in a mask of X11's kind, which Tk and GTK share. */
export function buttonsInMask(mask: number): number[] {
  return [1, 2, 3].filter((button) => mask & (0x80 << button));
}
