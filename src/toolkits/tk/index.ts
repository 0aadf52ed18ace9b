export { TclError } from './errors.js';
export type { TclCommand, TclVariable } from './handles.js';
export type { Tcl } from './tcl.js';
export { TkEngine } from './tk-engine.js';
export type { TclValue } from './values.js';
export type { TkEvent, Widget } from './widget.js';
export type { GridOptions, PackOptions, PlaceOptions, WidgetKind, WidgetOptions } from './widget-options.js';
