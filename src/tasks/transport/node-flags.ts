import { createRequire } from 'node:module';
import { isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { attempt } from '../../util/guard.js';
import { warnOnce } from '../../util/warn.js';
import { isTsxFlag } from '../common/program.js';

const LONG_NAMES: Record<string, string> = { '-r': '--require', '-C': '--conditions' };

/** Flags that say what to run, or how to watch, debug, measure or confine it. They concern the program alone. */
const NOT_FOR_WORKERS = new RegExp(
  '^--(?:no-)?(?:experimental-)?(?:eval|print|check|interactive|input-type|entry-url|run|watch|test|inspect|debug|' +
    '(?:worker|network)-inspection|(?:cpu-|heap-)?prof|log|trace-event|snapshot|build-snapshot|sea|env-file|' +
    '(?:default-)?config-file|title|permission|allow-(?!natives)|policy|unhandled-rejections|abort-on-uncaught|' +
    'force-node-api-uncaught)',
);
const LOADS_A_MODULE = /^(--(?:require|import|loader|experimental-loader))=(.*)$/s;

/** The folder from which Node resolved the modules that flags name, unless the program left it before this loaded. */
export const startFolder: string | undefined = attempt(() => process.cwd());

/**
 * The program's Node flags, each as one word, as far as they apply to a worker. tsx is left out because a worker loads
 * it only when it meets a module that needs it.
 */
export function workerFlags(): string[] {
  const flags: string[] = [];
  for (const word of process.execArgv) {
    if (word.startsWith('-') || flags.length === 0) flags.push(LONG_NAMES[word] ?? word);
    else flags.push(`${flags.pop()}=${word}`);
  }
  return flags
    .filter(
      (flag) => /^--\w/.test(flag) && !NOT_FOR_WORKERS.test(flag.replaceAll('_', '-')) && !isTsxFlag(flag),
    )
    .map(anchor)
    .concat(flagsAgainstInspector());
}

/**
 * Flags that undo an `--inspect` in `NODE_OPTIONS`. A worker would take the program's port, or stop at its first line.
 */
export function flagsAgainstInspector(): string[] {
  const given = process.env.NODE_OPTIONS?.match(/(?<=^|[\s"])--inspect(?:[-_](?:brk|wait))?(?=$|[\s"=])/g);
  return given ? ['--no-inspect', ...given.map((flag) => `--no-${flag.slice(2)}`)] : [];
}

/** Makes a flag that names a module hold in any working folder. */
function anchor(flag: string): string {
  const [, name, specifier] = LOADS_A_MODULE.exec(flag) ?? [];
  if (!specifier || !startFolder || isAbsolute(specifier) || /^\w+:/.test(specifier)) return flag;
  const isRelative = specifier.startsWith('.');
  if (isRelative && name !== '--require')
    return `${name}=${new URL(specifier, pathToFileURL(`${startFolder}/`))}`;
  if (isRelative) return `${name}=${resolve(startFolder, specifier)}`;
  try {
    if (process.cwd() === startFolder) return flag;
    const path = createRequire(join(startFolder, '_')).resolve(specifier);
    return `${name}=${name === '--require' ? path : pathToFileURL(path)}`;
  } catch {
    // The module cannot be found, and the worker's failure to start will say so.
    return flag;
  }
}

/** V8 lets a flag of the process override the limit that a thread is started with. */
export function warnIfThreadMemoryIsOverridden(): void {
  const given = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const flag = /--max[-_](?:old[-_]space|heap)[-_]size[\w-]*/.exec(given)?.[0];
  if (!flag) return;
  warnOnce(
    'ASYNC_GUI_MEMORY_OVERRIDDEN',
    `maxWorkerMemory has no effect on threads, because the program's ${flag} overrides it. ` +
      'Leave that flag out, or use ProcessTask.',
  );
}
