// Sets up what the tests need, and runs them: npm test -- [test files] [vitest's options]
// Building the addons takes a new machine several minutes, so the tests that need none run first.
import { spawnSync } from 'node:child_process';
import { installAndBuild, root, setUpTestDisplay, setUpToolkits } from './setup.js';

const VITEST = 'node_modules/vitest/vitest.mjs';
/** Each stage has the toolkits that it sets up, and the groups of vitest.config.ts that it then runs. */
const STAGES = [
  { toolkits: ['tk', 'wx', 'kivy'], groups: ['main', 'alone'] },
  { toolkits: ['gtk', 'qt'], groups: ['addons', 'addons-alone'] },
];

const args = process.argv.slice(2);

/** @returns {string[]} The group of each file that the arguments select. */
function selectedGroups() {
  const { status, stdout } = spawnSync(process.execPath, [VITEST, 'list', ...args, '--filesOnly', '--json'], {
    cwd: root,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) process.exit(status ?? 1);
  return JSON.parse(stdout).map((/** @type {{ projectName: string }} */ file) => file.projectName);
}

installAndBuild();
const selected = selectedGroups();
if (selected.length === 0) {
  console.error(`No test file matches: ${args.join(' ')}`);
  process.exit(1);
}

await setUpTestDisplay();
// A stage's files use the toolkits of the earlier stages too.
const last = STAGES.findLastIndex(({ groups }) => groups.some((group) => selected.includes(group)));
for (const { toolkits, groups } of STAGES.slice(0, last + 1)) {
  setUpToolkits(toolkits);
  const wanted = groups.filter((group) => selected.includes(group));
  if (wanted.length === 0) continue;
  const projects = wanted.map((group) => `--project=${group}`);
  const { status } = spawnSync(process.execPath, [VITEST, 'run', ...projects, ...args], {
    cwd: root,
    stdio: 'inherit',
  });
  if (status === null) process.exit(130);
  if (status !== 0) process.exitCode = status;
}
