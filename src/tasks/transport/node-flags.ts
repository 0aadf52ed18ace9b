import { createRequire } from 'node:module';
import { isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { attempt } from '../../util/guard.js';
import { warnOnce } from '../../util/warn.js';
import { isTsxFlag } from '../common/program.js';

const LONG_NAMES: Record<string, string> = { '-r': '--require', '-C': '--conditions' };

/** These say what to run, or how to watch, debug, measure or confine it. They concern the program alone. */
const NOT_FOR_WORKERS = new RegExp(
  '^--(?:no-)?(?:experimental-)?(?:eval|print|check|interactive|input-type|entry-url|run|watch|test|inspect|debug|' +
    '(?:worker|network)-inspection|(?:cpu-|heap-)?prof|log|trace-event|snapshot|build-snapshot|sea|env-file|' +
    '(?:default-)?config-file|title|permission|allow-(?!natives)|policy|unhandled-rejections|abort-on-uncaught|' +
    'force-node-api-uncaught)',
);
const LOADS_A_MODULE = /^(--(?:require|import|loader|experimental-loader))=(.*)$/s;

/** Where Node has looked for the modules that flags name, unless the program moved before it loaded the library. */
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

/** A worker would otherwise take the program's port from `NODE_OPTIONS`, or stop at its first line. */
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
    return flag; // the worker's start will say what is missing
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
