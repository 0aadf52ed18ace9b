// `Object.keys` makes a string for each index of an array. Only `util.inspect` can list the other keys without that,
// and Node does not promise the form of its text.
import { inspect } from 'node:util';
import { warnOfChange } from './changed.js';

const OPTIONS = { maxArrayLength: 0, depth: 0, customInspect: false, breakLength: Infinity };

let isReliable: boolean | undefined;

/** Whether an array of two items or more may have keys that are not indices. It takes the same time at any length. */
export function mayHaveNamedKeys(array: readonly unknown[]): boolean {
  isReliable ??= checkInspect();
  return !isReliable || !showsOnlyItems(array);
}

function showsOnlyItems(array: readonly unknown[]): boolean {
  return inspect(array, OPTIONS).endsWith(' more items ]');
}

function checkInspect(): boolean {
  if (showsOnlyItems([0, 0]) && !showsOnlyItems(Object.assign([0, 0], { name: 0 }))) return true;
  warnOfChange("util.inspect's text for an array", 'Sending a long array to a task may hold up the window.');
  return false;
}
