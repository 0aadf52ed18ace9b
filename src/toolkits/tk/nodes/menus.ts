// On X11, Tk's menus are widgets, which the mouse can use. Elsewhere they are the system's, and open in a loop in which
// no test could go on. There a click opens a menu only in the description, and a click on an item invokes it.
import type { Bounds } from '../../../engine/geometry.js';
import type { Role, ViewNode } from '../../../engine/view-node.js';
import type { View } from './view.js';

type Part = ViewNode<never>;

const ROLES: Record<string, Role> = {
  command: 'menuitem',
  cascade: 'menuitem',
  checkbutton: 'menuitemcheckbox',
  radiobutton: 'menuitemradio',
};
/** Tk gives only the corner of an item, and the mouse needs no more than some of it. */
const ITEM_SIZE = 14;

export class Menus {
  readonly areWidgets: boolean;
  /** The paths of the system's menus that count as open, from the outermost. */
  #open: string[] = [];

  constructor(areWidgets: boolean) {
    this.areWidgets = areWidgets;
  }

  /** The system's menus that count as open. */
  describeOpen(all: readonly View[]): Part[] {
    return this.#open.flatMap((path, depth) => {
      const view = all.find((one) => one.path === path);
      return view ? [{ role: 'menu', modal: true, children: this.itemsOf(view, depth + 1) }] : [];
    });
  }

  /** Opens one of the system's menus, or closes it if it is open. `depth` is the number of menus around it. */
  toggle({ tcl }: View, path: string, depth: number): void {
    const wasOpen = this.#open[depth] === path;
    this.#open = [...this.#open.slice(0, depth), ...(wasOpen ? [] : [path])];
    if (!wasOpen) tcl.call('after', 'idle', tcl.call(path, 'cget', '-postcommand') || 'list');
  }

  itemsOf(view: View, depth = 0): Part[] {
    const count = Number.parseInt(view.call('index', 'end')) + 1 || 0;
    return Array.from({ length: count }, (_, index) => index).flatMap((index): Part[] => {
      const type = view.call('type', index);
      const role = ROLES[type];
      if (!role) return [];
      const option = (name: string): string => view.call('entrycget', index, `-${name}`);
      const isOn = (): boolean =>
        view.tcl.attempt('set', option('variable')) &&
        view.tcl.getVar(option('variable')) === option(type === 'checkbutton' ? 'onvalue' : 'value');
      const activate = (): void => {
        if (type === 'cascade') return this.toggle(view, option('menu'), depth);
        this.#open = [];
        view.tcl.call('after', 'idle', [view.path, 'invoke', index]);
      };
      return [
        {
          role,
          text: option('label'),
          disabled: option('state') === 'disabled',
          checked: role === 'menuitem' ? undefined : isOn(),
          ...(this.areWidgets ? { bounds: boundsOf(view, index) } : { activate }),
        },
      ];
    });
  }
}

function boundsOf(view: View, index: number): Bounds {
  const [x, y] = ['xposition', 'yposition'].map((command) => Number(view.call(command, index)));
  const next = Number(view.call('xposition', index + 1));
  const isBar = view.option('type') === 'menubar';
  const width = next > x! ? next - x! : isBar ? 2 * ITEM_SIZE : view.bounds.width - 2 * x!;
  return view.inside(x!, y!, width, ITEM_SIZE);
}
