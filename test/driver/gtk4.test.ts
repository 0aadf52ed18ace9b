import { expect, inject, test } from 'vitest';
import { driver, range } from '../support/engine.js';
import { testDriver } from './suite.js';

await testDriver('gtk4');

test.skipIf(!inject('toolkits').includes('gtk4'))(
  'the rows of a ListView count when they are out of view',
  async () => {
    const engine = (await import('./forms/gtk4.js')).createEngine();
    const Gtk = (await import('node-gtk')).default.require('Gtk', '4.0');
    const factory = new Gtk.SignalListItemFactory();
    factory.on('setup', (item) => item.setChild(new Gtk.Label()));
    factory.on('bind', (item) => item.getChild().setLabel(item.getItem().getString()));
    const model = new Gtk.SingleSelection({
      model: Gtk.StringList.new(range(40, (index) => `Item ${index}`)),
    });
    const child = new Gtk.ScrolledWindow({
      child: new Gtk.ListView({ model, factory }),
      minContentHeight: 100,
    });
    new Gtk.Window({ child }).present();
    const ui = driver(engine);
    await ui.getByText('Item 33').click();
    expect([await ui.getByRole('option').count(), model.getSelected()]).toEqual([40, 33]);
  },
);
