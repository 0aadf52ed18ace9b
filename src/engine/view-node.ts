import type { Bounds } from './geometry.js';

/** What a widget is to its user. These are ARIA's roles, with `window`, `text` for a label, and `generic` for the rest. */
export type Role =
  | 'window'
  | 'dialog'
  | 'group'
  | 'text'
  | 'img'
  | 'button'
  | 'link'
  | 'checkbox'
  | 'radio'
  | 'switch'
  | 'textbox'
  | 'spinbutton'
  | 'combobox'
  | 'slider'
  | 'progressbar'
  | 'tablist'
  | 'tab'
  | 'menubar'
  | 'menu'
  | 'menuitem'
  | 'menuitemcheckbox'
  | 'menuitemradio'
  | 'listbox'
  | 'option'
  | 'table'
  | 'row'
  | 'columnheader'
  | 'cell'
  | 'tree'
  | 'treeitem'
  | 'generic';

/**
 * A window, a widget or a part of one, as the hook `describeWindows` shows it to the test driver. The driver uses a
 * node only until the toolkit next handles an event, and reads only what it needs, so any member may be a getter.
 */
export interface ViewNode<Widget extends object = object> {
  /** What it is. */
  readonly role: Role;
  /** The toolkit's widget. A part of a widget, such as a row, has none of its own. */
  readonly widget?: Widget;
  /** The text that it shows, with no markup and no mark for a shortcut. For a window, this is the title. */
  readonly text?: string;
  /** The text of the label that the toolkit links to it. */
  readonly label?: string;
  /** What a field holds, the number of a slider, or the percentage of a progress bar. */
  readonly value?: string;
  /** The choices of a combo box. */
  readonly options?: readonly string[];
  /** The widgets in it. Where they overlap, a later one covers an earlier one. */
  readonly children?: readonly ViewNode<Widget>[];
  /** The rows, cells or texts that it draws itself. They are read only for a search that could match one. */
  readonly items?: readonly ViewNode<Widget>[];
  /** The X11 id or the Windows handle of the window that it is drawn in. Default: that of the node around it. */
  readonly nativeWindow?: number;
  /** @internal For a window: it answers X11's pings, though it does not say so. */
  readonly answersPings?: boolean;
  /** Where it is in that native window, in the screen's pixels. */
  readonly bounds?: Bounds;
  /** Whether it is not shown. That applies to all that is in it. */
  readonly hidden?: boolean;
  /** Whether it takes no input. That applies to all that is in it. */
  readonly disabled?: boolean;
  /** For a window or a menu: whether it keeps input from the others. If several do, the last one counts. */
  readonly modal?: boolean;
  /** Whether clicks go through it to what lies beneath, and what is in it can be seen outside its bounds. */
  readonly clickThrough?: boolean;
  /** Whether it is ticked or switched on. It is left out for a widget that cannot be. */
  readonly checked?: boolean;
  /** Whether a tab or a row is selected. */
  readonly selected?: boolean;
  /** Whether a row shows the rows under it, or the item of a menu its submenu. It is left out if there are none. */
  readonly expanded?: boolean;
  /** Whether it gets the keys while its window is active. */
  readonly focused?: boolean;
  /** Whether a field refuses typing. */
  readonly readOnly?: boolean;
  /** Whether a field hides its text. */
  readonly password?: boolean;
  /** Whether a field takes several lines. */
  readonly multiline?: boolean;
  /** Gives it the keyboard focus within its window. */
  focus?(): void;
  /** Selects all the text of a field. */
  selectAll?(): void;
  /** Sets a slider, a combo box, or a field that has no native window, with the events that a user would cause. */
  setValue?(value: string): void;
  /** Does what a click does, for a node that has no native window or no bounds. */
  activate?(): void;
  /** Scrolls the list that this row is in, so that the row can be seen. */
  scrollIntoView?(): void;
  /** Scrolls what is in it by this many pixels, to show what lies to the right and below. */
  scrollBy?(x: number, y: number): void;
}
