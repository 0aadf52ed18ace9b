import type { Role } from '../../engine/view-node.js';

/**
 * How the driver treats each role. A `field` is named by its label, a `control` or an `item` by what it shows, and a
 * `frame` by its title. A `list` is a field, and a `menu` a frame, whose parts keep the order that the toolkit gives.
 */
export const ROLES: Record<Role, 'frame' | 'menu' | 'field' | 'list' | 'control' | 'item' | 'plain'> = {
  window: 'frame',
  dialog: 'frame',
  group: 'frame',
  menubar: 'menu',
  menu: 'menu',
  tablist: 'menu',
  textbox: 'field',
  spinbutton: 'field',
  combobox: 'field',
  slider: 'field',
  progressbar: 'field',
  listbox: 'list',
  table: 'list',
  tree: 'list',
  button: 'control',
  link: 'control',
  checkbox: 'control',
  radio: 'control',
  switch: 'control',
  tab: 'control',
  menuitem: 'control',
  menuitemcheckbox: 'control',
  menuitemradio: 'control',
  option: 'item',
  row: 'item',
  columnheader: 'item',
  cell: 'item',
  treeitem: 'item',
  text: 'item',
  img: 'plain',
  generic: 'plain',
};

export const ROWS: readonly Role[] = ['row', 'option', 'treeitem'];
