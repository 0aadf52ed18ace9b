import { performance } from 'node:perf_hooks';

/** One pass hands back to Node after this long, so that a flood of events cannot starve it. */
const PASS_MS = 8;

/** Handles events while there are any, and there is time. Says whether some may be left. */
export function handleEvents(handleOne: () => boolean): boolean {
  const until = performance.now() + PASS_MS;
  while (handleOne()) if (performance.now() > until) return true;
  return false;
}
