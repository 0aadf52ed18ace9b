// Runs tests, and prints the lines of src/ that they do not reach: npm run coverage -- [--quick] [test files]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, install, root } from '../setup.js';
import { printReport } from './report.js';

const args = process.argv.slice(2);
const script = args.includes('--quick') ? 'test:quick' : 'test';
const tests = args.filter((arg) => arg !== '--quick');

install();
// The parser is one of the packages that have just been installed.
const { readSources } = await import('./probes.js');
const sources = readSources();
const folder = mkdtempSync(join(tmpdir(), 'async-gui-coverage-'));
const record = join(folder, 'record');
writeFileSync(record, new Uint8Array(sources.flatMap(({ probes }) => probes).length));

// Ctrl+C stops the tests, and this script goes on, to put the plain build back.
process.on('SIGINT', () => {});
const { status } = spawnSync('npm', ['run', script, '--', ...tests], {
  cwd: root,
  stdio: ['inherit', 2, 2],
  env: { ...process.env, ASYNC_GUI_COVERAGE: record },
});
printReport(sources, readFileSync(record));
rmSync(folder, { recursive: true });
build();
process.exitCode = status ?? 1;
