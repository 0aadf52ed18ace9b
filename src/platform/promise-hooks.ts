// V8's promise hooks. Bun and Deno have none.
import { otherRuntime } from './runtime.js';

/**
 * Calls `listener` as each promise is made, with the promise that it is chained to, if there is one. Gives the function
 * that stops this, or nothing if the runtime cannot do it.
 */
export function onEachPromise(
  listener: (promise: Promise<unknown>, parent: Promise<unknown> | undefined) => void,
): (() => void) | undefined {
  if (otherRuntime()) return undefined;
  return process.getBuiltinModule('node:v8').promiseHooks?.onInit(listener) as (() => void) | undefined;
}
