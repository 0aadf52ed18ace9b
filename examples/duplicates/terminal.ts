import { HeadlessEngine } from 'async-gui/headless';
import { findDuplicates, isRunning, type Scan, type View } from './scan.js';
import { describe, formatSize, largestFirst } from './text.js';

/** Scans with a progress line on stderr, and prints the groups on stdout. Ctrl-C cancels. Gives the exit code. */
export async function runInTerminal(folder: string): Promise<number> {
  const { stderr } = process;
  let shownAt = -Infinity;
  let exitCode = 0;
  const view: View = {
    reset() {},
    showGroup() {},
    showProgress(scan) {
      const running = isRunning(scan);
      if (running && performance.now() - shownAt < (stderr.isTTY ? 100 : 1000)) return;
      shownAt = performance.now();
      if (stderr.isTTY) stderr.write('\r\x1b[K');
      if (!running) printGroups(scan);
      stderr.write(describe(scan) + (running && stderr.isTTY ? '' : '\n'));
      exitCode = scan.state === 'cancelled' ? 130 : Number(scan.state === 'failed');
    },
  };

  const engine = new HeadlessEngine();
  // Not once(): npm and tsx pass Ctrl-C on, so it can come twice.
  process.on('SIGINT', () => engine.quit());
  process.stdout.on('error', () => engine.quit()); // as when piped to `head`
  engine.start(findDuplicates(folder, view));
  await engine.idle();
  await engine.close();
  return exitCode;
}

function printGroups(scan: Scan): void {
  // The largest come last, where they stay on the screen.
  for (const group of largestFirst(scan).toReversed()) {
    const lines = group.paths
      .toSorted()
      .map((path) => `  ${/\p{Cc}/u.test(path) ? JSON.stringify(path) : path}\n`);
    process.stdout.write(
      `${group.hash}  ${group.paths.length} copies of ${formatSize(group.size)}\n${lines.join('')}`,
    );
  }
}
