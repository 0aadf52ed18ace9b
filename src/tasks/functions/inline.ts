import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PlatformError } from '../../platform/errors.js';
import {
  type FunctionLocation,
  type VariableScope,
  scopesOf,
  variablesIn,
} from '../../platform/inspector.js';
import type { SyntaxNode } from '../../util/syntax.js';
import { variableOf } from '../../util/variables.js';
import { CapturedVariableError, labelOf, UnsendableFunctionError } from '../common/errors.js';
import { type Helper, helperIn } from './compiler-helpers.js';
import { analyse, type Analysis } from './free-variables.js';
import { isClass, memberNameOf, nodesOfFunction } from './function-syntax.js';
import type { SourceReference } from './reference.js';

/** Names that compilers and CommonJS put into a function, and that the worker provides. */
const PROVIDED = new Set(['require', '__name', '__vite_ssr_dynamic_import__']);
/** What tsx and vitest turn `import { x }` into. */
const IMPORT_HOLDER = /^(?:__vite_ssr_import_\d+__|__vi_import_\d+__|import_\w+)$/;
const MAX_REMEMBERED = 10_000;

/** One reference for each function as written, however many closures are made from it. */
const written = new Map<string, { readonly reference: SourceReference; seesOnlyGlobals: boolean }>();
/** The references of functions that use no global and load no module, by their text. */
const universal = new Map<string, SourceReference>();

/** The reference for a function that needs no looking into, because its text alone says what it does. */
export function knownSource(fn: object): SourceReference | undefined {
  return Object.keys(fn).length > 0 ? undefined : universal.get(Function.prototype.toString.call(fn));
}

/** The function as text. Throws unless it would do the same in a worker as here. */
export function toSource(
  fn: { readonly name: string },
  place: FunctionLocation | undefined,
): SourceReference {
  if (!place) throw unsendable(fn, 'it is a bound or native function, so it has no source');
  if (place.url.startsWith('node:'))
    throw unsendable(fn, "Node made it, as promisify() does, or it is a method of one of Node's objects");
  const source = Function.prototype.toString.call(fn);
  const property = ownPropertyIn(fn);
  if (property) throw new CapturedVariableError(labelOf(fn), `${fn.name}.${property}`);

  let scopes: VariableScope[] | undefined;
  const lookUp = (names: readonly string[]): Map<string, unknown> =>
    variablesIn((scopes ??= scopesOf(fn)), names);
  let known = written.get(place.id);
  if (!known) {
    if (written.size >= MAX_REMEMBERED) for (const cache of [written, universal]) cache.clear();
    const { expression, free } = analyseOrRefuse(fn, source);
    const outside = free.filter((name) => !PROVIDED.has(name));
    const helpers = outside.length > 0 ? helpersAmong(lookUp(outside)) : [];
    const globals = outside.filter((name) => !helpers.some(([helper]) => helper === name));
    const file = place.url.startsWith('file:') ? fileURLToPath(place.url) : join(process.cwd(), '[inline]');
    const reference = {
      kind: 'source',
      label: labelOf(fn),
      expression,
      file,
      line: place.line,
      globals,
      helpers,
    } as const;
    known = { reference, seesOnlyGlobals: globals.length === 0 };
    written.set(place.id, known);
    if (outside.length === 0 && !/import|require/.test(source)) universal.set(source, reference);
  }
  if (!known.seesOnlyGlobals) {
    const { globals } = known.reference;
    const bound = lookUp(globals);
    // A variable that holds the global of its name is harmless, but the next closure's may hold something else.
    const captured =
      globals.find((name) => name === 'this' || name === 'arguments') ??
      [...bound].find(([name, value]) => !isGlobal(name, value))?.[0];
    if (captured) throw new CapturedVariableError(labelOf(fn), asWritten(captured, source));
    known.seesOnlyGlobals = bound.size === 0;
  }
  return known.reference;
}

/** A property of the function that it may read through its own name. Its source would arrive without that property. */
function ownPropertyIn(fn: object): string | undefined {
  const keys = Object.keys(fn);
  const self = keys.length > 0 ? nodesOfFunction(fn).at(-1) : undefined;
  if (self?.type !== 'FunctionExpression' || !self.id) return undefined;
  for (const { parent } of variableOf(self.id as SyntaxNode)!.reads) {
    const key = parent.type === 'CallExpression' ? undefined : (memberNameOf(parent) ?? keys[0]!);
    if (key && keys.includes(key)) return key;
  }
  return undefined;
}

function helpersAmong(variables: Map<string, unknown>): [string, Helper][] {
  return [...variables].flatMap(([name, value]) => {
    const helper = helperIn(name, value);
    return helper ? [[name, helper]] : [];
  });
}

/** True for `import process from 'node:process'` and the like. */
function isGlobal(name: string, value: unknown): boolean {
  return Object(value) === value && value === Reflect.get(globalThis, name);
}

function analyseOrRefuse(fn: { readonly name: string }, source: string): Analysis {
  if (isClass(fn)) throw unsendable(fn, 'it is a class');
  try {
    return analyse(source);
  } catch (error) {
    if (error instanceof PlatformError) throw error;
    throw unsendable(fn, `its source code cannot be compiled on its own (${(error as Error).message})`);
  }
}

function unsendable(fn: { readonly name: string }, reason: string): UnsendableFunctionError {
  return new UnsendableFunctionError(
    `The task ${labelOf(fn)} cannot be sent to a worker: ${reason}, and no module exports it. ` +
      'Call it from a plain function, and export that from a module that is not the entry file.',
  );
}

function asWritten(variable: string, source: string): string {
  if (variable === '__vite_ssr_import_meta__' || variable === 'import_meta') return 'import.meta';
  if (!IMPORT_HOLDER.test(variable)) return variable;
  return new RegExp(`${variable}\\.([\\w$]+)`).exec(source)?.[1] ?? variable;
}
