import { BaseSequencer } from 'vitest/node';
import { LONGEST } from './groups.js';

function rankOf({ moduleId }) {
  const index = LONGEST.findIndex((pattern) => pattern.test(moduleId));
  return index < 0 ? LONGEST.length : index;
}

/** In a new clone vitest goes by the size of each file, and some of the longest files have three lines. */
export class LongestFirst extends BaseSequencer {
  override async sort(files) {
    const usual = await super.sort(files);
    return usual.toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}
