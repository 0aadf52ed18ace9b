// A desktop for one test file, so that xdotool never moves the real pointer, or that of the files that run beside it.
import { spawn } from 'node:child_process';
import { copyFileSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QUIET_DISPLAY, startWindowManager, startXvfb } from './xvfb.js';

/** vitest kills a file's process, and runs no hook if all its tests are skipped. So a shell waits for that end. */
function removeAfterThisProcess(server, home) {
  const script = 'trap "" INT; read -r _; kill "$0"; rm -rf "$1"';
  const shell = spawn('sh', ['-c', script, server.pid, home], { stdio: ['pipe', 'ignore', 'ignore'] });
  for (const handle of [shell, shell.stdin, server, server.stdio[3]]) handle.unref();
}

/**
 * Starts a display with a window manager, for this process and those that it starts. Gives whether that worked.
 * Kivy prints a warning when it first writes its settings, so `kivyHome` can name a folder to copy them from.
 */
export async function enterDesktop(kivyHome) {
  const { server, display } = await startXvfb();
  if (!display) return false;
  // File dialogs keep their settings and recent files here, and not in the user's own.
  const home = mkdtempSync(join(tmpdir(), 'async-gui-home-'));
  removeAfterThisProcess(server, home);
  if (kivyHome) copyFileSync(join(kivyHome, 'config.ini'), join(home, 'config.ini'));
  Object.assign(process.env, QUIET_DISPLAY, {
    DISPLAY: display,
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
    XDG_RUNTIME_DIR: home,
    KIVY_HOME: home,
  });
  return startWindowManager({ ...process.env, XDG_CACHE_HOME: home });
}
