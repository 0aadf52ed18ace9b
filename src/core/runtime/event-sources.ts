// While a toolkit is in a loop of its own, as for a menu, Node's loop stands still. So whatever jobs wait for is also
// listed here, where the toolkit's loop can poll it.
import { clearImmediate, setImmediate } from 'node:timers';
import { guard } from '../../util/guard.js';

/** Each source does what is due, without waiting. A source may be called again while it is still on the stack. */
export const eventSources: Set<() => void> = new Set();

/** `depth` is how many polls are on the stack. Code that must not be re-entered at one depth may be at the next. */
export const polling = { depth: 0 };

export function pollEventSources(): void {
  polling.depth++;
  for (const source of Array.from(eventSources)) if (eventSources.has(source)) guard(source, throwLater);
  polling.depth--;
}

/** Makes the error of a source an uncaught exception, as it would have been in Node's loop. */
function throwLater(error: unknown): void {
  setImmediate(() => {
    throw error;
  });
}

/** Like `setImmediate`, in either loop. */
export function callSoon(callback: () => void): void {
  const call = (): void => {
    eventSources.delete(call);
    clearImmediate(immediate);
    callback();
  };
  const immediate = setImmediate(call);
  eventSources.add(call);
}
