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

  /** Call it at the start of a batch, since the folder may have been deleted and made again under the same name. */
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

  /** Changes to the program's folder. Throws if that is out of reach, since the task would use the wrong files. */
  enter(): void {
    try {
      this.#chdir(this.#wanted ?? '');
    } catch (error) {
      // Linux can still enter a folder that has been renamed or deleted, through /proc.
      if (process.platform !== 'linux') throw error;
      this.#chdir(`/proc/${process.ppid}/cwd`);
    }
    this.stale = false;
  }
}
