// Running a function on the main thread in the middle of whatever JavaScript it is running. Node has no public way, but
// the inspector does that to evaluate an expression for another thread. It opens no port and enables no debugger for
// this, so the program's own debugger is not disturbed. Native code is not interrupted: the call comes when it returns.
import { nodeGlobal } from './runtime.js';

const HANDLER = 'async-gui.interrupt';

/** On the main thread: sets the function that an interrupt calls. */
export function onInterrupt(handler: (value: number) => void): void {
  Object.defineProperty(nodeGlobal.process, Symbol.for(HANDLER), { value: handler, configurable: true });
}

/**
 * For another thread: the source of a function `(value, done)`, which has the handler called with `value`, and then
 * calls `done`. It throws in that thread if the inspector refuses. Each call has a session of its own, because one that
 * stayed connected would hold up the program's exit.
 */
export const INTERRUPT_SOURCE: string = `(value, done) => {
  const session = new (require('node:inspector').Session)();
  session.connectToMainThread();
  const expression = "process[Symbol.for('${HANDLER}')](" + value + ')';
  session.post('Runtime.evaluate', { expression, disableBreaks: true, silent: true }, (error) => {
    session.disconnect();
    done();
    if (error) throw error;
  });
}`;
