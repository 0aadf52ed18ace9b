// All of the pools' work on the GUI thread shares one budget, after which timers, input and painting get a turn.
import { performance } from 'node:perf_hooks';
import { callSoon } from '../core/runtime/event-sources.js';

/** Two can come back to back, and a 60 Hz frame should be no more than 4 ms late. */
const SLICE_MS = 1.5;

const chores = new Set<() => void>();
let deadline = 0;
/** Whether Node's loop has turned since the last slice began. */
let turned = true;

/** Whether there is time left in this slice. It begins a new one if that is allowed. */
export function hasTime(): boolean {
  const now = performance.now();
  if (now < deadline) return true;
  if (!turned) return false;
  deadline = now + SLICE_MS;
  turned = false;
  callSoon(nextTurn);
  return true;
}

/** Like `hasTime`, but after a no it calls `retry` in a later slice. Those who wait take turns. */
export function hasTimeOr(retry: () => void): boolean {
  if (hasTime()) return true;
  chores.add(retry);
  return false;
}

/** Whether anything waits for a later slice. */
export function hasChores(): boolean {
  return chores.size > 0;
}

function nextTurn(): void {
  turned = true;
  if (chores.size > 0) deadline = 0;
  for (const chore of chores) {
    if (!hasTime()) return;
    chores.delete(chore);
    chore();
  }
}
