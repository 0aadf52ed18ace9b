// The program's logic. It knows no toolkit: each window, and the terminal, is a View.
import { type Engine, MultiTask, type Operation, Task } from 'async-gui';
import { type Hashed, hashFile, listFiles, type RawPath, toDisplay } from './work.js';

/** Files with the same content. */
export interface Group {
  readonly hash: string;
  readonly size: number;
  readonly paths: string[];
}

export interface Scan {
  state: 'listing' | 'hashing' | 'done' | 'cancelled' | 'failed';
  total: number;
  done: number;
  unreadable: number;
  /** Those with two files or more. */
  readonly groups: Group[];
  error?: Error;
}

export interface View {
  /** A scan has begun: forget the last one. */
  reset(): void;
  /** The group is new, or has gained a file. */
  showGroup(group: Group): void;
  showProgress(scan: Scan): void;
}

/** A generator makes them as they are needed. An array of 100,000 would hold up the window. */
function* hashTasks(folder: string, files: RawPath[]): Iterable<Task<Hashed>> {
  for (const file of files) yield new Task(hashFile, folder, file);
}

export function* findDuplicates(folder: string, view: View): Operation<Scan> {
  const scan: Scan = { state: 'listing', total: 0, done: 0, unreadable: 0, groups: [] };
  const byHash = new Map<string, Group>();
  const countOne = (): void => {
    scan.done++;
    view.showProgress(scan);
  };
  view.reset();
  view.showProgress(scan);
  try {
    const { files, unreadable } = yield* new Task(listFiles, folder);
    Object.assign(scan, { state: 'hashing', total: files.length, unreadable });
    view.showProgress(scan);

    const results = yield* new MultiTask(hashTasks(folder, files), {
      unordered: true,
      skipErrors: true,
      onSkip() {
        scan.unreadable++;
        countOne();
      },
    });
    yield* results.forEach(({ path, hash, size }) => {
      const group = byHash.get(hash) ?? { hash, size, paths: [] };
      byHash.set(hash, group);
      group.paths.push(toDisplay(path));
      if (group.paths.length === 2) scan.groups.push(group);
      if (group.paths.length >= 2) view.showGroup(group);
      countOne();
    });
    scan.state = 'done';
  } catch (error) {
    Object.assign(scan, { state: 'failed', error });
  } finally {
    // Cancelling runs this block and skips the one above.
    if (isRunning(scan)) scan.state = 'cancelled';
    view.showProgress(scan);
  }
  return scan;
}

/** Starts the first scan, and gives a window the handlers for its buttons. */
export function startScanning(
  engine: Engine,
  folder: () => string,
  view: View,
): Record<'scan' | 'cancel', () => void> {
  const onScan = engine.async(() => findDuplicates(folder(), view), { overlap: 'restart' });
  let job = onScan();
  return { scan: () => void (job = onScan()), cancel: () => job.cancel() };
}

export function isRunning({ state }: Scan): boolean {
  return state === 'listing' || state === 'hashing';
}
