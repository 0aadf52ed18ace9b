// What the conformance suite needs to know of the Athena widgets. The test driver does the rest.
import type { Harness } from 'async-gui/testing';
import { AthenaEngine } from './engine.js';
import { createWindow, Widget } from './widget.js';

export const harness: Harness<AthenaEngine> = {
  createEngine: (options) => new AthenaEngine(options),
  setTimer: ({ mainApp }, ms, callback) => mainApp.after(ms, callback),
  clickEvent: 'clicked',
  showWindow({ mainApp }) {
    const { window, page } = createWindow(mainApp, 'Conformance');
    const [button, field] = [new Widget(page, 'command', { label: 'Press' }), new Widget(page, 'asciiText')];
    return { window: window.show(), button, field };
  },
};
