// Starts a desktop of the tests' own, so that xdotool never moves the real pointer, and finds what can run on it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, diagnose } from '../../dist/cli/doctor.js';
import { QUIET_DISPLAY, startWindowManager, startXvfb } from './xvfb.js';

export default async function setup(project) {
  const { server, display } = await startXvfb();
  process.env.DISPLAY = display ?? '';
  delete process.env.WAYLAND_DISPLAY;
  Object.assign(process.env, QUIET_DISPLAY);
  // File dialogs keep their settings and recent files here, and not in the user's own.
  const home = mkdtempSync(join(tmpdir(), 'async-gui-home-'));
  Object.assign(process.env, {
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
    XDG_RUNTIME_DIR: home,
    KIVY_HOME: home,
  });

  const hasDesktop =
    (await startWindowManager({ ...process.env, XDG_CACHE_HOME: home })) &&
    spawnSync('xdotool', ['version']).status === 0;
  // Addons are built for one version of Node, so a run under another names the toolkits that it needs.
  const needed = process.env.ASYNC_GUI_TEST_TOOLKITS?.split(',');
  const diagnoses = (needed ?? ['tk', 'gtk', 'qt', 'wx', 'kivy']).flatMap(diagnose);
  const problems = hasDesktop
    ? diagnoses.filter(({ state }) => state !== 'works').map(describe)
    : ['No toolkit can be tested without Xvfb, openbox and xdotool.'];
  if (problems.length > 0 && process.env.CI) {
    server.kill();
    throw new Error(`In CI a skipped toolkit is a failure.\n${problems.join('\n')}`);
  }
  for (const problem of problems) console.warn(`SKIPPED: ${problem}`);
  const working = diagnoses.filter(({ state }) => hasDesktop && state === 'works');
  project.provide(
    'toolkits',
    working.map(({ title }) => title.toLowerCase().replace(' ', '')),
  );
  return () => {
    server.kill();
    rmSync(home, { recursive: true, force: true });
  };
}
