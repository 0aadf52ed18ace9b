// Tk has no event for a window's close button. It runs one script, the window's protocol WM_DELETE_WINDOW.
import type { Tcl } from './tcl.js';
import type { Widget } from './widget.js';

function scriptOf(window: Widget): string {
  return window.wm('protocol', 'WM_DELETE_WINDOW');
}

function run(tcl: Tcl, window: Widget, script: string): void {
  if (script) tcl.eval(script);
  else window.destroy();
}

export function onCloseRequest(tcl: Tcl, window: Widget, listener: () => boolean): () => void {
  const earlier = scriptOf(window);
  let isListening = true;
  const command = tcl.callback(() => void ((isListening && listener()) || run(tcl, window, earlier)));
  window.wm('protocol', 'WM_DELETE_WINDOW', command);
  return () => {
    if (!isListening) return;
    isListening = false;
    // A later listener may still pass requests on to this one.
    if (window.exists && scriptOf(window) !== command.name) return;
    if (window.exists) window.wm('protocol', 'WM_DELETE_WINDOW', earlier);
    command.dispose();
  };
}

export function requestClose(tcl: Tcl, window: Widget): void {
  if (window.exists) run(tcl, window, scriptOf(window));
}
