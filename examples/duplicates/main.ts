// Finds duplicate files: npm start -- [folder] [--headless]
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { NoDisplayError, ToolkitUnavailableError } from 'async-gui';
import { TkEngine } from 'async-gui/tk';
import { runInTerminal } from './terminal.js';
import { showWindow } from './tk.js';

const USAGE = 'Usage: npm start -- [folder] [--headless]';

function readArguments(): { folder: string; headless: boolean } {
  try {
    const { values, positionals } = parseArgs({
      options: { headless: { type: 'boolean' }, help: { type: 'boolean' } },
      allowPositionals: true,
    });
    if (values.help) {
      console.log(USAGE);
      process.exit();
    }
    if (positionals.length > 1) throw new Error('Give one folder.');
    // npm runs scripts in the project's folder, and keeps the user's in INIT_CWD.
    const folder = resolve(
      process.env.INIT_CWD ?? '',
      positionals[0] ?? join(import.meta.dirname, '../../node_modules'),
    );
    return { folder, headless: values.headless ?? false };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

function openTk(): TkEngine | undefined {
  try {
    return new TkEngine();
  } catch (error) {
    if (!(error instanceof NoDisplayError || error instanceof ToolkitUnavailableError)) throw error;
    console.error(`${error.message}\nRunning without a window.`);
    return undefined;
  }
}

const { folder, headless } = readArguments();
const engine = headless ? undefined : openTk();
if (engine) {
  showWindow(engine, folder);
  await engine.run();
} else {
  process.exitCode = await runInTerminal(folder);
}
