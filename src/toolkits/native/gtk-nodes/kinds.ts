// What each class of GTK's widgets is to the test driver. A widget takes the entry of the nearest class that has one.
import type { ViewNode } from '../../../engine/view-node.js';
import type { Pointer } from '../ffi.js';
import type { GtkLibrary } from './library.js';
import { choicesOfComboBox, choicesOfDropDown, TreeView } from './models.js';

/** With `isLeaf`, the widgets in it are only its parts, and are left out. */
export type Kind = ViewNode<never> & { readonly isLeaf?: boolean };
type Describe = (gtk: GtkLibrary, widget: Pointer) => Kind;

const TEXT_ITER_BYTES = 80;
/** In `GtkButtonRole`, and in the flags of a widget's state. */
const [CHECK_ROLE, RADIO_ROLE, SELECTED_STATE] = ['GTK_BUTTON_ROLE_CHECK', 'GTK_BUTTON_ROLE_RADIO', 4];

function textIn(gtk: GtkLibrary, widget: Pointer): string {
  // The label of a menu's shortcut is no part of its item's name.
  const isWanted = (one: Pointer): boolean =>
    gtk.is(one, 'GtkLabel') && (gtk.version === 3 || cssNameOf(gtk, one) !== 'accelerator');
  return gtk
    .familyOf(widget)
    .filter(isWanted)
    .map((label) => gtk.string('label_get_text', label))
    .join(' ')
    .trim();
}

function cssNameOf(gtk: GtkLibrary, widget: Pointer): string | undefined {
  return gtk.string('widget_get_css_name', widget);
}

function control(gtk: GtkLibrary, widget: Pointer, role: Kind['role'], more: Partial<Kind> = {}): Kind {
  return { role, text: textIn(gtk, widget), isLeaf: true, ...more };
}

function entry(gtk: GtkLibrary, widget: Pointer, role: Kind['role'] = 'textbox'): Kind {
  const { version } = gtk;
  const inner = version === 3 ? widget : (gtk.object('editable_get_delegate', widget) ?? widget);
  const name = version === 3 ? 'entry' : 'text';
  return {
    role,
    isLeaf: true,
    value: gtk.string(version === 3 ? 'entry_get_text' : 'editable_get_text', widget) ?? '',
    readOnly: !gtk.flag('editable_get_editable', widget),
    password: !gtk.flag(`${name}_get_visibility`, inner),
    focus: () => gtk.act(name, 'grab_focus_without_selecting', inner),
  };
}

const textView: Describe = (gtk, widget) => {
  const buffer = gtk.object('text_view_get_buffer', widget);
  const [start, end] = [Buffer.alloc(TEXT_ITER_BYTES), Buffer.alloc(TEXT_ITER_BYTES)];
  gtk.call('void gtk_text_buffer_get_bounds(void *, void *, void *)', buffer, start, end);
  return {
    role: 'textbox',
    isLeaf: true,
    multiline: true,
    value: gtk.takeString(
      gtk.call('void *gtk_text_buffer_get_text(void *, void *, void *, int)', buffer, start, end, 0),
    ),
    readOnly: !gtk.flag('text_view_get_editable', widget),
  };
};

const comboBox: Describe = (gtk, widget) => {
  const options = choicesOfComboBox(gtk, widget);
  const field =
    gtk.flag('combo_box_get_has_entry', widget) &&
    gtk.object(gtk.version === 3 ? 'bin_get_child' : 'combo_box_get_child', widget);
  return {
    ...(field
      ? entry(gtk, field)
      : { value: options[gtk.integer('combo_box_get_active', widget)] ?? '', readOnly: true }),
    role: 'combobox',
    isLeaf: true,
    options,
    setValue: (value) => gtk.act('combo_box', 'set_active', widget, options.indexOf(value)),
  };
};

const dropDown: Describe = (gtk, widget) => {
  const options = choicesOfDropDown(gtk, widget);
  const value = options[gtk.integer('drop_down_get_selected', widget)] ?? '';
  const setValue = (chosen: string): void =>
    gtk.act('drop_down', 'set_selected', widget, options.indexOf(chosen));
  return { role: 'combobox', isLeaf: true, readOnly: true, options, value, setValue };
};

/** GTK 4 has one class for both, and draws a button that is in a group with a radio. */
const checkButton: Describe = (gtk, widget) => {
  if (gtk.version === 3) {
    const role = gtk.is(widget, 'GtkRadioButton') ? 'radio' : 'checkbox';
    return control(gtk, widget, role, { checked: gtk.flag('toggle_button_get_active', widget) });
  }
  const isRadio = gtk.childrenOf(widget).some((child) => cssNameOf(gtk, child) === 'radio');
  return control(gtk, widget, isRadio ? 'radio' : 'checkbox', {
    checked: gtk.flag('check_button_get_active', widget),
  });
};

const menuItem: Describe = (gtk, widget) => {
  const submenu = gtk.object('menu_item_get_submenu', widget);
  return control(gtk, widget, 'menuitem', {
    expanded: submenu === undefined ? undefined : gtk.flag('widget_get_mapped', submenu),
  });
};

const modelButton: Describe = (gtk, widget) => {
  const kind = gtk.property(widget, 'role');
  const role = kind === CHECK_ROLE ? 'menuitemcheckbox' : kind === RADIO_ROLE ? 'menuitemradio' : 'menuitem';
  return control(gtk, widget, role, {
    checked: role === 'menuitem' ? undefined : gtk.property(widget, 'active') === 'TRUE',
  });
};

/** The rows and cells of GTK 4's list views are of private classes, which have changed between its versions. */
const listItem: Describe = (gtk, widget) => {
  const parent = gtk.object('widget_get_parent', widget)!;
  if (cssNameOf(gtk, widget) === 'cell') return { role: 'cell' };
  const isInTable =
    gtk.is(parent, 'GtkColumnView') || gtk.is(gtk.object('widget_get_parent', parent), 'GtkColumnView');
  return {
    role: isInTable ? 'row' : 'option',
    selected: (gtk.integer('widget_get_state_flags', widget) & SELECTED_STATE) !== 0,
    scrollIntoView: () => scrollToRow(gtk, widget),
  };
};

function scrollBy(gtk: GtkLibrary, scrolled: Pointer, distances: readonly number[]): void {
  for (const [index, axis] of ['h', 'v'].entries()) {
    const adjustment = gtk.object(`scrolled_window_get_${axis}adjustment`, scrolled)!;
    const value = gtk.double('adjustment_get_value', adjustment) + distances[index]! / gtk.scaleOf(scrolled);
    gtk.act('adjustment', 'set_value', adjustment, value, 'double');
  }
}

/** A row of a list view that is out of view has no place. So this goes by how many rows it is from one that has. */
function scrollToRow(gtk: GtkLibrary, row: Pointer): void {
  let scrolled = gtk.object('widget_get_parent', row);
  const rows = gtk.childrenOf(scrolled!);
  while (scrolled && !gtk.is(scrolled, 'GtkScrolledWindow'))
    scrolled = gtk.object('widget_get_parent', scrolled);
  const shown = rows.filter((one) => gtk.flag('widget_get_mapped', one));
  const middle = shown[shown.length >> 1];
  if (scrolled && middle)
    scrollBy(gtk, scrolled, [0, (rows.indexOf(row) - rows.indexOf(middle)) * gtk.boundsOf(middle)!.height]);
}

const as =
  (role: Kind['role'], isLeaf = false): Describe =>
  () => ({ role, isLeaf });
const named =
  (role: Kind['role']): Describe =>
  (gtk, widget) =>
    control(gtk, widget, role);

export const KINDS: Record<string, Describe> = {
  GtkLabel: (gtk, widget) => ({ role: 'text', text: gtk.string('label_get_text', widget), isLeaf: true }),
  GtkImage: as('img', true),
  GtkPicture: as('img', true),
  GtkFrame: (gtk, widget) => ({ role: 'group', text: gtk.string('frame_get_label', widget) }),
  GtkButton: named('button'),
  GtkLinkButton: named('link'),
  GtkMenuButton: named('button'),
  GtkToggleButton: (gtk, widget) =>
    control(gtk, widget, 'button', { checked: gtk.flag('toggle_button_get_active', widget) }),
  GtkCheckButton: checkButton,
  GtkSwitch: (gtk, widget) => ({
    role: 'switch',
    checked: gtk.flag('switch_get_active', widget),
    isLeaf: true,
  }),
  GtkEntry: entry,
  GtkPasswordEntry: entry,
  GtkSearchEntry: entry,
  GtkSpinButton: (gtk, widget) => entry(gtk, widget, 'spinbutton'),
  GtkTextView: textView,
  GtkComboBox: comboBox,
  GtkDropDown: dropDown,
  GtkScale: (gtk, widget) => ({
    role: 'slider',
    isLeaf: true,
    value: String(gtk.double('range_get_value', widget)),
    setValue: (value) => gtk.act('range', 'set_value', widget, Number(value), 'double'),
  }),
  GtkProgressBar: (gtk, widget) => ({
    role: 'progressbar',
    isLeaf: true,
    value: String(Math.round(100 * gtk.double('progress_bar_get_fraction', widget))),
  }),
  GtkScrolledWindow: (gtk, widget) => ({
    role: 'generic',
    scrollBy: (...distances) => scrollBy(gtk, widget, distances),
  }),
  GtkScrollbar: as('generic', true),
  GtkListBox: as('listbox'),
  GtkListBoxRow: (gtk, widget) => ({
    role: 'option',
    selected: gtk.flag('list_box_row_is_selected', widget),
  }),
  GtkListBase: (gtk, widget) => ({
    role: gtk.is(gtk.object('widget_get_parent', widget), 'GtkColumnView') ? 'generic' : 'listbox',
  }),
  GtkListItemWidget: listItem,
  GtkListItemBase: listItem,
  GtkColumnView: as('table'),
  GtkColumnViewTitle: named('columnheader'),
  GtkTreeView(gtk, widget) {
    const view = new TreeView(gtk, widget);
    return {
      role: view.role,
      isLeaf: true,
      get items() {
        return view.items;
      },
    };
  },
  GtkMenuBar: as('menubar'),
  GtkPopoverMenuBar: as('menubar'),
  GtkMenu: as('menu'),
  GtkPopoverMenu: as('menu'),
  GtkMenuItem: menuItem,
  GtkSeparatorMenuItem: as('generic'),
  GtkPopoverMenuBarItem: named('menuitem'),
  GtkModelButton: modelButton,
  GtkCheckMenuItem(gtk, widget) {
    const role = gtk.flag('check_menu_item_get_draw_as_radio', widget) ? 'menuitemradio' : 'menuitemcheckbox';
    return control(gtk, widget, role, { checked: gtk.flag('check_menu_item_get_active', widget) });
  },
  // GTK 3 makes every item of a menu model from this class, which derives from that of a check item.
  GtkModelMenuItem: (gtk, widget) => ({
    ...menuItem(gtk, widget),
    checked: gtk.flag('check_menu_item_get_active', widget),
  }),
};

/** The tabs of a notebook, and its pages. The labels of the tabs are among its children too, and are left out. */
export function partsOfNotebook(
  gtk: GtkLibrary,
  notebook: Pointer,
): { tabs: ViewNode<never>[]; pages: Pointer[] } {
  const pages = Array.from({ length: gtk.integer('notebook_get_n_pages', notebook) }, (_, index) =>
    gtk.call<Pointer>('void *gtk_notebook_get_nth_page(void *, int)', notebook, index),
  );
  const tabs = pages.map((page, index): ViewNode<never> => {
    const label = gtk.call<Pointer | null>(
      'void *gtk_notebook_get_tab_label(void *, void *)',
      notebook,
      page,
    );
    return {
      role: 'tab',
      text: label ? textIn(gtk, label) : '',
      selected: index === gtk.integer('notebook_get_current_page', notebook),
      hidden: !gtk.flag('widget_get_visible', page) || !gtk.flag('notebook_get_show_tabs', notebook),
      bounds: label ? gtk.boundsOf(label) : undefined,
      // A tab that does not fit is not shown until it is the current one.
      activate: () => gtk.act('notebook', 'set_current_page', notebook, index),
    };
  });
  return { tabs, pages };
}
