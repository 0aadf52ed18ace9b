import type { Tcl } from './tcl.js';

/** Sends the mouse's events to one window, until the returned function gives the grab back to whoever had it. */
export function grab(tcl: Tcl, window: string): () => void {
  const [earlier] = tcl.splitList(tcl.call('grab', 'current'));
  const scope = earlier && tcl.call('grab', 'status', earlier) === 'global' ? ['-global'] : [];
  tcl.attempt('grab', 'set', window);
  return () => {
    tcl.attempt('grab', 'release', window);
    if (earlier) tcl.attempt('grab', 'set', ...scope, earlier);
  };
}
