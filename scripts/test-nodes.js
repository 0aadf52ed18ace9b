// Runs the tests that need no compiled addon under later versions of Node: npm run test:nodes -- [22|24|26] [--short] [test files]
import { spawnSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { fetchNode, NODE_VERSIONS } from './fetch-node.js';
import { installAndBuild, root, setUpTestDisplay, setUpToolkits } from './setup.js';

const VERSIONS = Object.values(NODE_VERSIONS);
const TESTS = [
  'test/platform',
  'test/core',
  'test/time',
  'test/engine',
  'test/tasks',
  'test/debug',
  'test/toolkits/headless',
  'test/tools',
  'test/toolkits/tk',
  'test/package/bundle',
];

/** What depends most on the version: how functions are found and values cross, and the loop of a toolkit. */
const SHORT = [
  'test/platform',
  'test/tasks/entry-file.test',
  'test/core',
  'test/time',
  'test/engine',
  'test/debug/names.test',
  'test/debug/debug-mode.test',
  'test/tasks/task.test',
  'test/tasks/values.test',
  'test/tasks/functions.test',
  'test/tasks/type-stripping.test',
  'test/toolkits/tk/tcl.test',
  'test/toolkits/tk/tk-engine.test',
];

const args = process.argv.slice(2);
const major = /^\d+$/.test(args[0] ?? '') ? args.shift() : undefined;
const versions = VERSIONS.filter((version) => !major || version.startsWith(`${major}.`));
if (versions.length === 0) {
  console.error(`There is no Node ${major} among the tested versions: ${VERSIONS.join(', ')}.`);
  process.exit(2);
}

installAndBuild();
await setUpTestDisplay();
setUpToolkits(['tk']);

for (const version of versions) {
  const node = await fetchNode(version);
  console.error(`Testing under Node ${version}`);
  const { status } = spawnSync(
    node,
    [
      'node_modules/vitest/vitest.mjs',
      'run',
      ...(args[0] === '--short' ? SHORT : args.length > 0 ? args : TESTS),
    ],
    {
      cwd: root,
      stdio: 'inherit',
      env: {
        ...process.env,
        PATH: dirname(node) + delimiter + process.env.PATH,
        ASYNC_GUI_TEST_TOOLKITS: 'tk',
      },
    },
  );
  if (status !== 0) {
    console.error(`The tests failed under Node ${version}.`);
    process.exit(1);
  }
}
