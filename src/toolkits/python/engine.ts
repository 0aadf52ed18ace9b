import { Engine } from '../../engine/engine.js';
import { ToolkitUnavailableError } from '../../engine/errors.js';
import { ENVIRONMENT } from '../../engine/hidden.js';
import { type EngineOptions, readEngineOptions } from '../../engine/options.js';
import type { Toolkit } from '../../engine/toolkit.js';
import { checkString } from '../../util/check.js';
import { InvalidStateError } from '../../util/errors.js';
import { shareChildSignal } from '../native/child-signal.js';
import { restoreDecimalPoint } from '../native/locale.js';
import { errorOf, type Failure, PythonError } from './errors.js';
import type { Need } from './find.js';
import type { PythonObject } from './object.js';
import { loadPython, type Python } from './python.js';
import { type Host, PythonToolkit } from './toolkit.js';

/** The options of `WxEngine` and `KivyEngine`. */
export interface PythonToolkitOptions extends EngineOptions {
  /** A `python` command, or the folder of a virtualenv. Default: `ASYNC_GUI_PYTHON`, or else one that has the toolkit. */
  python?: string;
}

interface HostModule {
  prepare(): void;
  create(
    report: (failure: Failure) => void,
    quit: () => void,
    announce: (widgets: PythonObject[]) => void,
  ): Host;
}

/** Both toolkits have one application and one loop, which two engines would fight over. */
const inUse = new Set<Need>();

/** What `WxEngine` and `KivyEngine` have in common. */
export abstract class PythonEngine extends Engine<PythonObject> {
  /** The way to the toolkit's modules, and to any others. */
  readonly python: Python;
  /** The hooks for the toolkit's widgets. */
  declare readonly toolkit: Required<Toolkit<PythonObject>>;
  /** @internal */
  readonly pythonHost: Host;
  readonly #need: Need;
  readonly #stopSharing = shareChildSignal();

  /** @internal */
  constructor(need: Need, options: PythonToolkitOptions) {
    const { python: chosen, ...common } = readEngineOptions(new.target.name, options, {
      python: checkString,
    });
    const python = loadPython(need, chosen);
    const module = loadHost(python, need);
    if (inUse.has(need))
      throw new InvalidStateError(
        `${need.title} can have one engine at a time. Await close() of the open engine before you create another.`,
      );
    const host = module.create(
      (failure) => this.report(errorOf(failure)),
      () => this.quit(),
      (widgets) => toolkit.announce(widgets),
    );
    super(common);
    restoreDecimalPoint(need.module);
    this.python = python;
    this.pythonHost = host;
    const toolkit = (this.toolkit = new PythonToolkit(
      python.bridge,
      this.pythonHost,
      this[ENVIRONMENT].report,
    ));
    inUse.add((this.#need = need));
  }

  /** As on any engine, but `sys.exit()` is no failure: it sets the exit code, and closes the engine. */
  protected override report(thrown: unknown): void {
    const exception = thrown instanceof PythonError && thrown.exception;
    const status = this.python.bridge.holds(exception) ? this.pythonHost.exit_status(exception) : null;
    if (status === null) return super.report(thrown);
    if (status !== 0) process.exitCode = status;
    this.quit();
  }

  /** Takes the windows off the screen. */
  protected override closeGui(): void {
    inUse.delete(this.#need);
    this.#stopSharing?.();
    this.pythonHost.close();
  }
}

function loadHost(python: Python, { module, title }: Need): HostModule {
  try {
    python.import<Pick<HostModule, 'prepare'>>(`async_gui_node.${module}.start`).prepare();
    return python.import(`async_gui_node.${module}.host`);
  } catch (cause) {
    if (!(cause instanceof PythonError)) throw cause;
    throw new ToolkitUnavailableError(
      `${title} does not start in ${python.executable} (${cause.message}). Install it again, or set ASYNC_GUI_PYTHON to another Python.`,
      { cause },
    );
  }
}
