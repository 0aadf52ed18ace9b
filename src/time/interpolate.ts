import type { Stream } from '../core/streams/stream.js';
import { type Check, checkFiniteTime, checkOptions } from '../util/check.js';
import { InvalidArgumentError, OutOfRangeError, show } from '../util/errors.js';
import { paced } from './frames.js';
import { toCurve, type Transition } from './transitions.js';

/** The options of an animation. Times are milliseconds. */
export interface AnimationOptions {
  /** Default: 1,000. */
  duration?: number;
  /** The time between two values. Default: 0, which is every frame. */
  step?: number;
  /** Default: `'linear'`. */
  transition?: Transition;
}

export const ANIMATION_CHECKS: Record<keyof AnimationOptions, Check> = {
  duration: checkFiniteTime,
  step: checkFiniteTime,
  transition: toCurve,
};

/**
 * A stream of the values from `start` to `end`, numbers or arrays of them. The first comes at once, and the last
 * in the first step by which `duration` has passed.
 *
 * ```ts
 * yield* interpolate(0, 100, { duration: 500, transition: 'outQuad' }).forEach((x) => label.place({ x }));
 * ```
 */
export function interpolate(start: number, end: number, options?: AnimationOptions): Stream<number>;
export function interpolate<const T extends readonly number[]>(
  start: T,
  end: readonly number[],
  options?: AnimationOptions,
): Stream<{ -readonly [K in keyof T]: number }>;
export function interpolate(start: unknown, end: unknown, options: AnimationOptions = {}): object {
  checkOptions('interpolate()', options, ANIMATION_CHECKS);
  const { duration = 1000, step = 0, transition = 'linear' } = options;
  const curve = toCurve(transition, 'The transition');
  const at = blend(start, end, 'interpolate()');
  return paced(
    step,
    (sink, _, elapsed) => {
      sink.push(at(curve(elapsed < duration ? elapsed / duration : 1)));
      if (elapsed >= duration) sink.end();
    },
    (sink) => sink.push(at(curve(0))),
  );
}

/** Gives the function from a share of the way to the value there. `subject` names the two in an error. */
export function blend(start: unknown, end: unknown, subject: string): (share: number) => number | number[] {
  const isNumbers = (value: unknown): value is number[] =>
    Array.isArray(value) && Array.from(value).every(Number.isFinite);
  if (Number.isFinite(start) && Number.isFinite(end))
    return (share) => mix(start as number, end as number, share);
  if (!isNumbers(start) || !isNumbers(end)) {
    throw new InvalidArgumentError(
      `${subject} must go from a number to a number, or from an array of numbers to another, not from ${show(start)} to ${show(end)}.`,
    );
  }
  if (start.length !== end.length) {
    throw new OutOfRangeError(
      `${subject} needs arrays of the same length, but they have ${start.length} and ${end.length} items.`,
    );
  }
  const [from, to] = [[...start], [...end]];
  return (share) => from.map((first, index) => mix(first, to[index]!, share));
}

function mix(start: number, end: number, share: number): number {
  if (!Number.isFinite(share))
    throw new OutOfRangeError(`A transition must give a finite number, but gave ${show(share)}.`);
  return share === 1 ? end : start + (end - start) * share;
}
