import type { Bounds } from '../../engine/geometry.js';

export type MouseButton = 'left' | 'middle' | 'right';

/** A key that types no character. */
export interface NamedKey {
  readonly keysym: number;
  readonly virtualKey: number;
}

/** A named key, or one character. */
export type Key = NamedKey | string;

export interface Ping {
  /** Whether the program has read all the input that was sent before the ping. */
  isAnswered(): boolean;
  /** Whether the answer waits its turn behind that input, so that the program has handled the input too. */
  readonly isInOrder: boolean;
}

/** The window system, as the driver uses it. A window is a native one, and positions are on the screen. */
export interface Desktop {
  readonly screen: Bounds;
  /** How many keys may be typed before the program has to have handled them. */
  readonly keysAtOnce: number;
  /** The top-level window that this one is or is in. Nothing unless it is on the screen. */
  topLevelOf(window: number): number | undefined;
  boundsOf(window: number): Bounds | undefined;
  /** The top-level window that a click here would reach. */
  windowAt(x: number, y: number): number | undefined;
  /** Whether it is a menu, a tooltip or the like, which stays in front and is never the active window. */
  isPopup(topLevel: number): boolean;
  /** The top-level window that gets the keys. */
  activeWindow(): number | undefined;
  /** Asks for it to get the keys, and if `raise` is set, to come to the front. */
  activate(topLevel: number, raise: boolean): void;
  /** Does what its close button does. */
  askToClose(topLevel: number): void;
  /** Asks whether the window's program has caught up. `isKnownToAnswer` is for one that does not say that it can. */
  ping(topLevel: number, isKnownToAnswer: boolean): Ping;
  moveMouse(x: number, y: number): void;
  setButton(button: MouseButton, isDown: boolean): void;
  /** Turns the wheel by whole notches, to the right and down. */
  turnWheel(x: number, y: number): void;
  /** Shift is held as well if the character needs it. */
  setKey(key: Key, isDown: boolean): void;
  /** The pixels of a part of the screen that this window covers, row by row, as blue, green, red and a spare byte. */
  capture(topLevel: number, area: Bounds): Uint8Array | undefined;
  /** Undoes any change to the keyboard's layout. */
  restore(): void;
}
