// Finds duplicate files.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Engine, NoDisplayError, ToolkitUnavailableError } from 'async-gui';
import { runInTerminal } from './terminal.js';

const WINDOWS: Record<string, (folder: string) => Promise<{ engine: Engine }>> = {
  tk: async (folder) => (await import('./tk.js')).showWindow(folder),
  gtk: async (folder) => (await import('./gtk.js')).showWindow(folder),
  gtk3: async (folder) => (await import('./gtk.js')).showWindow(folder, 3),
  gtk4: async (folder) => (await import('./gtk.js')).showWindow(folder, 4),
  qt: async (folder) => (await import('./qt.js')).showWindow(folder),
  wx: async (folder) => (await import('./wx.js')).showWindow(folder),
  kivy: async (folder) => (await import('./kivy.js')).showWindow(folder),
};
const USAGE = `Usage: npm start -- [folder] [--toolkit ${Object.keys(WINDOWS).join('|')}] [--headless] [--report file.csv]`;

function readArguments(): { folder: string; toolkit: string | undefined; report: string | undefined } {
  try {
    const { values, positionals } = parseArgs({
      options: {
        toolkit: { type: 'string', default: 'tk' },
        headless: { type: 'boolean' },
        report: { type: 'string' },
        help: { type: 'boolean' },
      },
      allowPositionals: true,
    });
    if (values.help) {
      console.log(USAGE);
      process.exit();
    }
    if (positionals.length > 1) throw new Error('Give one folder.');
    if (!Object.hasOwn(WINDOWS, values.toolkit)) throw new Error(`There is no toolkit "${values.toolkit}".`);
    // npm runs scripts in the project's folder, and keeps the user's in INIT_CWD.
    const from = process.env.INIT_CWD ?? '';
    const folder = resolve(from, positionals[0] ?? join(import.meta.dirname, '../../node_modules'));
    const report = values.report && resolve(from, values.report);
    // A window has a button for the report, so the option is for runs without one.
    return { folder, report, toolkit: values.headless || report ? undefined : values.toolkit };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

async function openWindow(toolkit: string, folder: string): Promise<Engine | undefined> {
  try {
    return (await WINDOWS[toolkit]!(folder)).engine;
  } catch (error) {
    if (!(error instanceof NoDisplayError || error instanceof ToolkitUnavailableError)) throw error;
    console.error(`${error.message}\nRunning without a window.`);
    return undefined;
  }
}

const { folder, toolkit, report } = readArguments();
const engine = toolkit && (await openWindow(toolkit, folder));
if (engine) await engine.run();
else process.exitCode = await runInTerminal(folder, report);
