import { running } from '../core/runtime/running.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { type Engine, engines } from './engine.js';
import { ENVIRONMENT } from './hidden.js';

/** Latest first. */
export function openEngines(): Engine[] {
  return engines.toArray();
}

/** The open engine whose widget this is: the running job's if it can be, or else the latest. */
export function findEngine(value: unknown): Engine | undefined {
  const owners = openEngines().filter((engine) => engine.toolkit.isWidget?.(value));
  return owners.find((engine) => engine[ENVIRONMENT] === running.fiber?.environment) ?? owners[0];
}

/** For helpers that are called outside a job too. */
export function engineOf(widget: unknown, label: string): Engine {
  const engine = findEngine(widget);
  if (engine) return engine;
  throw new InvalidArgumentError(`${label} must be a widget of an open engine, but it is ${show(widget)}.`);
}
