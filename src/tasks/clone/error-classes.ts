import * as coreErrors from '../../core/errors.js';
import { ReturnResult } from '../../core/return-result.js';
import * as taskErrors from '../errors.js';

type ErrorClass = abstract new (...args: never) => Error;

function isErrorClass(value: unknown): value is ErrorClass {
  return typeof value === 'function' && (value === Error || value.prototype instanceof Error);
}

const builtIn = [
  Error,
  AggregateError,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
  DOMException,
];
const ours = new Set<unknown>([ReturnResult, ...Object.values(coreErrors), ...Object.values(taskErrors)]);
const classes = new Map(
  [...builtIn, ...ours].filter(isErrorClass).map((errorClass) => [keyOf(errorClass), errorClass]),
);

/** A program's own class named Cancelled must not arrive as ours. */
function keyOf(errorClass: { readonly name: string } | undefined): string {
  return `${ours.has(errorClass) ? 'async-gui ' : ''}${errorClass?.name}`;
}

/**
 * Makes `instanceof` hold for errors of this class that come from a worker. Classes are matched by name, and
 * the constructor is not run, so `#private` fields do not cross.
 */
export function registerError(errorClass: ErrorClass): void {
  if (!isErrorClass(errorClass) || !errorClass.name) {
    throw new coreErrors.InvalidArgumentError(
      `registerError() takes a named class that extends Error, but got ${coreErrors.show(errorClass)}.`,
    );
  }
  classes.set(keyOf(errorClass), errorClass);
}

/** The names of an error's classes, nearest first. */
export function lineageOf(error: Error): string[] {
  const names: string[] = [];
  for (let link: object | null = error; (link = Object.getPrototypeOf(link) as object | null);) {
    names.push(keyOf(link.constructor));
  }
  return names;
}

/** The prototype of the nearest of these classes that this side knows. */
export function prototypeFor(lineage: readonly string[]): object {
  const name = lineage.find((candidate) => classes.has(candidate));
  return (classes.get(name ?? 'Error') ?? Error).prototype as object;
}
