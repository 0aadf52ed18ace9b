import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Xvfb has no session bus, no settings daemon and no GPU. */
export const QUIET_DISPLAY = {
  NO_AT_BRIDGE: '1',
  GTK_A11Y: 'none',
  GSETTINGS_BACKEND: 'memory',
  GSK_RENDERER: 'cairo',
};

/** `display` is unset if Xvfb could not start. `afterLastClient` is what it does when that has left. */
export async function startXvfb(afterLastClient = '-noreset') {
  const server = spawn(
    'Xvfb',
    ['-displayfd', '3', '-screen', '0', '1280x900x24', '-nolisten', 'tcp', afterLastClient],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    },
  );
  const number = await Promise.race([
    once(/** @type {import('node:stream').Readable} */ (server.stdio[3]), 'data').then(([data]) =>
      String(data).trim(),
    ),
    once(server, 'exit').then(
      () => undefined,
      () => undefined,
    ),
  ]);
  return { server, display: number && `:${number}` };
}
