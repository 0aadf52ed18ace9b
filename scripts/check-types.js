// Checks the TypeScript. The examples and templates need the build, NodeGui's declarations, and those that `setup gtk` makes.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './setup.js';

const DECLARATIONS = { gtk: 'node-gtk/lib/index.d.ts', qt: '@nodegui/nodegui/dist/index.d.ts' };

const missing = Object.entries(DECLARATIONS)
  .filter(([, file]) => !existsSync(join(root, 'node_modules', file)))
  .map(([toolkit]) => toolkit);
const tsc = [join(root, 'node_modules/typescript/bin/tsc'), '-p'];
const config = missing.length > 0 ? 'scripts/tsconfig.json' : 'tsconfig.json';
process.exitCode = spawnSync(process.execPath, [...tsc, config], { cwd: root, stdio: 'inherit' }).status ?? 1;
if (missing.length > 0) {
  console.error(
    `SKIPPED: the types of examples/ and templates/. To check them, run: node dist/cli/main.js setup ${missing.join(' ')}`,
  );
  // As with the tests, a skip is a failure in CI.
  if (process.env.CI) process.exitCode = 1;
}
