import { checkFunction } from '../util/check.js';
import { OutOfRangeError, show } from '../util/errors.js';

type Curve = (progress: number) => number;
type Shape = 'Quad' | 'Cubic' | 'Quart' | 'Quint' | 'Sine' | 'Expo' | 'Circ' | 'Elastic' | 'Back' | 'Bounce';

/** Kivy's names, in camelCase. */
export type TransitionName = 'linear' | `${'in' | 'out' | 'inOut'}${Shape}`;

/** How an animation spends its time: a name, or a function from progress, 0 to 1, to the share of the way gone. */
export type Transition = TransitionName | Curve;

const power =
  (exponent: number): Curve =>
  (p) =>
    p ** exponent;
const back =
  (pull: number): Curve =>
  (p) =>
    p * p * (p + pull * (p - 1));
const elastic =
  (period: number): Curve =>
  (p) =>
    2 ** (10 * (p - 1)) * Math.cos((2 * Math.PI * (p - 1)) / period);

/** Four arcs of a ball, each a quarter as high as the next. An arc is its middle and its half-width, in elevenths. */
function bounce(p: number): number {
  const [top, reach] = [
    [0.5, 0.5],
    [2, 1],
    [5, 2],
  ].find(([middle, half]) => p * 11 < middle! + half!) ?? [11, 4];
  return (reach! ** 2 - (p * 11 - top!) ** 2) / 16;
}

/** Each shape as it eases in, and its form for easing both ways where that differs. */
const SHAPES: Record<Shape, [Curve, Curve?]> = {
  Quad: [power(2)],
  Cubic: [power(3)],
  Quart: [power(4)],
  Quint: [power(5)],
  Sine: [(p) => 1 - Math.cos((p * Math.PI) / 2)],
  Expo: [(p) => 2 ** (10 * (p - 1))],
  Circ: [(p) => 1 - Math.sqrt(1 - p * p)],
  Elastic: [elastic(0.3), elastic(0.45)],
  Back: [back(1.70158), back(1.70158 * 1.525)],
  Bounce: [bounce],
};

function exactAtEnds(curve: Curve): Curve {
  return (p) => (p === 0 || p === 1 ? p : curve(p));
}

/** The named transitions, as functions. */
export const transitions: Readonly<Record<TransitionName, Curve>> = Object.freeze(
  Object.fromEntries([
    ['linear', (p: number) => p],
    ...Object.entries(SHAPES).flatMap(([name, [easeIn, half = easeIn]]) => [
      [`in${name}`, exactAtEnds(easeIn)],
      [`out${name}`, exactAtEnds((p) => 1 - easeIn(1 - p))],
      [`inOut${name}`, exactAtEnds((p) => (p < 0.5 ? half(2 * p) / 2 : 1 - half(2 - 2 * p) / 2))],
    ]),
  ]) as Record<TransitionName, Curve>,
);

export function toCurve(transition: unknown, label: string): Curve {
  if (typeof transition !== 'string') {
    checkFunction(transition, `${label}, unless it is a name,`);
    return transition as Curve;
  }
  if (Object.hasOwn(transitions, transition)) return transitions[transition as TransitionName];
  throw new OutOfRangeError(
    `${label} is ${show(transition)}. It must be a function or one of: ${Object.keys(transitions).join(', ')}.`,
  );
}
