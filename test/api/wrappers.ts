// A package built on the library, which leaves its types to inference. Compiled, never run.
import * as gui from 'async-gui';
import { draggable, droppable } from 'async-gui/drag';
import type { Widget } from 'async-gui/tk';

declare const engine: gui.Engine;
declare const widget: Widget;

export const handle = engine.async;
export const startInEngine = engine.start.bind(engine);
export const restarting = engine.async({ overlap: 'restart' });
export const handler = <R>(fn: () => R) => engine.async(fn);
export const both = <A extends gui.Yieldable, B extends gui.Yieldable>(a: A, b: B) => gui.all([a, b]);
export const either = <A extends gui.Yieldable, B extends gui.Yieldable>(a: A, b: B) => gui.waitAny(a, b);
export const launch = <B extends gui.Yieldable>(body: B) => gui.start(body);
export const each = <K extends gui.Task>(tasks: K[]) => gui.start(new gui.MultiTask(tasks));
export const item = new gui.Channel<string>().get();
export const work = gui.workerModule<{ count(folder: string): number }>('/work.js');
export const startChild = (nursery: gui.Nursery) => nursery.start.bind(nursery);
export const [pack, grid, place] = [
  widget.pack.bind(widget),
  widget.grid.bind(widget),
  widget.place.bind(widget),
];

const wrap =
  <Args extends unknown[], R>(fn: (...args: Args) => R) =>
  (...args: Args) =>
    fn(...args);
export const wrapped = [
  wrap(gui.start),
  wrap(gui.confirmDialog),
  wrap(gui.messageDialog),
  wrap(gui.saveFileDialog),
  wrap(gui.fadeTransition),
  wrap(gui.animAttrs),
  wrap(gui.syncAttr),
  wrap(draggable),
  wrap(droppable),
] as const;
export const entriesOf = <K extends gui.Task, U extends boolean>(multi: gui.MultiTask<K, U>) =>
  multi.entries();
export const reporting = gui.workerModule<{ count(this: gui.TaskContext<number>): number }>('/work.js').count;
