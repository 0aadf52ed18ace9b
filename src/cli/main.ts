#!/usr/bin/env node
import { parseArguments, UsageError } from './arguments.js';
import { describe, diagnose } from './doctor.js';
import { explainsItself } from './failure.js';
import * as help from './help.js';
import { init } from './init/index.js';
import { readLibraryManifest } from './library.js';
import { setUp } from './setup.js';
import { TOOLKITS } from './toolkits.js';

interface Command {
  readonly help: string;
  /** Gives the exit code. */
  run(args: string[]): number | Promise<number>;
}

const NAMES = Object.keys(TOOLKITS);
const COMMANDS = new Map<string, Command>([
  ['init', { help: help.INIT, run: initProject }],
  ['pack', { help: help.PACK, run: async (args) => (await import('./pack/index.js')).pack(args) }],
  ['setup', { help: help.SETUP, run: setup }],
  ['doctor', { help: help.DOCTOR, run: doctor }],
]);

function checkToolkit(name: string): string {
  if (NAMES.includes(name)) return name;
  throw new UsageError(`There is no toolkit "${name}". The toolkits are ${help.TOOLKIT_LIST}.`);
}

function toolkitsIn(args: string[]): string[] {
  return parseArguments(args, {}).positionals.map(checkToolkit);
}

/** Prints a failure that explains itself, and gives the exit code. Any other is a fault, and keeps its stack. */
function report(error: unknown): number {
  if (!explainsItself(error)) throw error;
  console.error(error.message);
  return 1;
}

async function initProject(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments(args, {
    toolkit: { type: 'string', default: 'tk' },
    'no-install': { type: 'boolean' },
  });
  if (positionals.length > 1)
    throw new UsageError(
      `init takes one folder, and got ${positionals.length}. Put quotes around a name with spaces, and --toolkit before a toolkit.`,
    );
  await init(positionals[0] ?? '.', {
    toolkit: checkToolkit(values.toolkit),
    install: !values['no-install'],
  });
  return 0;
}

async function setup(args: string[]): Promise<number> {
  const names = toolkitsIn(args);
  if (names.length === 0)
    throw new UsageError(`Name a toolkit to set up. The toolkits are ${help.TOOLKIT_LIST}.`);
  let code = 0;
  for (const name of names) {
    try {
      await setUp(name);
      console.log(`${Object.keys(TOOLKITS[name]!.variants).join(' and ')}: ready.`);
    } catch (error) {
      code = report(error);
    }
  }
  return code;
}

/** Fails if a toolkit that was named does not work. With none named it only reports. */
function doctor(args: string[]): number {
  const names = toolkitsIn(args);
  const diagnoses = (names.length > 0 ? names : NAMES).flatMap(diagnose);
  console.log(diagnoses.map(describe).join('\n'));
  return Number(names.length > 0 && diagnoses.some(({ state }) => state !== 'works'));
}

function print(text: string): number {
  console.log(text);
  return 0;
}

async function main(words: string[]): Promise<number> {
  const isHelp = (word: string, index: number): boolean =>
    word === '--help' || word === '-h' || (word === 'help' && index === 0);
  const wantsHelp = words.some(isHelp);
  const [name, ...args] = words.filter((word, index) => !isHelp(word, index));
  if (name === '--version' || name === '-v') return print(readLibraryManifest().version);
  if (wantsHelp && (name === undefined || name === 'help')) return print(help.OVERVIEW);
  const command = COMMANDS.get(name ?? '');
  if (!command) {
    console.error(`${name ? `There is no command "${name}".` : 'Give a command.'}\n\n${help.OVERVIEW}`);
    return 2;
  }
  if (wantsHelp) return print(command.help);
  try {
    return await command.run(args);
  } catch (error) {
    if (!(error instanceof UsageError)) return report(error);
    const [usage] = command.help.split('\n\n');
    console.error(`${error.message}\n\n${usage}\nTo read more, run: async-gui ${name} --help`);
    return 2;
  }
}

process.exitCode = await main(process.argv.slice(2));
