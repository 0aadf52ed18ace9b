import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { ToolkitUnavailableError } from '../../engine/errors.js';
import { setupAdvice } from '../../engine/packed.js';
import { describeProgram, require } from '../../tasks/common/program.js';

/** A toolkit, as Python has it. */
export interface Need {
  readonly title: string;
  readonly module: 'wx' | 'kivy';
}

/** A Python that can be embedded. */
export interface Installation {
  readonly executable: string;
  readonly library: string;
}

/** On Windows, older ones take node.exe for their program, and look for their modules beside it. */
const OLDEST_MINOR = process.platform === 'win32' ? 11 : 9;
/** On Windows, python.org's installer puts only its launcher on the PATH. */
const NAMES = process.platform === 'win32' ? ['python.exe', 'py.exe'] : ['python3', 'python'];

export function pythonFile(name: string): string {
  try {
    return require.resolve(`#async-gui/python/${name}`);
  } catch (cause) {
    throw new ToolkitUnavailableError(
      'The Python files of async-gui are missing. Leave the library out of any bundle, or install it again.',
      { cause },
    );
  }
}

/** The Python that was asked for, or else the first that has the toolkit. */
export function findPython(need: Need, option: string | undefined, preferred?: string): Installation {
  const chosen = option ?? (process.env.ASYNC_GUI_PYTHON || undefined);
  const setting = option === undefined ? 'ASYNC_GUI_PYTHON' : 'the option "python"';
  const programs = chosen === undefined ? candidates(preferred) : [programIn(chosen) ?? chosen];
  const tried: string[] = [];
  for (const candidate of programs) {
    const found = examine(candidate, need);
    if (typeof found !== 'string') return found;
    tried.push(`\n  ${candidate} ${found}`);
  }
  const install = `python -m pip install ${need.title}`;
  throw new ToolkitUnavailableError(
    chosen === undefined
      ? `No Python with ${need.title} was found.${tried.join('') || ' There is no Python on the PATH.'}\n` +
          `${setupAdvice(need.module)}\nOr run ${install}, and set ${setting} to that Python.`
      : `The Python that ${setting} names cannot be used.${tried[0]}\nChoose another Python, or repair this one. To install the toolkit in it, run: ${install}`,
  );
}

/** The interpreter of a virtualenv. */
function programIn(folder: string): string | undefined {
  return ['bin', 'Scripts', '']
    .flatMap((inner) => NAMES.map((name) => join(folder, inner, name)))
    .find((path) => existsSync(path));
}

function candidates(preferred: string | undefined): string[] {
  const { VIRTUAL_ENV, CONDA_PREFIX, PATH = '' } = process.env;
  const project = projectFolder();
  const local = ['.venv', 'venv'].map((name) => join(project, name));
  const programs = [VIRTUAL_ENV, ...local, CONDA_PREFIX, ...PATH.split(delimiter), '/usr/bin']
    .flatMap((folder) => (folder && isAbsolute(folder) && programIn(folder)) || [])
    .map((path) => join(realpathSync(dirname(path)), path.slice(dirname(path).length)));
  return [...new Set(preferred ? [preferred, ...programs] : programs)];
}

/** Where the entry file is. */
export function programFolder(): string {
  const { entry } = describeProgram();
  return entry ? dirname(entry) : process.cwd();
}

/** The program's own, since the working directory may be anyone's, and what is found there would be run. */
function projectFolder(): string {
  const start = programFolder();
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder))
    if (existsSync(join(folder, 'package.json'))) return folder;
  return start;
}

/** Gives what is wrong with it, if anything is. */
function examine(program: string, { module, title }: Need): Installation | string {
  const run = spawnSync(program, [pythonFile('probe.py'), module], {
    encoding: 'utf8',
    timeout: 30_000,
    windowsHide: true,
  });
  if (run.status !== 0)
    return `does not run (${run.error?.message ?? (run.stderr.trim().split('\n').at(-1) || (run.signal ?? run.status))}).`;
  let facts: Partial<Installation> & { executable: string; version: number[]; hasModule: boolean };
  try {
    facts = JSON.parse(run.stdout.trim().split('\n').at(-1)!) as typeof facts;
  } catch {
    return 'is not a Python.';
  }
  const { executable, library, version, hasModule } = facts;
  if (version[1]! < OLDEST_MINOR)
    return `is Python ${version.join('.')}, and 3.${OLDEST_MINOR} is the oldest that works.`;
  if (version.join('.') === '3.14.0' && process.platform !== 'win32')
    return 'is Python 3.14.0, which aborts when it is embedded. Update it.';
  if (!hasModule) return `has no ${title}.`;
  if (library) return { executable, library };
  return `has no shared library: install libpython3.${version[1]}, or build it with --enable-shared.`;
}
