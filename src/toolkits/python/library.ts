import { ToolkitUnavailableError } from '../../engine/errors.js';
import { loadKoffi, type Pointer, toCallback } from '../native/ffi.js';
import { type Installation, pythonFile } from './find.js';

/** Its values are globals of `__main__`, so no text of anyone's is part of it. */
const BOOT = `
import runpy
receiver = str(runpy.run_path(boot)["start"](int(receiver)))
`;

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
  let python: ReturnType<typeof koffi.load>;
  try {
    // Python's extension modules expect to find its symbols in the process.
    python = koffi.load(library, { global: true });
  } catch (cause) {
    return fail(`cannot be loaded (${(cause as Error).message})`, cause);
  }
  const call = (signature: string, ...args: unknown[]): unknown => python.func(signature)(...args);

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
  // Else a SystemExit in a toolkit's callback would end the process on the spot. boot.py unsets it.
  process.env.PYTHONINSPECT = '1';
  call('void Py_InitializeEx(int)', 0); // signals stay Node's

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
