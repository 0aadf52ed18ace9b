// npm run bench -- [speed|pump|jobs|memory|python] [words that choose rows]. It exits with 1 if a target is missed.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const SUITES = ['speed', 'pump', 'jobs', 'memory', 'python'];
const [chosen, ...words] = process.argv.slice(2);
if (chosen && !SUITES.includes(chosen)) {
  console.error(`There is no benchmark "${chosen}". There are: ${SUITES.join(', ')}.`);
  process.exit(2);
}
for (const suite of chosen ? [chosen] : SUITES) {
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, `${suite}.js`), ...words], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
