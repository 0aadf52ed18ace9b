// A program on the adapter in engine.ts. It needs X11. Run it with: npx tsx examples/athena/main.ts
import { confirmDialog, event } from 'async-gui';
import { AthenaEngine } from './engine.js';
import { createWindow, Widget } from './widget.js';

const engine = new AthenaEngine();
const { window, page } = createWindow(engine.mainApp, 'Athena');
const name = new Widget(page, 'asciiText');
const greet = new Widget(page, 'command', { label: 'Greet' });
const status = new Widget(page, 'label', { label: 'Type your name.', borderWidth: 0 });
window.show();
name.focus();

engine.start(function* () {
  for (;;) {
    yield* event(greet, 'clicked');
    if (yield* confirmDialog(`Greet ${name.text}?`)) status.text = `Hello, ${name.text}!`;
  }
});
await engine.run();
