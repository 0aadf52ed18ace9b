import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export function cacheFolder(): string {
  return resolve(
    process.env.ASYNC_GUI_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'async-gui'),
  );
}

/**
 * The path of a built file or folder, building it first if need be. `build` works in a scratch folder and gives its result,
 * which enters the cache by one rename. So an interrupted build leaves no entry, and two at once do no harm.
 */
export async function cached(key: string, build: (scratch: string) => Promise<string>): Promise<string> {
  const folder = cacheFolder();
  const entry = join(folder, key);
  mkdirSync(folder, { recursive: true });
  removeAbandonedBuilds(folder);
  if (existsSync(entry)) return entry;
  const scratch = mkdtempSync(join(folder, `building-${process.pid}-`));
  try {
    const built = await build(scratch);
    if (!existsSync(entry)) renameSync(built, entry);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return entry;
}

/** By a rename too, so that a running program keeps the file that it has loaded. */
export function copyInto(target: string, source: string): void {
  mkdirSync(dirname(target), { recursive: true });
  copyFileSync(source, `${target}.${process.pid}`);
  renameSync(`${target}.${process.pid}`, target);
}

function removeAbandonedBuilds(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = /^building-(\d+)-/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid)))
      rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
