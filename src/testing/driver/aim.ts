// Whether a user could reach a widget now, and at which point of the screen.
import { type Bounds, contains } from '../../engine/geometry.js';
import type { Element } from './element.js';
import { centreOf, intersect, type Point } from './layout.js';
import { NotYet, type Session } from './session.js';
import { summarize } from './snapshot.js';

/** The window or menu that keeps input from this element. */
export function modalOver(element: Element, windows: readonly Element[]): Element | undefined {
  const modal = windows.flatMap((window) => window.family).findLast(({ node }) => node.modal);
  // An open menu leaves its menu bar and its parent menus in use.
  const isMenus = modal?.role === 'menu' && element.ancestry.some(({ role }) => role.startsWith('menu'));
  return !modal || element.ancestry.includes(modal) || isMenus ? undefined : modal;
}

/** Why the element cannot be used, wherever on the screen it is. */
export function obstacleTo(
  element: Element,
  windows: readonly Element[],
  mustBeEnabled: boolean,
): NotYet | undefined {
  const modal = modalOver(element, windows);
  if (modal) return new NotYet(`it is behind the modal ${summarize(modal)}`);
  return mustBeEnabled && element.isDisabled ? new NotYet('it is disabled') : undefined;
}

/** The element and those around it in the same native window, from the inside out. */
function ancestryInWindow(element: Element): Element[] {
  const { ancestry, host } = element;
  return host ? ancestry.slice(0, ancestry.indexOf(host) + 1) : ancestry;
}

/** The part of the element that can be seen, in its native window. If that is less than half, it scrolls. */
export function reveal(element: Element): Bounds | NotYet {
  const line = ancestryInWindow(element);
  const showRow = (within: readonly Element[]): NotYet | undefined => {
    const row = within.find(({ node }) => node.scrollIntoView);
    row?.node.scrollIntoView!();
    return row && new NotYet('it cannot be scrolled into view', true);
  };
  let seen = element.bounds;
  if (!seen) return showRow(line) ?? new NotYet('it has no place on the screen');
  if (seen.width < 1 || seen.height < 1) return new NotYet('it has no size');
  for (const [depth, { bounds, node }] of line.entries()) {
    if (!bounds || node.clickThrough) continue;
    const part = intersect(seen, bounds);
    const lacksWidth = 2 * part.width < Math.min(seen.width, bounds.width);
    const lacksHeight = 2 * part.height < Math.min(seen.height, bounds.height);
    if (lacksWidth || lacksHeight) {
      const scrolled = showRow(line.slice(0, depth));
      if (scrolled) return scrolled;
      const [from, to] = [centreOf(bounds), centreOf(seen)];
      const scroller = line.slice(depth).find((one) => one.node.scrollBy);
      scroller?.node.scrollBy!(lacksWidth ? to.x - from.x : 0, lacksHeight ? to.y - from.y : 0);
      if (scroller) return new NotYet('it cannot be scrolled into view', true);
      if (part.width < 1 || part.height < 1)
        return new NotYet('it lies outside the window or the container that it is in');
    }
    seen = part;
  }
  return seen;
}

/** The innermost widget in `element` that would take a click at this point. */
function hitIn(element: Element, point: Point): Element | undefined {
  const { bounds, node } = element;
  if (element.isHidden || node.nativeWindow !== undefined) return undefined;
  const isSolid = bounds !== undefined && !node.clickThrough;
  if (isSolid && !contains(bounds, point.x, point.y)) return undefined;
  return firstHit(element.stack, point) ?? (isSolid ? element : undefined);
}

function firstHit(stack: readonly Element[], point: Point): Element | undefined {
  return stack.map((element) => hitIn(element, point)).findLast(Boolean);
}

function coverOf(element: Element, point: Point): Element | undefined {
  const above = ancestryInWindow(element)
    .slice(0, -1)
    .flatMap((one) => {
      const { stack } = one.parent!;
      return stack.includes(one) ? stack.slice(stack.indexOf(one) + 1) : [];
    });
  return firstHit(above, point);
}

/** Where the element is on the screen. */
export function screenBoundsOf(session: Session, { host, bounds }: Element): Bounds | undefined {
  const corner = host && bounds && session.desktop.boundsOf(host.node.nativeWindow!);
  return corner && { ...bounds, x: corner.x + bounds.x, y: corner.y + bounds.y };
}

export const NOT_ON_SCREEN =
  'its window is not on the display that the driver uses. Call virtualDisplay() before the toolkit is imported or started';

/**
 * The point of the screen at which a click reaches the element. `choose` picks it within the part that can be seen.
 * On the way, this scrolls, and brings the element's window to the front.
 */
export function aim(
  session: Session,
  element: Element,
  choose: (seen: Bounds, whole: Bounds) => Point,
): Point | NotYet {
  const { desktop } = session;
  const seen = reveal(element);
  if (seen instanceof NotYet) return seen;
  const [topLevel, whole] = [session.topLevelOf(element), screenBoundsOf(session, element)];
  if (topLevel === undefined || !whole) return new NotYet(NOT_ON_SCREEN);
  const [left, top] = [whole.x - element.bounds!.x, whole.y - element.bounds!.y];
  const onScreen = intersect({ ...seen, x: seen.x + left, y: seen.y + top }, desktop.screen);
  if (onScreen.width < 1 || onScreen.height < 1) return new NotYet('it is off the screen');
  const point = choose(onScreen, whole);
  const cover = coverOf(element, { x: point.x - left, y: point.y - top });
  if (cover)
    return new NotYet(`it is covered by ${cover.role === 'generic' ? 'another widget' : summarize(cover)}`);
  const reached = desktop.windowAt(point.x, point.y);
  if (reached === topLevel) return point;
  const canRaise = !desktop.isPopup(topLevel) && (reached === undefined || !desktop.isPopup(reached));
  if (canRaise) desktop.activate(topLevel, true);
  return new NotYet('it is covered by another window', canRaise);
}
