import { ToolkitUnavailableError } from '../../engine/errors.js';
import { keepLoaded, loadKoffi, type Pointer, toCallback } from '../native/ffi.js';
import { type Installation, pythonFile } from './find.js';

type Library = ReturnType<ReturnType<typeof loadKoffi>['load']>;

const IS_WINDOWS = process.platform === 'win32';
/** How much of koffi's stack Python may count on. Its callers may have used some. */
const STACK_SHARE = 7 / 8;

/** Its values are globals of `__main__`, so no text of anyone's is part of it. */
const BOOT = `
import runpy
receiver = str(runpy.run_path(boot)["start"](int(receiver)))
`;

/** Node on Windows changes the process's environment, of which Python's C library has kept a copy since it was loaded. */
function shareEnvironment(): void {
  const put = loadKoffi().load('ucrtbase.dll').func('int _wputenv_s(const char16_t *, const char16_t *)');
  for (const [name, value] of Object.entries(process.env)) if (value) put(name, value);
}

/**
 * From 3.14 on, Python measures the room that is left on the thread's stack, but koffi runs it on another. Python
 * would take that for full and free no objects, and yet overrun it. On Windows, koffi tells the system of its stack.
 */
function describeStack(python: Library): void {
  let protect;
  try {
    protect = python.func('int PyUnstable_ThreadState_SetStackProtection(void *, uintptr_t, size_t)');
  } catch {
    return; // an older Python, which counts calls
  }
  const koffi = loadKoffi();
  // The unwinder's context is a local variable of its own, so its address is near the top of the stack.
  let top = 0n;
  const noteAndStop = toCallback((context: Pointer) => ((top = context), 1), 'int', ['void *', 'void *']);
  koffi.load(null).func('int _Unwind_Backtrace(void *, void *)')(noteAndStop, null);
  const size = BigInt(Math.floor(koffi.config().sync_stack_size! * STACK_SHARE));
  if (top) protect(python.func('void *PyThreadState_Get()')(), top - size, size);
}

/** Starts Python in this process, for good. Gives the function that sends it a message. */
export function embed(
  { executable, library }: Installation,
  receive: (message: string) => void,
): (message: string) => void {
  const koffi = loadKoffi();
  const fail = (why: string, cause?: unknown): never => {
    throw new ToolkitUnavailableError(
      `${library} ${why}. Set ASYNC_GUI_PYTHON to another Python, or install this one again.`,
      { cause },
    );
  };
  let python: Library;
  try {
    // Python's extension modules expect to find its symbols in the process.
    python = koffi.load(library, { global: true });
    keepLoaded(library);
  } catch (cause) {
    return fail(`cannot be loaded (${(cause as Error).message})`, cause);
  }
  const call = (signature: string, ...args: unknown[]): unknown => python.func(signature)(...args);

  // Else a SystemExit in a toolkit's callback would end the process on the spot. boot.py unsets it.
  process.env.PYTHONINSPECT = '1';
  if (IS_WINDOWS) shareEnvironment();

  // As the python command would, it takes UTF-8 where no locale is set.
  const preConfig = Buffer.alloc(256);
  const status = koffi.struct({ kind: 'int', where: 'const char *', message: 'const char *', code: 'int' });
  call('void PyPreConfig_InitPythonConfig(void *)', preConfig);
  const { message } = python.func('Py_PreInitialize', status, ['void *'])(preConfig) as { message?: string };
  if (message) fail(`does not start (${message})`);
  // It finds its modules, and its virtualenv, from where it takes its program to be.
  call(
    'void Py_SetProgramName(void *)',
    call('void *Py_DecodeLocale(const char *, void *)', executable, null),
  );
  call('void Py_InitializeEx(int)', 0); // signals stay Node's
  if (!IS_WINDOWS) describeStack(python);

  const main = call('void *PyImport_AddModule(const char *)', '__main__');
  const globals = {
    boot: pythonFile('boot.py'),
    receiver: String(toCallback(receive, 'void', ['const char *'])),
  };
  for (const [name, value] of Object.entries(globals))
    call('int PyModule_AddStringConstant(void *, const char *, const char *)', main, name, value);
  if (call('int PyRun_SimpleString(const char *)', BOOT) !== 0)
    fail('cannot run the bridge, as printed above');
  const receiver = call('void *PyObject_GetAttrString(void *, const char *)', main, 'receiver');
  const address: Pointer = BigInt(call('const char *PyUnicode_AsUTF8(void *)', receiver) as string);
  call('void *PyEval_SaveThread()'); // from here on, the GIL is held only during a call
  return koffi.decode(address, koffi.proto('void', ['const char *'])) as (message: string) => void;
}
