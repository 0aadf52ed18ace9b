// Makes a fresh clone ready for `npm start` or `npm test`. It is JavaScript because it runs before npm install.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installSystemPackages, TK, WINDOW_TESTS } from './system-packages.js';

const root = join(import.meta.dirname, '..');

/** @param {string} command */
function run(command) {
  // Its output goes to stderr, which leaves stdout to the demo's results.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function installNodePackages() {
  const stamp = join(root, 'node_modules', '.installed-lockfile');
  const wanted = createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error('Installing npm packages: npm ci');
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
  writeFileSync(stamp, wanted);
}

installNodePackages();
run('npm run --silent build');
if (process.argv[2] === 'test')
  installSystemPackages([...TK, ...WINDOW_TESTS], 'The Tk tests will be skipped.');
else if (process.env.DISPLAY) installSystemPackages(TK, 'The demo will run without a window.');
