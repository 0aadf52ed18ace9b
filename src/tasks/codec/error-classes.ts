// The error classes that this side knows, and the giving of one to an error that arrives.
import * as coreErrors from '../../core/runtime/errors.js';
import { ReturnResult } from '../../core/runtime/return-result.js';
import * as basicErrors from '../../util/errors.js';
import { getOrAdd } from '../../util/get-or-add.js';
import { warnOnce } from '../../util/warn.js';
import * as taskErrors from '../common/errors.js';
import { type ClassIdentity, findClass, identify, mightBe } from './class-identity.js';

type ErrorClass = abstract new (...args: never) => Error;

/** An error's classes, nearest first. A string is one of the language's or the library's, and the rest are the program's. */
export type Lineage = readonly (string | ClassIdentity)[];

function isErrorClass(value: unknown): value is ErrorClass {
  return typeof value === 'function' && (value === Error || value.prototype instanceof Error);
}

const BUILT_IN = /^(?:(?:Aggregate|Eval|Range|Reference|Suppressed|Syntax|Type|URI)?Error|DOMException)$/;
/** A program's own class named Cancelled must not arrive as ours. */
const OURS = 'async-gui ';

const ourKeys = new Map<unknown, string>();
/**
 * The prototypes of the library's error classes. If an error arrives before the entry point of its class has loaded, it
 * gets a placeholder, which inherits from the real prototype later.
 */
const ourPrototypes = new Map<string, object>();
const registered = new Set<ErrorClass>();
/** The identities of the registered classes. They are worked out when the first error needs them. */
let known: (ClassIdentity & { readonly prototype: object })[] | undefined;
const identities = new WeakMap<object, ClassIdentity>();
const lineages = new WeakMap<object, Lineage>();
/**
 * The lineage that each error came with. If the error is sent on, it keeps the classes that this side does not know.
 */
const arrivals = new WeakMap<Error, { readonly lineage: Lineage; readonly prototype: object }>();

/** The layers above this one add their error classes where they declare them. */
export function addLibraryErrors(...errorClasses: ErrorClass[]): void {
  for (const errorClass of errorClasses) {
    const key = OURS + errorClass.name;
    const prototype = errorClass.prototype as object;
    const placeholder = ourPrototypes.get(key);
    if (placeholder) Object.setPrototypeOf(placeholder, prototype);
    ourPrototypes.set(key, prototype);
    ourKeys.set(errorClass, key);
  }
}

addLibraryErrors(
  ReturnResult,
  ...Object.values<unknown>({ ...basicErrors, ...coreErrors, ...taskErrors }).filter(isErrorClass),
);

/**
 * Makes `instanceof` hold for errors of this class that come from a worker. Classes are matched by name, and
 * the constructor is not run, so `#private` fields do not cross. In a minified bundle, the class has to give its
 * errors a fixed `name` or `code`.
 */
export function registerError(errorClass: ErrorClass): void {
  if (!isErrorClass(errorClass) || !(errorClass.name || identityOf(errorClass).name)) {
    throw new basicErrors.InvalidArgumentError(
      `registerError() takes a named class that extends Error, but got ${basicErrors.show(errorClass)}.`,
    );
  }
  if (ourKeys.has(errorClass)) return;
  // Of two classes with one name, the one that was registered last wins, so this one moves to the end.
  registered.delete(errorClass);
  registered.add(errorClass);
  known = undefined;
}

function identityOf(errorClass: ErrorClass): ClassIdentity {
  return getOrAdd(identities, errorClass, () => identify(errorClass));
}

export function lineageOf(error: Error): Lineage {
  const arrival = arrivals.get(error);
  if (arrival?.prototype === Object.getPrototypeOf(error)) return arrival!.lineage;
  return getOrAdd(lineages, (Object.getPrototypeOf(error) as object | null) ?? error, () => classesOf(error));
}

function classesOf(error: Error): Lineage {
  const lineage: Lineage[number][] = [];
  for (let link: object | null = Object.getPrototypeOf(error); link; link = Object.getPrototypeOf(link)) {
    const errorClass = link.constructor as ErrorClass | undefined;
    if (typeof errorClass !== 'function' || typeof errorClass.name !== 'string') continue;
    lineage.push(
      ourKeys.get(errorClass) ?? (isBuiltIn(errorClass) ? errorClass.name : identityOf(errorClass)),
    );
    if (lineage.at(-1) === 'Error') break;
  }
  return lineage;
}

/** Whether it is one of the language's own error classes, in any realm. */
function isBuiltIn(errorClass: ErrorClass): boolean {
  const { name } = errorClass;
  return (
    BUILT_IN.test(name) &&
    (name === 'DOMException' || Function.prototype.toString.call(errorClass).endsWith('[native code] }'))
  );
}

/** Gives an error the nearest of these classes that this side knows. */
export function restoreClass(error: Error, lineage: Lineage): void {
  const [nearest] = lineage;
  const builtIn = typeof nearest === 'string' ? builtInPrototype(nearest) : undefined;
  const prototype = builtIn ?? prototypeFor(lineage);
  Object.setPrototypeOf(error, prototype);
  // Recording an arrival is the slowest step, and a built-in class needs no record, since every side knows it.
  if (!builtIn) arrivals.set(error, { lineage, prototype });
}

function prototypeFor([nearest, ...rest]: Lineage): object {
  if (nearest === undefined) return Error.prototype;
  if (typeof nearest !== 'string') return registeredPrototype(nearest) ?? prototypeFor(rest);
  if (nearest.startsWith(OURS))
    return getOrAdd(ourPrototypes, nearest, () => Object.create(prototypeFor(rest)) as object);
  return builtInPrototype(nearest) ?? prototypeFor(rest);
}

function builtInPrototype(name: string): object | undefined {
  return (Reflect.get(globalThis, name) as ErrorClass | undefined)?.prototype as object | undefined;
}

function registeredPrototype(identity: ClassIdentity): object | undefined {
  known ??= [...registered].map((errorClass) => ({
    ...identityOf(errorClass),
    prototype: errorClass.prototype,
  }));
  const found = findClass(identity, known);
  if (!found && known.some((one) => mightBe(identity, one))) {
    warnOnce(
      'ASYNC_GUI_MINIFIED_ERROR',
      'An error from a worker may belong to a class that was given to registerError(), but minifying has removed the name of that class, so instanceof is false. ' +
        "Give each error class a fixed name, as in name = 'DiskFull', or bundle with --keep-names.",
    );
  }
  return found?.prototype;
}
