/** Keeps a worker process in the program's working folder, as a thread is by itself. */
export class WorkingFolder {
  /** True if the worker may be somewhere else. */
  stale = false;
  #strict = false;
  #wanted: string | undefined;
  readonly #chdir = process.chdir;

  /** `undefined` stands for a folder that has been deleted. */
  follow(folder: string | undefined): void {
    this.#wanted = folder;
    this.stale = true;
  }

  /** For the start of a batch. The folder may have been made anew, under the same name. */
  doubt(): void {
    this.stale ||= this.#strict;
  }

  /** From now on, a task that changes the folder does so for itself alone. */
  undoChanges(): void {
    this.#strict = true;
    process.chdir = (folder) => {
      this.stale = true;
      this.#chdir(folder);
    };
  }

  /** Throws if the folder is out of reach, since a task would take another folder's files for its. */
  enter(): void {
    try {
      this.#chdir(this.#wanted ?? '');
    } catch (error) {
      // Linux still has a way into one that has been renamed or deleted.
      if (process.platform !== 'linux') throw error;
      this.#chdir(`/proc/${process.ppid}/cwd`);
    }
    this.stale = false;
  }
}
