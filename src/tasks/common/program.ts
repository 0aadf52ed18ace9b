import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isWatched } from '../../platform/watch-mode.js';
import { WorkerCrashError } from './errors.js';
import { checkRuntime } from './runtime.js';

/** What a worker has to know about the program that started it. */
export interface Program {
  /** The file that must never be loaded a second time. Under vitest and Jest, the test file. */
  readonly entry: string | undefined;
  /** A file of the tool that compiles the program's modules as they load, if one does. */
  readonly compiler: string | undefined;
  /** The working folder when the library was loaded. Tools took their settings from there, whatever it is now. */
  readonly startFolder: string;
  /** What `tsx --tsconfig` was given. */
  readonly tsconfig: string | undefined;
  /** True under `node --watch`, which has to hear of the files that workers load. */
  readonly isWatched: boolean;
}

/** What a worker loads ahead of any task. */
export interface Preload {
  /** Each is a URL, or the name of a package. */
  readonly modules: readonly string[];
  /** Whether the program's tasks may be in TypeScript, so that it pays to start the compiler. */
  readonly hasTypeScript: boolean;
}

interface VitestState {
  readonly filepath?: string;
  readonly evaluatedModules?: {
    readonly idToModuleMap: ReadonlyMap<string, VitestModule>;
    getModuleByUrl(url: string): VitestModule | undefined;
  };
}

interface VitestModule {
  readonly file?: string;
  readonly evaluated?: boolean;
  readonly exports?: unknown;
}

interface JestState {
  readonly state?: { readonly testPath?: string };
}

/** Bundled into CommonJS, the library has no `import.meta`. It must still load, to say what is wrong. */
export const libraryUrl: string = import.meta.url ?? pathToFileURL(process.argv[1] ?? process.execPath).href;

export const require: NodeJS.Require = createRequire(libraryUrl);

let foundWorkerFile: string | undefined;

/** The file that a worker starts with. */
export function workerFile(): string {
  checkRuntime();
  try {
    return (foundWorkerFile ??= require.resolve('#async-gui/worker'));
  } catch (cause) {
    throw new WorkerCrashError(
      'The worker file of async-gui is missing. If the library has been bundled into the program, leave it out ' +
        '(with esbuild: --packages=external or --external:async-gui). Otherwise, install it again.',
      { cause },
    );
  }
}

/** vitest runs modules itself, out of sight of Node's loaders, and keeps them here. */
export function vitestState(): VitestState | undefined {
  return Reflect.get(globalThis, '__vitest_worker__') as VitestState | undefined;
}

/** The test file that Jest is running, if it is. */
export function jestTestFile(): string | undefined {
  const jest = Reflect.get(globalThis, Symbol.for('$$jest-matchers-object')) as JestState | undefined;
  // vitest keeps its matchers under the same key.
  return vitestState() ? undefined : jest?.state?.testPath;
}

/** Whether an environment variable that is a switch has been set. */
export function isOn(variable: string): boolean {
  return !/^(?:|0|false|no|off)$/i.test(process.env[variable]?.trim() ?? '');
}

export function isTsxFlag(flag: string): boolean {
  return /(?:^|=)tsx(?:\/|$)|[\\/]tsx[\\/]dist[\\/]/.test(flag);
}

const main = resolveMain();
const settings = {
  startFolder: workingFolder(),
  tsconfig: process.env.TSX_TSCONFIG_PATH,
  isWatched: isWatched(),
};

function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    return '/'; // it has been removed
  }
}

function resolveMain(): string | undefined {
  const evaluates = process.execArgv.some((flag) => /^(?:-e|-p|-pe|--eval|--print)(?:=|$)/.test(flag));
  try {
    return evaluates ? undefined : require.resolve(process.argv[1]!);
  } catch {
    return process.argv[1];
  }
}

export function describeProgram(): Program {
  const vitest = vitestState();
  if (vitest) return { ...settings, entry: vitest.filepath, compiler: main };
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(' ') ?? [])];
  const tsx = flags.find(isTsxFlag)?.replace(/^--[\w-]+=/, '');
  // A bare "tsx" was resolved from the working directory.
  const compiler = tsx?.startsWith('tsx') ? `${settings.startFolder}/` : tsx;
  return { ...settings, entry: jestTestFile() ?? main, compiler };
}
