// Each kit does the same few things in its toolkit's own way, for the tests and the benchmark.
import { TkEngine } from 'async-gui/tk';

export const imports = `import { TkEngine } from 'async-gui/tk'; new TkEngine();`;
export const pressEvent = '<Button-1>';
export const createEngine = (options) => new TkEngine(options);

export function setTimer({ tcl }, ms, callback) {
  const command = tcl.createCommand(() => (command.dispose(), callback()));
  tcl.call('after', ms, command);
}

/** The button fills the top of the window. */
export function openWindow({ root, tcl }, title) {
  const window = tcl.call('pack', 'slaves', root) ? root.create('toplevel') : root;
  window.wm('title', title);
  const button = window.create('ttk::button', { text: 'Press' }).pack({ fill: 'x' });
  const field = window.create('ttk::entry').pack();
  return {
    window,
    button,
    field,
    onClick: (handler) => button.configure({ command: handler }),
    setText: (text) => (field.call('delete', 0, 'end'), field.call('insert', 0, text)),
    destroyButton: () => button.destroy(),
    blockingDialog: (name) => tcl.call('tk_messageBox', { title: name, message: 'Blocking' }),
  };
}
