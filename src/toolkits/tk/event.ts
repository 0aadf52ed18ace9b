import type { Widget } from './widget.js';

/** What a `bind` handler gets. A field that this kind of event lacks is `NaN` or an empty string. */
export interface TkEvent {
  /** The widget that the event is for, unless Tcl code made that widget. */
  readonly widget: Widget | undefined;
  /** The pointer, from the widget's left edge. */
  readonly x: number;
  /** The pointer, from the widget's top edge. */
  readonly y: number;
  /** The pointer, from the screen's left edge. */
  readonly rootX: number;
  /** The pointer, from the screen's top edge. */
  readonly rootY: number;
  /** The mouse button, from 1. */
  readonly button: number;
  /** How far the wheel turned. */
  readonly delta: number;
  /** The modifier keys and buttons that were down, as a mask. */
  readonly state: number;
  /** The widget's new width. */
  readonly width: number;
  /** The widget's new height. */
  readonly height: number;
  /** The window system's time, in milliseconds. */
  readonly time: number;
  /** The key's name, such as `Return`. */
  readonly keysym: string;
  /** The text that the key types. */
  readonly char: string;
  /** The `-data` of a virtual event. */
  readonly data: string;
}

const NUMBERS = {
  x: 'x',
  y: 'y',
  rootX: 'X',
  rootY: 'Y',
  button: 'b',
  delta: 'D',
  state: 's',
  width: 'w',
  height: 'h',
  time: 't',
};
const STRINGS = { keysym: 'K', char: 'A', data: 'd' };
const FIELDS = Object.entries({ ...NUMBERS, ...STRINGS });

/**
 * The script that passes an event to a command. Tk quotes what it puts for each %. The command may be gone,
 * if an earlier handler of the same event removed it.
 */
export function bindingScript(command: string): string {
  const words = FIELDS.map(([, letter]) => `%${letter}`).join(' ');
  return `if {[namespace which ${command}] ne "" && [${command} %W ${words}] eq "break"} break`;
}

export function readEvent(widget: Widget | undefined, words: readonly string[]): TkEvent {
  const fields = FIELDS.map(([name], index) => {
    const word = words[index]!;
    return [name, name in NUMBERS ? Number(word) : word === '??' ? '' : word];
  });
  return { widget, ...Object.fromEntries(fields) } as TkEvent;
}
