import { TkEngine } from 'async-gui/tk';
import { expect, inject, test } from 'vitest';
import { driver } from '../support/engine.js';
import { testDriver } from './suite.js';

await testDriver('tk');

test.skipIf(!inject('toolkits').includes('tk'))(
  'fill waits for a program that is slow to handle each key',
  async () => {
    const engine = new TkEngine();
    const field = engine.root.create('ttk::entry').pack();
    field.bind('<Key>', () => engine.tcl.call('after', 10));
    const ui = driver(engine);
    for (const text of ['abcdefghijklm', 'Жя αΩ 日本語']) {
      await ui.getByRole('textbox').fill(text);
      expect(field.call('get')).toBe(text);
    }
  },
);
