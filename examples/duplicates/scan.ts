// The search itself. It knows no toolkit: each window, and the terminal, is a View.
import { MultiTask, type Operation, Task } from 'async-gui';
import { type Hashed, hashFile, type Listing, listFiles, type RawPath, toDisplay } from './work.js';

/** Files with the same content. */
export interface Group {
  readonly hash: string;
  readonly size: number;
  readonly paths: string[];
  /** The bytes that deleting all but one would free. */
  wasted: number;
}

export class Scan {
  readonly folder: string;
  state: 'listing' | 'hashing' | 'done' | 'cancelled' | 'failed' = 'listing';
  total = 0;
  /** The files that have been hashed, or need not be. */
  done = 0;
  unreadable = 0;
  wasted = 0;
  /** Those with two files or more. */
  readonly groups: Group[] = [];
  error?: Error;
  readonly #byHash = new Map<string, Group>();
  readonly #inodes = new Set<string>();

  constructor(folder: string) {
    this.folder = folder;
  }

  get isRunning(): boolean {
    return this.state === 'listing' || this.state === 'hashing';
  }

  startHashing({ total, candidates, unreadable }: Listing): void {
    Object.assign(this, { state: 'hashing', total, done: total - candidates.length, unreadable });
  }

  /** Gives the file's group, if it is a duplicate. */
  add({ path, hash, size, inode }: Hashed): Group | undefined {
    this.done++;
    const group = this.#byHash.get(hash) ?? { hash, size, paths: [], wasted: 0 };
    this.#byHash.set(hash, group);
    // Another hard link to a file takes no more room.
    const takesRoom = inode === undefined || !this.#inodes.has(inode);
    if (inode !== undefined) this.#inodes.add(inode);
    if (group.paths.push(toDisplay(path)) === 1) return undefined;
    if (group.paths.length === 2) this.groups.push(group);
    if (takesRoom) {
      group.wasted += size;
      this.wasted += size;
    }
    return group;
  }

  skip(): void {
    this.done++;
    this.unreadable++;
  }
}

export interface View {
  /** The group is new, or has gained a file. */
  showGroup(group: Group): void;
  showProgress(scan: Scan): void;
}

/** A generator makes them as they are needed. An array of 100,000 would hold up the window. */
function* hashTasks(folder: string, files: RawPath[]): Iterable<Task<Hashed>> {
  for (const file of files) yield new Task(hashFile, folder, file);
}

export function* findDuplicates(scan: Scan, view: View): Operation<Scan> {
  view.showProgress(scan);
  try {
    const listing = yield* new Task(listFiles, scan.folder).with({
      onProgress(total: number) {
        scan.total = total;
        view.showProgress(scan);
      },
    });
    scan.startHashing(listing);
    view.showProgress(scan);

    const results = yield* new MultiTask(hashTasks(scan.folder, listing.candidates), {
      unordered: true,
      skipErrors: true,
      onSkip() {
        scan.skip();
        view.showProgress(scan);
      },
    });
    yield* results.forEach((file) => {
      const group = scan.add(file);
      if (group) view.showGroup(group);
      view.showProgress(scan);
    });
    scan.state = 'done';
  } catch (error) {
    Object.assign(scan, { state: 'failed', error });
  } finally {
    // Cancelling runs this block and skips the one above.
    if (scan.isRunning) scan.state = 'cancelled';
    view.showProgress(scan);
  }
  return scan;
}
