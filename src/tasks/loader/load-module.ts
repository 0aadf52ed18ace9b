import { createRequire } from 'node:module';
import { dirname, join, normalize, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { saveRequireHook } from '../../platform/module-loader.js';
import { TaskImportError } from '../common/errors.js';
import { type Program, require, workerFile } from '../common/program.js';
import { isWorker } from '../common/worker-identity.js';
import { isInPackage, isTypeScript, type SourceReference } from '../functions/reference.js';
import { refuseEntry } from './entry-guard.js';
import { findTsconfig } from './tsconfig.js';

type Importer = (url: string) => Promise<unknown>;

const NEEDS_COMPILER = /^ERR_(?:MODULE_NOT_FOUND|UNKNOWN_FILE_EXTENSION|UNSUPPORTED_)/;

const nativeImport: Importer = (url) => import(url);
let compilingImporter: Promise<Importer | undefined> | undefined;

/** Loads a module as the program would. The exports are wrapped, because a module may export a `then`. */
export async function loadModule(
  url: string,
  kind: 'import' | 'require',
  program: Program,
): Promise<{ exports: unknown }> {
  const importer = await importerFor(url, program);
  if (kind === 'import' || importer !== nativeImport) return { exports: await importer(url) };
  return { exports: require(url.startsWith('file:') ? fileURLToPath(url) : url) };
}

/** A function that is sent as source may import what only the program's compiler can load. */
export async function prepareImports({ expression, file }: SourceReference, program: Program): Promise<void> {
  const url = pathToFileURL(file).href;
  if (!program.compiler || !['import', 'require'].some((word) => expression.includes(word))) return;
  if (await needsCompiler(url, program, expression))
    await (compilingImporter ??= startCompiler(program, url));
}

/** Starts tsx ahead of the first module, if the program runs under it. */
export async function prepareCompiler(program: Program): Promise<void> {
  const tsx = resolveFrom([program.compiler], 'tsx/package.json');
  // If tsx fails to start, the task that needs it gets the error.
  if (tsx) await (compilingImporter ??= startTsx(tsx, findTsconfig(program))).catch(() => {});
}

async function importerFor(url: string, program: Program): Promise<Importer> {
  const { compiler } = program;
  const typeScript = isTypeScript(url);
  const isOwn = url.startsWith('file:') && !isInPackage(url);
  const compiled = compiler && isOwn && (typeScript || (await needsCompiler(url, program)));
  const nodeCopes = !typeScript || (Reflect.get(process.features, 'typescript') && !compiler);
  if (nodeCopes && !compiled) return nativeImport;
  const importer = await (compilingImporter ??= startCompiler(program, url));
  if (importer) return importer;
  throw new TaskImportError('This Node cannot run TypeScript by itself. Install tsx, or compile the module.');
}

/** Whether JavaScript of a program that runs under a compiler relies on that. One that has started is used for all. */
async function needsCompiler(url: string, program: Program, code?: string): Promise<boolean> {
  if (compilingImporter) return true;
  const { isPlainJavaScript } = await import('./plain-javascript.js');
  return !isPlainJavaScript(url, findTsconfig(program), code);
}

async function startCompiler(program: Program, url: string): Promise<Importer | undefined> {
  const tsx = resolveFrom([program.compiler, url], 'tsx/package.json');
  if (tsx) return startTsx(tsx, findTsconfig(program));
  const vite = resolveFrom([program.compiler, url], 'vite');
  return vite ? startVite(vite, dirname(fileURLToPath(url)), program) : undefined;
}

function resolveFrom(places: (string | undefined)[], specifier: string): string | undefined {
  for (const place of places) {
    try {
      if (place) return createRequire(place).resolve(specifier);
    } catch {
      // Not installed there.
    }
  }
  return undefined;
}

async function startTsx(packageFile: string, tsconfig: string | undefined): Promise<Importer> {
  type Api = { register(options?: { tsconfig: string | false }): void };
  const fromTsx = createRequire(packageFile);
  const takeBack = saveRequireHook();
  // tsx's hook for require() takes no option, and would look for a tsconfig in the present folder. Its own package.json
  // stands for an empty one.
  withVariable('TSX_TSCONFIG_PATH', tsconfig ?? packageFile, () =>
    (fromTsx('tsx/cjs/api') as Api).register(),
  );
  // For a `require()`, tsx would compile a second copy of the library, whose classes are not the worker's.
  if (isWorker()) takeBack(join(workerFile(), '../../..') + sep);
  // The CommonJS build of tsx's hook for import() does not find its own files.
  const esmApi = fromTsx.resolve('tsx/esm/api').replace(/\.cjs$/, '.mjs');
  ((await import(pathToFileURL(esmApi).href)) as Api).register({ tsconfig: tsconfig ?? false });
  return nativeImport;
}

function withVariable(name: string, value: string, run: () => void): void {
  const before = process.env[name];
  process.env[name] = value;
  try {
    run();
  } finally {
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  }
}

interface Vite {
  resolveConfig(config: object, command: string): Promise<unknown>;
  createRunnableDevEnvironment(
    name: string,
    config: unknown,
    context: object,
  ): { init(): Promise<void>; runner: { import: Importer } };
}

/** For a project that has vitest and no tsx. Its config file is not read: that could run anything. */
async function startVite(file: string, root: string, { entry }: Program): Promise<Importer> {
  const vite = (await import(pathToFileURL(file).href)) as Vite;
  const tasks = { consumer: 'server', dev: { moduleRunnerTransform: true } };
  // vite loads modules itself, out of sight of Node's loaders.
  const plugins = [
    {
      name: 'entry-guard',
      load: (id: string) => refuseEntry(normalize(id.split('?')[0]!), entry && normalize(entry)),
    },
  ];
  const config = await vite.resolveConfig(
    { root, configFile: false, envDir: false, logLevel: 'silent', environments: { tasks }, plugins },
    'serve',
  );
  const environment = vite.createRunnableDevEnvironment('tasks', config, {
    hot: false,
    runnerOptions: { hmr: false },
  });
  await environment.init();
  return async (url) => {
    try {
      // vite cannot run CommonJS, so Node gets the first try at JavaScript.
      if (!isTypeScript(url)) return await nativeImport(url);
    } catch (error) {
      if (!NEEDS_COMPILER.test(String((error as NodeJS.ErrnoException | undefined)?.code))) throw error;
    }
    return environment.runner.import(fileURLToPath(url));
  };
}
