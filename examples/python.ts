import type { Python } from 'async-gui/wx';

/** Python's objects have no types here. `PythonObject` would need a `!` at each dot, under noUncheckedIndexedAccess. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Untyped = any;

/** Kivy keeps each widget in a module that is named after it. */
export function kivyWidgets(python: Python): Untyped {
  const load = (_: object, name: string): unknown => python.import(`kivy.uix.${name.toLowerCase()}`)[name];
  return new Proxy({}, { get: load });
}
