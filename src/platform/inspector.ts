// What only V8 knows about a function: where it was written, and which variables it can see.
// An in-process inspector session answers synchronously and opens no port.
import type { Debugger, Runtime, Session } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PlatformError } from './errors.js';
import { isSandboxed, nodeGlobal } from './runtime.js';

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
  Reflect.set(nodeGlobal.process, HANDOVER, object);
  try {
    const evaluation = { expression: HANDED_OVER, objectGroup: GROUP };
    const { objectId } = post<Runtime.EvaluateReturnType>('Runtime.evaluate', evaluation).result;
    const { internalProperties = [], privateProperties = [] } = post<Record<string, Hidden | undefined>>(
      'Runtime.getProperties',
      { objectId, ownProperties: true },
    );
    return read([...internalProperties, ...privateProperties], objectId!);
  } finally {
    Reflect.deleteProperty(nodeGlobal.process, HANDOVER);
    if (session) post('Runtime.releaseObjectGroup', { objectGroup: GROUP });
  }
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
export interface Place extends Script {
  readonly id: string;
  readonly line: number;
  readonly column: number;
}

/** Bound and native functions have no place. */
export function locate(fn: object): Place | undefined {
  const location = withHidden(
    fn,
    (hidden) =>
      hidden.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value as
        | Debugger.Location
        | undefined,
  );
  if (!location) return undefined;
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

export interface Scope {
  /** Such as "Module", "Block", or "Closure (name of the function)". */
  readonly description: string;
  /** Its variables: only those that some function uses. */
  readonly object: Readonly<Record<string, unknown>>;
}

/** The scopes around a function, innermost first, without the global one. */
export function scopesOf(fn: object): Scope[] {
  const [scopes = []] = hiddenValuesOf(fn, /^\[\[Scopes/).values();
  return Array.from(scopes as ArrayLike<Scope>).filter(({ description }) => description !== 'Global');
}

/** The values of those of `names` that these scopes declare. */
export function variablesIn(scopes: readonly Scope[], names: Iterable<string>): Map<string, unknown> {
  const variables = new Map<string, unknown>();
  for (const name of names) {
    const scope = scopes.find(({ object }) => Object.hasOwn(object, name));
    if (scope) variables.set(name, valueIn(scope, name));
  }
  return variables;
}

function valueIn({ object }: Scope, name: string): unknown {
  try {
    return object[name];
  } catch {
    return undefined; // not initialised yet
  }
}
