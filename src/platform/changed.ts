import { warnOnce } from '../util/warn.js';

/** Warns once that a part of Node is missing or has changed. `effect` is a sentence that says what is lost. */
export function warnOfChange(part: string, effect: string): void {
  warnOnce(
    'ASYNC_GUI_PLATFORM',
    `async-gui relies on ${part}, which is missing or has changed in Node ${process.versions.node}. ${effect} ` +
      'Update async-gui, or use another version of Node.',
  );
}
