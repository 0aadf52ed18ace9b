// The spellings of Python's async_gui. No other file knows them, but for `return_result`.
import { checkPeriod } from './check.js';
import { InvalidArgumentError } from './errors.js';

/** async_gui's spellings of the `MultiTask` options. */
export interface PythonMultiTaskOptions {
  /** The same as `maxWorkers`. */
  max_workers?: number;
  /** The same as `skipErrors`. */
  skip_errors?: boolean;
}

/** async_gui's spelling of the `Engine` option. */
export interface PythonEngineOptions {
  /** `poolTimeout`, in seconds. */
  pool_timeout?: number;
}

function respell<T>(options: T, python: string, ours: string, convert = (value: unknown) => value): T {
  if (typeof options !== 'object' || options === null || !(python in options)) return options;
  const { [python]: value, ...rest } = options as Record<string, unknown>;
  if (value === undefined) return rest as T;
  if (rest[ours] !== undefined) {
    throw new InvalidArgumentError(`"${python}" and "${ours}" are the same option. Give only one of them.`);
  }
  return { ...rest, [ours]: convert(value) } as T;
}

export function respellMultiTaskOptions<T extends PythonMultiTaskOptions>(options: T): T {
  return respell(respell(options, 'max_workers', 'maxWorkers'), 'skip_errors', 'skipErrors');
}

export function respellEngineOptions<T extends PythonEngineOptions>(options: T): T {
  return respell(options, 'pool_timeout', 'poolTimeout', (seconds) => {
    checkPeriod(seconds, 'The option "pool_timeout"');
    return (seconds as number) * 1000;
  });
}

/**
 * The Python-named members of `Engine`. The engine calls these and they call the camelCase ones, so an
 * override of either spelling takes effect, and may call `super` by either.
 */
export abstract class PythonEngineNames<App, Gen, Runner> {
  abstract mainApp: App | undefined;
  abstract updateGui(): void;
  abstract createRunner(gen: Gen): Runner;

  /** The same as `mainApp`. */
  get main_app(): App | undefined {
    return this.mainApp;
  }

  set main_app(app: App | undefined) {
    this.mainApp = app;
  }

  /** The same as `updateGui`. Override either. */
  update_gui(): void {
    this.updateGui();
  }

  /** The same as `createRunner`. Override either. */
  create_runner(gen: Gen): Runner {
    return this.createRunner(gen);
  }
}
