// What only V8 knows about a function: where it was written, and which variables it can see.
// An in-process inspector session answers synchronously and opens no port.
import type { Debugger, Runtime, Session } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PlatformError } from './errors.js';
import { isSandboxed, nodeGlobal, otherRuntime } from './runtime.js';

export interface Script {
  readonly url: string;
  /** True if Node's ES module loader compiled it. */
  readonly isModule: boolean;
  /** The address of its source map, which compilers put inline. */
  readonly sourceMap?: string;
  /** The number of the global scope that it runs in. */
  readonly context?: number;
  /** The inspector's name for it, and the hash of its text, which is how call sites name it. */
  readonly scriptId?: string;
  readonly hash?: string;
}

const GROUP = 'async-gui';
/** Values pass to and from the inspector through this property of `process`. */
const HANDOVER = Symbol.for('async-gui.inspected');
const HANDED_OVER = `globalThis.process[Symbol.for('${HANDOVER.description}')]`;
const scripts = new Map<string, Script>();
let session: Session | undefined;

function connect(): Session {
  try {
    const inspector = process.getBuiltinModule('node:inspector');
    const opened = new inspector.Session();
    opened.connect();
    opened.on('Debugger.scriptParsed', ({ params }) => {
      const {
        scriptId,
        url,
        isModule = false,
        sourceMapURL: sourceMap,
        executionContextId: context,
      } = params;
      scripts.set(scriptId, {
        url: isAbsolute(url) ? pathToFileURL(url).href : url,
        isModule,
        sourceMap,
        context,
        scriptId,
        hash: params.hash,
      });
    });
    return opened;
  } catch (cause) {
    throw new PlatformError('node:inspector is not available', { cause });
  }
}

export function post<T>(method: string, params: object = {}): T {
  let answer: [Error | null, unknown] | undefined;
  (session ??= connect()).post(method, params, (error, result) => (answer = [error, result]));
  if (answer![0]) throw answer![0];
  return answer![1] as T;
}

/** An object's internal slots, such as `[[Scopes]]`, and its private fields. */
type Hidden = readonly { readonly name: string; readonly value?: Runtime.RemoteObject }[];

function withHidden<T>(object: object, read: (hidden: Hidden, objectId: string) => T): T {
  return withObjectId(object, (objectId) => {
    const { internalProperties = [], privateProperties = [] } = post<Record<string, Hidden | undefined>>(
      'Runtime.getProperties',
      { objectId, ownProperties: true },
    );
    return read([...internalProperties, ...privateProperties], objectId);
  });
}

function withObjectId<T>(object: object, use: (objectId: string) => T): T {
  Reflect.set(nodeGlobal.process, HANDOVER, object);
  try {
    const evaluation = { expression: HANDED_OVER, objectGroup: GROUP };
    return use(post<Runtime.EvaluateReturnType>('Runtime.evaluate', evaluation).result.objectId!);
  } finally {
    Reflect.deleteProperty(nodeGlobal.process, HANDOVER);
    if (session) post('Runtime.releaseObjectGroup', { objectGroup: GROUP });
  }
}

/** The enumerable keys of an array that are no indices. It takes the same time at any length. */
export function nonIndexKeysOf(array: readonly unknown[]): string[] {
  const params = { ownProperties: true, nonIndexedPropertiesOnly: true };
  const { result } = withObjectId(array, (objectId) =>
    post<Runtime.GetPropertiesReturnType>('Runtime.getProperties', { objectId, ...params }),
  );
  return result.filter(({ enumerable, symbol }) => enumerable && !symbol).map(({ name }) => name);
}

/** The values of those internal slots and private fields whose names match. */
export function hiddenValuesOf(object: object, names: RegExp): Map<string, unknown> {
  return withHidden(object, (hidden, objectId) => {
    const wanted = hidden.filter(({ name, value }) => value && names.test(name));
    post('Runtime.callFunctionOn', {
      objectId,
      functionDeclaration: `function (...values) { ${HANDED_OVER} = values; }`,
      arguments: wanted.map(({ value }) => value),
    });
    const values = Reflect.get(nodeGlobal.process, HANDOVER) as unknown[];
    return new Map(wanted.map(({ name }, index) => [name, values[index]]));
  });
}

/** Every script that is loaded now. The first call takes tens of milliseconds, later ones a few. */
export function listScripts(): Script[] {
  // Enabling replays the scripts. Left on, the debugger would slow the program down.
  scripts.clear();
  post('Debugger.enable');
  post('Debugger.disable');
  return [...scripts.values()];
}

/** The scripts of the program. In Jest, the others are its own and those of other test files. */
export function listOwnScripts(): Script[] {
  const all = listScripts();
  const own = isSandboxed && locate(listOwnScripts);
  return own ? all.filter(({ context }) => context === own.context) : all;
}

/** Where a function was written. Closures made from the same text in the same place share the `id`. */
export interface FunctionLocation extends Script {
  readonly id: string;
  readonly line: number;
  readonly column: number;
}

/** Bound and native functions have no place. */
export function locate(fn: object): FunctionLocation | undefined {
  const location = withHidden(
    fn,
    (hidden) =>
      hidden.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value as
        | Debugger.Location
        | undefined,
  );
  if (!location) return expectNative(fn, '[[FunctionLocation]]');
  const { scriptId, lineNumber: line, columnNumber: column = 0 } = location;
  if (!scripts.has(scriptId)) listScripts();
  return {
    url: '',
    isModule: false,
    ...scripts.get(scriptId),
    id: `${scriptId}:${line}:${column}`,
    line,
    column,
  };
}

/** One of the scopes around a function, as it was when it was asked for. */
export interface VariableScope {
  /** Such as "Module", "Block", or "Closure (name of the function)". */
  readonly description: string;
  /** Its variables: only those that some function uses. */
  readonly object: Readonly<Record<string, unknown>>;
}

/** The scopes around a function, innermost first, without the global one. */
export function scopesOf(fn: object): VariableScope[] {
  const [list] = hiddenValuesOf(fn, /^\[\[Scopes/).values();
  const scopes = Array.from((list ?? []) as ArrayLike<VariableScope>);
  // Every function that has source code can see the global scope.
  if (scopes.at(-1)?.description !== 'Global') expectNative(fn, '[[Scopes]]');
  return scopes.slice(0, -1);
}

/** Bound functions, proxies and functions that are not written in JavaScript have no source code. */
export function isNative(fn: object): boolean {
  // The language reserves this text, which no source can have, for such functions.
  return /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(fn));
}

/** Without the slot, a closure would pass for a function that needs nothing from outside. */
function expectNative(fn: object, slot: string): undefined {
  if (!isNative(fn)) throw new PlatformError(`V8's inspector does not show a function's ${slot}`);
}

/** What a proxy or a bound function wraps, by the names of V8's slots. Any other native function has nothing. */
export function wrappedBy(wrapper: object): Map<string, unknown> {
  const slots = hiddenValuesOf(wrapper, /^\[\[(?:Target|Handler|Bound)/);
  if (slots.size === 0 && hiddenValuesOf(wrappedBy.bind(null), /^\[\[Target/).size === 0)
    throw new PlatformError("V8's inspector does not show a function's [[TargetFunction]]");
  return slots;
}

/** The private fields of an object, by their names with the `#`. */
export function privateFieldsOf(object: object): Map<string, unknown> {
  return hiddenValuesOf(object, /^#/);
}

/** The values of those of `names` that these scopes declare. */
export function variablesIn(scopes: readonly VariableScope[], names: Iterable<string>): Map<string, unknown> {
  const variables = new Map<string, unknown>();
  for (const name of names) {
    const scope = scopes.find(({ object }) => Object.hasOwn(object, name));
    if (scope) variables.set(name, valueIn(scope, name));
  }
  return variables;
}

function valueIn({ object }: VariableScope, name: string): unknown {
  try {
    return object[name];
  } catch {
    return undefined; // not initialised yet
  }
}

/** The private field or the private method of this name. */
export function privateMemberOf(object: object, name: string): unknown {
  const hidden = hiddenValuesOf(object, /^#|^\[\[PrivateMethods/);
  const methods = Array.from(
    (hidden.get('[[PrivateMethods]]') ?? []) as ArrayLike<{ name: string; value: unknown }>,
  );
  return hidden.get(name) ?? methods.find((method) => method.name === name)?.value;
}

/** The function that a generator came from. */
export function functionOf(generator: object): { readonly name: string } | undefined {
  const [fn] = otherRuntime() ? [] : hiddenValuesOf(generator, /^\[\[GeneratorFunction/).values();
  return fn as { name: string } | undefined;
}
