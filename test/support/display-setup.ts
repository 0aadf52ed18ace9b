// Starts a display of the tests' own, so that xdotool never moves the real pointer.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

async function startXvfb() {
  const server = spawn(
    'Xvfb',
    ['-displayfd', '3', '-screen', '0', '1280x900x24', '-nolisten', 'tcp', '-noreset'],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    },
  );
  const number = await Promise.race([
    once(server.stdio[3], 'data').then(([data]) => String(data).trim()),
    once(server, 'exit').then(
      () => undefined,
      () => undefined,
    ),
  ]);
  return { server, display: number && `:${number}` };
}

function whatIsMissing(display) {
  if (!display) return 'Xvfb could not be started';
  const env = { ...process.env, DISPLAY: display };
  if (spawnSync('xdotool', ['version'], { env }).status !== 0) return 'xdotool is not installed';
  const probe = `import { TkEngine } from 'async-gui/tk';
    try { new TkEngine().quit(); } catch (error) { if (error.code !== 'ERR_TOOLKIT_UNAVAILABLE') throw error; console.log(error.message); }`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', probe], {
    env,
    encoding: 'utf8',
  }).stdout.trim();
}

export default async function setup(project) {
  const { server, display } = await startXvfb();
  const missing = whatIsMissing(display);
  if (missing && process.env.CI) {
    server.kill();
    throw new Error(`Tk cannot be tested, which in CI is a failure: ${missing}`);
  }
  if (missing) console.warn(`SKIPPED: the Tk tests. ${missing}`);
  project.provide('hasTk', !missing);
  process.env.DISPLAY = display ?? '';
  return () => void server.kill();
}
