// Compiled in a project where `setup gtk` has run, and never run. A line under @ts-expect-error must fail to compile.
import { event, pointerDown } from 'async-gui';
import { draggable } from 'async-gui/drag';
import { GtkEngine } from 'async-gui/gtk';
import gi, { registerClass } from 'node-gtk';
import type Gtk4 from 'node-gtk/types/Gtk-4.0.js';

const engine = new GtkEngine();
const [three, four] = [gi.require('Gtk', '3.0'), gi.require('Gtk', '4.0')];

const button: Gtk4.Button = new four.Button({ label: 'Count' });
new four.Box().append(button);
new three.Box().add(new three.Button());
// @ts-expect-error Only GTK 3 has it.
new four.Box().add(button);
// @ts-expect-error Only GTK 4 has it.
new three.Box().append(new three.Button());
// @ts-expect-error A label is a string.
button.setLabel(1);
// @ts-expect-error There is no such function.
gi.require('GLib').noSuchFunction();
new four.ListStore().setColumnTypes([gi.require('GObject').TYPE_STRING]);
registerClass(class extends four.Button {});

// The library takes their objects.
engine.mainApp = new four.Application();
engine.mainApp = new three.Application();
engine.toolkit.setProperty(button, 'label', 'Stop');
engine.toolkit.setProperty(new three.Button(), 'label', 'Stop');
const onClick = engine.async(
  function* () {
    yield* event(button, 'clicked');
    yield* pointerDown(button);
  },
  { owner: button },
);
button.on('clicked', onClick);
new four.Window().on('close-request', () => (onClick(), true));
draggable(button, { onDragStart: ({ widget }) => widget.setLabel('Moving') });
