import { setTimeout } from 'node:timers/promises';

/** Runs `work`, and gives its result, its time, and the longest gap between the calls of a 1 ms timer. */
export async function watched(work) {
  let last = performance.now();
  let stall = 0;
  const timer = setInterval(() => {
    const now = performance.now();
    stall = Math.max(stall, now - last);
    last = now;
  }, 1);
  await setTimeout(5);
  stall = 0;
  const began = performance.now();
  const result = await work();
  const ms = performance.now() - began;
  await setTimeout(2); // the gap that the last result fell in counts too
  clearInterval(timer);
  return { result, ms, stall };
}

export async function timed(work) {
  const began = performance.now();
  const result = await work();
  return { result, ms: performance.now() - began };
}
