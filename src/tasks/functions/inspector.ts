// What only V8 knows about a function: where it was written, and which variables it can see.
// An in-process inspector session answers synchronously and opens no port.
import type { Debugger, Runtime, Session } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UnsendableFunctionError } from '../errors.js';
import { require } from './program.js';

export interface Script {
  readonly url: string;
  /** True if Node's ES module loader compiled it. */
  readonly isModule: boolean;
}

const GROUP = 'async-gui';
const HANDOVER = 'async-gui.inspected';
const scripts = new Map<string, Script>();
let session: Session | undefined;

function connect(): Session {
  try {
    const inspector = require('node:inspector') as typeof import('node:inspector');
    const opened = new inspector.Session();
    opened.connect();
    opened.on('Debugger.scriptParsed', ({ params: { scriptId, url, isModule = false } }) => {
      scripts.set(scriptId, { url: isAbsolute(url) ? pathToFileURL(url).href : url, isModule });
    });
    return opened;
  } catch (cause) {
    throw new UnsendableFunctionError(
      "Finding a function's module needs node:inspector, which is not available. Use workerModule().",
      { cause },
    );
  }
}

function post<T>(method: string, params: object = {}): T {
  let answer: [Error | null, unknown] | undefined;
  (session ??= connect()).post(method, params, (error, result) => (answer = [error, result]));
  if (answer![0]) throw answer![0];
  return answer![1] as T;
}

function propertiesOf({ objectId }: Runtime.RemoteObject): Runtime.GetPropertiesReturnType {
  return post('Runtime.getProperties', { objectId, ownProperties: true });
}

function readInternal<T>(fn: object, name: string, read: (value?: Runtime.RemoteObject) => T): T {
  Reflect.set(process, Symbol.for(HANDOVER), fn);
  try {
    const expression = `globalThis.process[Symbol.for('${HANDOVER}')]`;
    const { result } = post<Runtime.EvaluateReturnType>('Runtime.evaluate', {
      expression,
      objectGroup: GROUP,
    });
    return read(propertiesOf(result).internalProperties?.find((property) => property.name === name)?.value);
  } finally {
    Reflect.deleteProperty(process, Symbol.for(HANDOVER));
    if (session) post('Runtime.releaseObjectGroup', { objectGroup: GROUP });
  }
}

/** Every script that is loaded now. The first call takes tens of milliseconds, later ones a few. */
export function listScripts(): Script[] {
  // Enabling replays the scripts. Left on, the debugger would slow the program down.
  scripts.clear();
  post('Debugger.enable');
  post('Debugger.disable');
  return [...scripts.values()];
}

/** Where a function was written. Closures made from the same text in the same place share the `id`. */
export interface Place extends Script {
  readonly id: string;
  readonly line: number;
}

/** Bound and native functions have no place. */
export function locate(fn: object): Place | undefined {
  const location = readInternal(
    fn,
    '[[FunctionLocation]]',
    (found) => found?.value as Debugger.Location | undefined,
  );
  if (!location) return undefined;
  const { scriptId, lineNumber: line, columnNumber } = location;
  if (!scripts.has(scriptId)) listScripts();
  return {
    url: '',
    isModule: false,
    ...scripts.get(scriptId),
    id: `${scriptId}:${line}:${columnNumber}`,
    line,
  };
}

/** Those of `names` that mean something else to the function than they do in the global scope. */
export function boundInScopeOf(fn: object, names: readonly string[], unlessGlobal = false): string[] {
  return readInternal(fn, '[[Scopes]]', (list) => {
    const variables = new Map<string, Runtime.RemoteObject | undefined>();
    for (const { value: scope } of list ? propertiesOf(list).result : []) {
      if (!scope?.objectId || scope.description === 'Global') continue;
      for (const { name, value } of propertiesOf(scope).result)
        if (!variables.has(name)) variables.set(name, value);
    }
    return names.filter(
      (name) => variables.has(name) && !(unlessGlobal && isGlobal(name, variables.get(name))),
    );
  });
}

/** True for `import process from 'node:process'` and the like. */
function isGlobal(name: string, value: Runtime.RemoteObject | undefined): boolean {
  if (!value?.objectId || !(name in globalThis)) return false;
  return post<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', {
    objectId: value.objectId,
    functionDeclaration: 'function (name) { return this === globalThis[name]; }',
    arguments: [{ value: name }],
  }).result.value as boolean;
}
