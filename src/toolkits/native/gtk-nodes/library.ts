import type { Bounds } from '../../../engine/geometry.js';
import { getOrAdd } from '../../../util/get-or-add.js';
import { type CallC, functionsOf, loadKoffi, type Pointer, toCallback } from '../ffi.js';

const [G_TYPE_OBJECT, GVALUE_BYTES] = [80, 24];
/** node-gtk keeps an object's wrapper under this key. */
const WRAPPER_KEY = 'gnode_js_object';

/** Gives node-gtk's object for an address. */
export type Wrap = (object: Pointer) => Record<string, (...args: unknown[]) => unknown>;

/**
 * The C functions of the GTK that is loaded. Most take one object, and are called here by their name without `gtk_`.
 * koffi runs C on a stack of its own, on which node-gtk cannot call JavaScript. So whatever may call one of the
 * program's handlers goes through `wrap`, if the program uses node-gtk.
 */
export class GtkLibrary {
  readonly version: 3 | 4;
  readonly call: CallC;
  wrap: Wrap | undefined;
  readonly #lineages = new Map<string, string[]>();
  #collected: Pointer[] = [];
  readonly #collect = toCallback((child: Pointer) => void this.#collected.push(child), 'void', [
    'void *',
    'void *',
  ]);

  constructor(version: 3 | 4) {
    this.version = version;
    this.call = functionsOf(version === 3 ? 'libgtk-3.so.0' : 'libgtk-4.so.1');
  }

  flag(name: string, object: Pointer): boolean {
    return this.integer(name, object) !== 0;
  }

  integer(name: string, object: Pointer): number {
    return this.call(`int gtk_${name}(void *)`, object);
  }

  double(name: string, object: Pointer): number {
    return this.call(`double gtk_${name}(void *)`, object);
  }

  string(name: string, object: Pointer): string | undefined {
    return this.call<string | null>(`const char *gtk_${name}(void *)`, object) ?? undefined;
  }

  object(name: string, object: Pointer): Pointer | undefined {
    return this.call<Pointer | null>(`void *gtk_${name}(void *)`, object) ?? undefined;
  }

  /** Calls a method that changes a widget or an adjustment, whose argument is a whole number unless `type` says otherwise. */
  act(owner: string, method: string, object: Pointer, value?: number, type = 'int'): void {
    const args = value === undefined ? [] : [value];
    const camelCase = method.replaceAll(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    if (this.wrap) this.wrap(object)[camelCase]!(...args);
    else
      this.call(`void gtk_${owner}_${method}(void *${args.length > 0 ? `, ${type}` : ''})`, object, ...args);
  }

  /** Makes the renderers of a column show one row. */
  showInCells(column: Pointer, model: Pointer, iter: Buffer): void {
    // Only a column that the program holds can have a function of its own. The model of any other must get no wrapper,
    // which would keep it alive: that of a file chooser then crashes GTK once its dialog has gone.
    if (!this.wrap || !this.call('void *g_object_get_data(void *, const char *)', column, WRAPPER_KEY))
      return void this.call(
        'void gtk_tree_view_column_cell_set_cell_data(void *, void *, void *, int, int)',
        column,
        model,
        iter,
        0,
        0,
      );
    const path = this.takeString(
      this.call('void *gtk_tree_model_get_string_from_iter(void *, void *)', model, iter),
    );
    const rows = this.wrap(model);
    this.wrap(column).cellSetCellData!(rows, (rows.getIterFromString!(path) as unknown[])[1], false, false);
  }

  /** Reads a string that the caller has to free. */
  takeString(pointer: Pointer | null): string | undefined {
    if (!pointer) return undefined;
    const text = loadKoffi().decode(pointer, 'char', -1) as string;
    this.call('void g_free(void *)', pointer);
    return text;
  }

  /** Reads a `GList` that the caller has to free. */
  takeList(list: Pointer | null | undefined): Pointer[] {
    const length = this.call('uint g_list_length(void *)', list ?? null);
    const items = Array.from({ length }, (_, index) =>
      this.call<Pointer>('void *g_list_nth_data(void *, uint)', list, index),
    );
    this.call('void g_list_free(void *)', list ?? null);
    return items;
  }

  /** Reads what `fill` puts in a `GValue`, as text. GLib turns a number or a boolean into a string. */
  readValue(fill: (value: Buffer) => void): string | undefined {
    const [given, text] = [Buffer.alloc(GVALUE_BYTES), Buffer.alloc(GVALUE_BYTES)];
    fill(given);
    this.call(
      'void *g_value_init(void *, size_t)',
      text,
      this.call('size_t g_type_from_name(const char *)', 'gchararray'),
    );
    const isText =
      given.some(Boolean) && this.call('int g_value_transform(void *, void *)', given, text) !== 0;
    const result = isText ? this.call<string | null>('const char *g_value_get_string(void *)', text) : null;
    for (const value of [given, text]) this.call('void g_value_unset(void *)', value);
    return result ?? undefined;
  }

  property(object: Pointer, name: string): string | undefined {
    return this.readValue((value) =>
      this.call('void g_object_get_property(void *, const char *, void *)', object, name, value),
    );
  }

  /** The names of its class and of those that it derives from. */
  lineageOf(object: Pointer): string[] {
    const own = this.call<string>('const char *g_type_name_from_instance(void *)', object);
    return getOrAdd(this.#lineages, own, () => {
      const names: string[] = [];
      let type = this.call('size_t g_type_from_name(const char *)', own);
      for (; type && type !== G_TYPE_OBJECT; type = this.call('size_t g_type_parent(size_t)', type))
        names.push(this.call<string>('const char *g_type_name(size_t)', type));
      return names;
    });
  }

  is(object: Pointer | undefined, className: string): boolean {
    return object !== undefined && this.lineageOf(object).includes(className);
  }

  /** With those that GTK has made as parts of the widget. */
  childrenOf(widget: Pointer): Pointer[] {
    const children: Pointer[] = (this.#collected = []);
    if (this.is(widget, 'GtkContainer'))
      this.call('void gtk_container_forall(void *, void *, void *)', widget, this.#collect, null);
    let child = this.version === 4 ? this.object('widget_get_first_child', widget) : undefined;
    for (; child; child = this.object('widget_get_next_sibling', child)) children.push(child);
    return children;
  }

  /** All that is in the widget and is shown, but for menus that it has opened. */
  familyOf(widget: Pointer): Pointer[] {
    const shown = this.childrenOf(widget).filter(
      (child) => this.flag('widget_get_visible', child) && !this.is(child, 'GtkPopover'),
    );
    return [widget, ...shown.flatMap((child) => this.familyOf(child))];
  }

  scaleOf(widget: Pointer): number {
    return this.integer('widget_get_scale_factor', widget);
  }

  /** Where a rectangle of the widget is in its native window, in the screen's pixels. By default it is the whole widget. */
  boundsOf(widget: Pointer, part?: Bounds): Bounds | undefined {
    if (!this.flag('widget_get_mapped', widget)) return undefined;
    const whole = this.version === 3 ? this.#boundsIn3(widget) : this.#boundsIn4(widget);
    const { x, y, width, height } = part ? { ...part, x: whole.x + part.x, y: whole.y + part.y } : whole;
    const scale = this.scaleOf(widget);
    return { x: x * scale, y: y * scale, width: width * scale, height: height * scale };
  }

  /** The X11 id of a window or a popover, once it has one. On Wayland it has none. */
  nativeWindowOf(widget: Pointer): number | undefined {
    const surface = this.object(this.version === 3 ? 'widget_get_window' : 'native_get_surface', widget);
    if (!this.is(surface, this.version === 3 ? 'GdkX11Window' : 'GdkX11Surface')) return undefined;
    return this.call(`ulong gdk_x11_${this.version === 3 ? 'window' : 'surface'}_get_xid(void *)`, surface);
  }

  /** GTK would do it only in its next frame, and until then a widget is not where it is about to be. */
  layOut(widget: Pointer): void {
    const clock = this.flag('widget_get_mapped', widget) && this.object('widget_get_frame_clock', widget);
    if (clock && this.wrap) this.wrap(clock).emit!('layout');
    else if (clock) this.call('void g_signal_emit_by_name(void *, const char *)', clock, 'layout');
  }

  #boundsIn3(widget: Pointer): Bounds {
    const [x, y] = [new Int32Array(1), new Int32Array(1)];
    const translate = 'int gtk_widget_translate_coordinates(void *, void *, int, int, void *, void *)';
    this.call(translate, widget, this.object('widget_get_toplevel', widget), 0, 0, x, y);
    const [width, height] = ['width', 'height'].map((side) =>
      this.integer(`widget_get_allocated_${side}`, widget),
    );
    return { x: x[0]!, y: y[0]!, width: width!, height: height! };
  }

  #boundsIn4(widget: Pointer): Bounds {
    const native = this.object('widget_get_native', widget);
    const [box, left, top] = [new Float32Array(4), new Float64Array(1), new Float64Array(1)];
    this.call('int gtk_widget_compute_bounds(void *, void *, void *)', widget, native, box);
    this.call('void gtk_native_get_surface_transform(void *, void *, void *)', native, left, top);
    return {
      x: Math.round(box[0]! + left[0]!),
      y: Math.round(box[1]! + top[0]!),
      width: Math.round(box[2]!),
      height: Math.round(box[3]!),
    };
  }
}
