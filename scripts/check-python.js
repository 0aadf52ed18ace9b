// Lints the Python sources, and checks their format and their types. With --write, it formats them first.
import { spawnSync } from 'node:child_process';
import { installAndBuild, installPackages, root } from './setup.js';

const CHECKS = [
  ['black', '--quiet', ...(process.argv.includes('--write') ? [] : ['--check', '--diff']), 'src', 'test'],
  ['flake8', 'src', 'test'],
  ['mypy', '--package', 'src.toolkits'],
];

const missing = CHECKS.map(([tool]) => tool ?? '').filter(
  (tool) => spawnSync(tool, ['--version']).status !== 0,
);
if (missing.length > 0) {
  installAndBuild();
  await installPackages(missing);
}
for (const [tool = '', ...args] of CHECKS) {
  const { status, error } = spawnSync(tool, args, { cwd: root, stdio: 'inherit' });
  if (error) console.error(`${tool} cannot be run (${error.message}). Install it with pip.`);
  if (status !== 0) process.exitCode = 1;
}
