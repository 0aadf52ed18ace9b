import { median } from '../support/rounds.js';
import { compute } from './work.js';

/** How many steps of compute() take a millisecond here. All contenders get the same number. */
export function calibrate() {
  const times = Array.from({ length: 9 }, () => {
    const began = performance.now();
    compute(2e7);
    return performance.now() - began;
  });
  return Math.round(2e7 / median(times));
}
