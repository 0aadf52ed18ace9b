// A program that was started from a menu has no terminal. Its errors go to a log, and one that ends it is shown.
import { appendFileSync, fstatSync, mkdirSync, renameSync, statSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { inspect } from 'node:util';
import type * as Koffi from 'koffi';
import type { Packed } from '../../../engine/packed.js';
import type * as Tk from '../../../toolkits/tk/index.js';

const MAX_LOG_BYTES = 1_000_000;
const MAX_SHOWN = 1000;
const MB_ICONERROR = 0x10;
/** How a toolkit's addon fails when the program imports it, before the library can say what is missing. */
const NO_TOOLKIT = /cannot open shared object|Typelib file|version `.*' not found|undefined symbol/;
const { env, platform } = process;

export function cacheOf({ name }: Packed): string {
  return join(
    (platform === 'win32' ? env.LOCALAPPDATA : env.XDG_CACHE_HOME) || join(homedir(), '.cache'),
    name,
  );
}

class Log {
  file: string | undefined;
  readonly #packed: Packed;

  constructor(packed: Packed) {
    this.#packed = packed;
  }

  write(text: string | Uint8Array): void {
    const { name } = this.#packed;
    const folders = [() => cacheOf(this.#packed), () => join(tmpdir(), `${name}-${process.pid}`)];
    for (const folderOf of folders) {
      try {
        const file = join(folderOf(), 'errors.log');
        mkdirSync(folderOf(), { recursive: true, mode: 0o700 });
        if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES)
          renameSync(file, `${file}.old`);
        if (this.file !== file) appendFileSync(file, `--- ${new Date().toISOString()}\n`);
        appendFileSync((this.file = file), text);
        return;
      } catch {
        // A log that cannot be written must not hide the error that was to go in it.
      }
    }
  }
}

/** Whether another program reads the errors, as a script or a test does. It would not want a dialog. */
function hasReader(): boolean {
  const stats = fstatSync(2);
  if (platform === 'win32') return !stats.isCharacterDevice();
  // A desktop session gives its programs the journal, a file or nothing.
  return stats.isFIFO() || (stats.isSocket() && env.JOURNAL_STREAM !== `${stats.dev}:${stats.ino}`);
}

export function reportFailures(packed: Packed, folder: string): void {
  const log = isatty(2) ? undefined : new Log(packed);
  let last = '';
  if (log) {
    const write = process.stderr.write.bind(process.stderr) as (...args: unknown[]) => boolean;
    process.stderr.write = (text: string | Uint8Array, ...rest: unknown[]): boolean => {
      const result = write(text, ...rest);
      log.write(text);
      last = Buffer.from(text)
        .toString()
        .split(/\n\s+at /)[0]!;
      return result;
    };
  }
  process.on('uncaughtExceptionMonitor', (error: unknown) => {
    if (process.listenerCount('uncaughtException') > 0) return;
    const message = error instanceof Error ? error.message : inspect(error);
    const lacksToolkit =
      NO_TOOLKIT.test(message) && !Object.values(packed.needs).some((text) => message.includes(text));
    const advice = lacksToolkit
      ? Object.values(packed.needs)
          .map((text) => `${text}\n`)
          .join('')
      : '';
    if (advice) writeSync(2, advice);
    log?.write(`${advice}${inspect(error)}\n`);
    last = advice + message;
  });
  process.on('exit', (code) => {
    if (code === 0 || !log || !last || hasReader()) return;
    const details = log.file ? `\n\nThe details are in ${log.file}` : '';
    const text =
      `${packed.name} has stopped because of an error.\n\n${last.trim().slice(0, MAX_SHOWN)}${details}`.replaceAll(
        '\0',
        '',
      );
    if (platform === 'win32') return showOnWindows(packed, text);
    // In a process of its own, since this one's toolkit may be what has failed.
    const { spawn } = process.getBuiltinModule('node:child_process');
    spawn(process.execPath, [join(folder, 'show-error.cjs'), text], { detached: true, stdio: 'ignore' });
  });
}

function showOnWindows({ name, entry }: Packed, text: string): void {
  const koffi = createRequire(entry)('koffi') as typeof Koffi;
  koffi.load('user32.dll').func('int __stdcall MessageBoxW(void *, str16, str16, uint)')(
    null,
    text,
    name,
    MB_ICONERROR,
  );
}

/** With the Tk that came along, or else with the first of the desktop's own tools that is there. */
export function showOnLinux({ name, entry, tk }: Packed, text: string): void {
  try {
    if (tk) {
      const { tcl } = new (createRequire(entry)('async-gui/tk') as typeof Tk).TkEngine();
      tcl.call('wm', 'withdraw', '.');
      tcl.call('option', 'add', '*Dialog.msg.font', 'TkDefaultFont');
      tcl.call('option', 'add', '*Dialog.msg.wrapLength', '6i');
      tcl.call('tk_messageBox', { icon: 'error', title: name, message: text });
      process.exit();
    }
  } catch {
    // Tk may be what has failed.
  }
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const markup = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const commands = [
    ['zenity', '--error', '--no-markup', '--title', name, '--text', text],
    ['kdialog', '--title', name, '--error', text],
    ['xmessage', '-center', '-title', name, text],
    ['notify-send', '--urgency=critical', name, markup],
  ];
  commands.some(([command, ...args]) => !spawnSync(command!, args, { stdio: 'ignore' }).error);
}
