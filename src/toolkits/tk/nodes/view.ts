import type { Bounds } from '../../../engine/geometry.js';
import type { Tcl } from '../tcl.js';
import type { TclValue } from '../values.js';
import { SCAN, SURVEY } from './scripts.js';

/** One widget at one moment, whether or not the program made it through `create`. */
export class View {
  readonly tcl: Tcl;
  readonly path: string;
  /** Its class, with no T in front if it is a themed widget. */
  readonly kind: string;
  readonly isThemed: boolean;
  readonly isMapped: boolean;
  readonly isToplevel: boolean;
  /** In its toplevel. */
  readonly bounds: Bounds;
  readonly children: View[] = [];

  /** Reads itself and its children from the words of the survey. */
  constructor(tcl: Tcl, words: Iterator<string, undefined>, parent?: View) {
    const word = (): string => words.next().value!;
    const number = (): number => Number(word());
    this.tcl = tcl;
    this.path = word();
    const kind = word();
    this.isThemed = /^T[A-Z][a-z]|^Treeview$/.test(kind);
    this.kind = kind.replace(/^T(?=[A-Z][a-z])/, '');
    this.isMapped = number() === 1;
    this.isToplevel = number() === 1;
    const [x, y, width, height] = [number(), number(), number(), number()];
    const isOrigin = this.isToplevel || this.kind === 'Menu';
    this.bounds = isOrigin ? { x: 0, y: 0, width, height } : parent!.inside(x, y, width, height);
    for (let count = number(); count > 0; count--) this.children.push(new View(tcl, words, this));
  }

  /** It and all the widgets under it, toplevels and menus too. */
  get family(): View[] {
    return [this, ...this.children.flatMap((child) => child.family)];
  }

  /** On macOS, Tk's id is no window of the system's. */
  get nativeWindow(): number | undefined {
    return process.platform === 'darwin' ? undefined : Number(this.tcl.call('winfo', 'id', this.path));
  }

  call(...words: TclValue[]): string {
    return this.tcl.call(this.path, ...words);
  }

  list(...words: TclValue[]): string[] {
    return this.tcl.splitList(this.call(...words));
  }

  option(name: string): string {
    return this.call('cget', `-${name}`);
  }

  isIn(state: 'disabled' | 'readonly'): boolean {
    return this.isThemed ? this.call('instate', state) === '1' : this.option('state') === state;
  }

  /** A rectangle of this widget, as one of its toplevel. */
  inside(x: number, y: number, width: number, height: number): Bounds {
    return { x: this.bounds.x + x, y: this.bounds.y + y, width, height };
  }

  /** The rectangle that a command such as `bbox` gives as a corner and a size, if it gives one. */
  box(...words: TclValue[]): Bounds | undefined {
    const [x, y, width, height] = this.list(...words).map(Number);
    return x === undefined ? undefined : this.inside(x, y!, width!, height!);
  }

  /** The part of it, outside `hole`, in which `command` gives `wanted` for a point. */
  scan(command: TclValue[], wanted: TclValue, hole: Bounds | undefined): Bounds | undefined {
    const { x, y, width, height } = this.bounds;
    const sides = hole
      ? [hole.x - x, hole.y - y, hole.x - x + hole.width, hole.y - y + hole.height]
      : [0, 0, 0, 0];
    const found = this.tcl.call('apply', SCAN, command, wanted, width, height, sides);
    const [left, top, right, bottom] = this.tcl.splitList(found).map(Number);
    return left === undefined ? undefined : this.inside(left, top!, right! - left + 1, bottom! - top! + 1);
  }
}

/** The main window, with everything under it. */
export function survey(tcl: Tcl): View {
  return new View(tcl, tcl.splitList(tcl.call('apply', SURVEY)).values());
}
