import { fileURLToPath } from 'node:url';
import { refuseInWorker, ToolkitUnavailableError } from '../../engine/errors.js';
import { InvalidArgumentError, show } from '../../util/errors.js';
import { Bridge } from './bridge.js';
import { findPython, type Installation, type Need } from './find.js';
import type { PythonObject } from './object.js';

/** The Python that runs inside this process. Calls into it are synchronous. */
export class Python {
  /** The path of the `python` command whose modules it has. */
  readonly executable: string;
  /** @internal */
  readonly bridge: Bridge;

  /** @internal */
  constructor(installation: Installation) {
    this.executable = installation.executable;
    this.bridge = new Bridge(installation);
  }

  /**
   * Imports a module by its name, or a `.py` file by its URL. A file can import those beside it.
   *
   * ```ts
   * const { Button } = python.import('kivy.uix.button');
   * const views = python.import(new URL('./views.py', import.meta.url));
   * ```
   */
  import<T = PythonObject>(module: string | URL): T {
    if (typeof module === 'string' && !/[\\/]|\.py$/.test(module))
      return this.bridge.ask('import', module) as T;
    if (module instanceof URL && module.protocol === 'file:')
      return this.bridge.ask('import file', fileURLToPath(module)) as T;
    throw new InvalidArgumentError(
      `import() takes the name of a module or a URL such as new URL('./views.py', import.meta.url), but got ${show(module)}.`,
    );
  }

  /** Lets go of an object now, and not when JavaScript collects it. Any further use of it throws. */
  release(object: object): void {
    if (!this.bridge.values.isObject(object))
      throw new InvalidArgumentError(`release() takes a Python object, but got ${show(object)}.`);
    this.bridge.release(object);
  }
}

let running: Python | undefined;
const checked = new Set<string>();

/** Starts a Python that has the toolkit. A process can have only one. */
export function loadPython(need: Need, option: string | undefined): Python {
  refuseInWorker(need.title);
  const key = `${need.module} ${option}`;
  if (running && checked.has(key)) return running;
  const found = findPython(need, option, running?.executable);
  running ??= new Python(found);
  if (found.executable !== running.executable) {
    throw new ToolkitUnavailableError(
      `This engine needs ${found.executable}, but the process already runs ${running.executable}, and can have only one Python. Use the same Python for every engine.`,
    );
  }
  checked.add(key);
  return running;
}

/** The Python, if it has been started for this toolkit. */
export function runningPython(module: Need['module']): Python | undefined {
  return [...checked].some((key) => key.startsWith(`${module} `)) ? running : undefined;
}
