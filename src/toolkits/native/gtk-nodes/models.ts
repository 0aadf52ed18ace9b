// The rows of a GtkTreeView and the choices of a combo box, which are in a model and are no widgets.
import type { Bounds } from '../../../engine/geometry.js';
import type { ViewNode } from '../../../engine/view-node.js';
import type { Pointer } from '../ffi.js';
import type { GtkLibrary } from './library.js';

type Part = ViewNode<never>;

const [ITER_BYTES, LIST_ONLY, G_TYPE_STRING] = [32, 2, 64];

function childrenOf(gtk: GtkLibrary, model: Pointer, parent: Buffer | null): Buffer[] {
  const [iter, rows] = [Buffer.alloc(ITER_BYTES), [] as Buffer[]];
  // The model of GTK's file chooser says that nothing has children, even its root.
  let isValid = gtk.call(
    'int gtk_tree_model_iter_nth_child(void *, void *, void *, int)',
    model,
    iter,
    parent,
    0,
  );
  for (; isValid; isValid = gtk.call('int gtk_tree_model_iter_next(void *, void *)', model, iter))
    rows.push(Buffer.from(iter));
  return rows;
}

export function choicesOfComboBox(gtk: GtkLibrary, combo: Pointer): string[] {
  const model = gtk.object('combo_box_get_model', combo);
  if (!model) return [];
  const columns = Array.from({ length: gtk.integer('tree_model_get_n_columns', model) }, (_, index) => index);
  const isText = (index: number): boolean =>
    gtk.call('size_t gtk_tree_model_get_column_type(void *, int)', model, index) === G_TYPE_STRING;
  const named = gtk.integer('combo_box_get_entry_text_column', combo);
  const column = named >= 0 ? named : (columns.find(isText) ?? 0);
  const read = 'void gtk_tree_model_get_value(void *, void *, int, void *)';
  return childrenOf(gtk, model, null).map(
    (iter) => gtk.readValue((value) => gtk.call(read, model, iter, column, value)) ?? '',
  );
}

export function choicesOfDropDown(gtk: GtkLibrary, dropDown: Pointer): string[] {
  const [model, expression] = [
    gtk.object('drop_down_get_model', dropDown),
    gtk.object('drop_down_get_expression', dropDown),
  ];
  return Array.from(
    { length: model ? gtk.call('uint g_list_model_get_n_items(void *)', model) : 0 },
    (_, index) => {
      const item = gtk.call<Pointer>('void *g_list_model_get_item(void *, uint)', model, index);
      const evaluate = (value: Buffer): unknown =>
        gtk.call('int gtk_expression_evaluate(void *, void *, void *)', expression, item, value);
      const text = expression
        ? gtk.readValue(evaluate)
        : gtk.is(item, 'GtkStringObject') && gtk.string('string_object_get_string', item);
      gtk.call('void g_object_unref(void *)', item);
      return text || '';
    },
  );
}

export class TreeView {
  readonly role: 'table' | 'tree' | 'listbox';
  readonly #gtk: GtkLibrary;
  readonly #view: Pointer;
  readonly #model: Pointer | undefined;
  readonly #columns: Pointer[];

  constructor(gtk: GtkLibrary, view: Pointer) {
    this.#gtk = gtk;
    this.#view = view;
    const model = (this.#model = gtk.object('tree_view_get_model', view));
    this.#columns = gtk
      .takeList(gtk.object('tree_view_get_columns', view))
      .filter((one) => gtk.flag('tree_view_column_get_visible', one));
    const textColumns = this.#columns.filter(
      (column) => this.#cellsOf(column, 'GtkCellRendererText').length > 0,
    );
    const isFlat = !model || (gtk.integer('tree_model_get_flags', model) & LIST_ONLY) !== 0;
    const isTable = textColumns.length > 1 || gtk.flag('tree_view_get_headers_visible', view);
    this.role = isTable ? 'table' : isFlat ? 'listbox' : 'tree';
  }

  /** The rows are in a node of their own, since the headings hide those that are scrolled under them. */
  get items(): Part[] {
    const gtk = this.#gtk;
    const whole = gtk.boundsOf(this.#view);
    const top = this.#inWidget({ x: 0, y: 0, width: 0, height: 0 })?.y ?? 0;
    const bounds = whole && { ...whole, y: top, height: whole.height - (top - whole.y) };
    const rows: Part = { role: 'generic', bounds, items: this.#model ? this.#rowsUnder(null) : [] };
    if (!gtk.flag('tree_view_get_headers_visible', this.#view)) return [rows];
    const headings = this.#columns.map((column): Part => ({
      role: 'columnheader',
      text: gtk.string('tree_view_column_get_title', column),
      bounds: gtk.boundsOf(gtk.object('tree_view_column_get_button', column)!),
    }));
    return [{ role: 'row', items: headings }, rows];
  }

  #rowsUnder(parent: Buffer | null): Part[] {
    const [gtk, model] = [this.#gtk, this.#model!];
    const selection = gtk.object('tree_view_get_selection', this.#view);
    return childrenOf(gtk, model, parent).flatMap((iter) => {
      const hasRows = gtk.call('int gtk_tree_model_iter_has_child(void *, void *)', model, iter) !== 0;
      const isExpanded = (path: Pointer): boolean =>
        gtk.call('int gtk_tree_view_row_expanded(void *, void *)', this.#view, path) !== 0;
      const expanded = hasRows ? this.#withPath(iter, isExpanded) : undefined;
      const cells = this.#columns.map((column) => this.#cell(iter, column));
      const isTable = this.role === 'table';
      const row: Part = {
        role: isTable ? 'row' : this.role === 'tree' ? 'treeitem' : 'option',
        ...(isTable
          ? { items: cells }
          : {
              text: cells
                .map(({ text }) => text)
                .join(' ')
                .trim(),
            }),
        checked: cells.find(({ checked }) => checked !== undefined)?.checked,
        selected: gtk.call('int gtk_tree_selection_iter_is_selected(void *, void *)', selection, iter) !== 0,
        expanded,
        get bounds() {
          const [first, last] = [cells[0]?.bounds, cells.at(-1)?.bounds];
          return first && last && { ...first, width: last.x + last.width - first.x };
        },
      };
      return expanded ? [row, ...this.#rowsUnder(iter)] : [row];
    });
  }

  #cell(iter: Buffer, column: Pointer): Part {
    const gtk = this.#gtk;
    gtk.showInCells(column, this.#model!, iter);
    const [toggle] = this.#cellsOf(column, 'GtkCellRendererToggle');
    const locate = (path: Pointer): Bounds | undefined => {
      const area = new Int32Array(4);
      gtk.call(
        'void gtk_tree_view_get_background_area(void *, void *, void *, void *)',
        this.#view,
        path,
        column,
        area,
      );
      return this.#inWidget({ x: area[0]!, y: area[1]!, width: area[2]!, height: area[3]! });
    };
    const getBounds = (): Bounds | undefined => this.#withPath(iter, locate);
    return {
      role: 'cell',
      text: this.#cellsOf(column, 'GtkCellRendererText')
        .flatMap((cell) => gtk.property(cell, 'text') || [])
        .join(' '),
      checked: toggle === undefined ? undefined : gtk.flag('cell_renderer_toggle_get_active', toggle),
      get bounds() {
        return getBounds();
      },
    };
  }

  #cellsOf(column: Pointer, className: string): Pointer[] {
    const gtk = this.#gtk;
    return gtk
      .takeList(gtk.object('cell_layout_get_cells', column))
      .filter((cell) => gtk.is(cell, className));
  }

  #withPath<T>(iter: Buffer, use: (path: Pointer) => T): T {
    const path = this.#gtk.call<Pointer>('void *gtk_tree_model_get_path(void *, void *)', this.#model, iter);
    const result = use(path);
    this.#gtk.call('void gtk_tree_path_free(void *)', path);
    return result;
  }

  /** Takes a rectangle in the coordinates of the rows. */
  #inWidget(area: Bounds): Bounds | undefined {
    const [x, y] = [new Int32Array(1), new Int32Array(1)];
    const convert =
      'void gtk_tree_view_convert_bin_window_to_widget_coords(void *, int, int, void *, void *)';
    this.#gtk.call(convert, this.#view, area.x, area.y, x, y);
    return this.#gtk.boundsOf(this.#view, { ...area, x: x[0]!, y: y[0]! });
  }
}
