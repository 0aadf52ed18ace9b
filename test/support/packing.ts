import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { node, root } from './project.js';

export const CLI = join(root, 'dist/cli/main.js');

/** The first run fetches pack's tools. */
export const PACKING = 5 * 60_000;

export const pack = (cwd, args, env) => node(cwd, [CLI, 'pack', ...args], env);

/** Starts a packed program. `output` fills as it runs, and `ended` gives it with the exit code. */
export function startPacked([command, ...args], options = {}) {
  const child = spawn(command, args, options);
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout?.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  return { output, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}
