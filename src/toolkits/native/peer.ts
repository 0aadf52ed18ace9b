import { refuseInWorker, ToolkitUnavailableError } from '../../engine/errors.js';
import { setupAdvice } from '../../engine/packed.js';
import { require } from '../../tasks/common/program.js';

/** Loads a toolkit's npm package, which the program installs beside the library. */
export function loadPeer(name: string, toolkit: string): unknown {
  refuseInWorker(name);
  try {
    return require(name);
  } catch (cause) {
    const reason = (cause as Error).message.split('\n')[0];
    throw new ToolkitUnavailableError(`${name} cannot be loaded (${reason}). ${setupAdvice(toolkit)}`, {
      cause,
    });
  }
}
