#!/usr/bin/env node
import { describe, diagnose } from './doctor.js';
import { SetupError } from './failure.js';
import { setUp } from './setup.js';
import { TOOLKITS } from './toolkits.js';

const NAMES = Object.keys(TOOLKITS);
const USAGE = `Usage:
  async-gui setup <toolkit>...    install what a toolkit needs, and build its addon and its types
  async-gui doctor [toolkit]...   say whether each toolkit works, and if not, how to fix it
  async-gui pack <entry>          make a folder that runs without Node; pack --help lists the options

Toolkits: ${NAMES.join(', ')}`;

function usageError(problem: string): number {
  console.error(`${problem}\n\n${USAGE}`);
  return 2;
}

async function setup(names: string[]): Promise<number> {
  let code = 0;
  for (const name of names) {
    try {
      await setUp(name);
      console.log(`${Object.keys(TOOLKITS[name]!.variants).join(' and ')}: ready.`);
    } catch (error) {
      // A refusal from the file system, such as a cache that cannot be written, explains itself too.
      if (!(error instanceof SetupError || (error as NodeJS.ErrnoException).syscall)) throw error;
      console.error((error as Error).message);
      code = 1;
    }
  }
  return code;
}

/** Fails if a toolkit that was named does not work. With none named it only reports. */
function doctor(names: string[]): number {
  const diagnoses = (names.length > 0 ? names : NAMES).flatMap(diagnose);
  console.log(diagnoses.map(describe).join('\n'));
  return Number(names.length > 0 && diagnoses.some(({ state }) => state !== 'works'));
}

async function main(args: string[]): Promise<number> {
  if (args[0] === 'pack') return (await import('./pack/index.js')).pack(args.slice(1));
  const [command, ...names] = args;
  if (command === 'help' || args.includes('--help') || args.includes('-h')) {
    console.log(USAGE);
    return 0;
  }
  if (command !== 'setup' && command !== 'doctor')
    return usageError(command ? `There is no command "${command}".` : 'Give a command.');
  const unknown = names.find((name) => !NAMES.includes(name));
  if (unknown !== undefined) return usageError(`There is no toolkit "${unknown}".`);
  if (command === 'doctor') return doctor(names);
  return names.length > 0 ? setup(names) : usageError('Name a toolkit to set up.');
}

process.exitCode = await main(process.argv.slice(2));
