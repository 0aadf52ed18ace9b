import { isMainThread } from 'node:worker_threads';
import { MAX_TIMEOUT } from '../../time/real-clock.js';
import { loadKoffi } from './ffi.js';

/** What a toolkit would wait for in a loop of its own. */
export interface Wait {
  /** Descriptors, each with its poll() events. */
  readonly descriptors: ReadonlyMap<number, number>;
  /** Milliseconds, or `Infinity`. */
  readonly timeout: number;
}

const [EPOLL_CLOEXEC, ADD, DELETE, MODIFY] = [0x80000, 1, 2, 3];
/** How often to look at a descriptor that epoll refuses, such as a regular file's. */
const FALLBACK_MS = 4;

/** Sleeping needs epoll, and hooks that are one to a process. Elsewhere engines poll. */
export const canSleep: boolean = process.platform === 'linux' && isMainThread;

/**
 * Waits in Node's loop for what a toolkit would wait for. The descriptors are in an epoll set of our own:
 * toolkits close them without notice, which epoll takes in its stride and libuv does not.
 */
export class Sleeper {
  readonly #libc = loadKoffi().load(null);
  readonly #control = this.#libc.func('int epoll_ctl(int, int, int, void *)');
  readonly #epoll = this.#libc.func('int epoll_create1(int)')(EPOLL_CLOEXEC) as number;
  /** An epoll_event, with room for its padding. The bits are those of poll(). */
  readonly #event = new Uint32Array(4);
  readonly #wake: () => void;
  readonly #handle: { close(): void; unref(): void };
  #descriptors: number[] = [];
  #timer: NodeJS.Timeout | undefined;
  #due = Infinity;

  /** `wake` is called outside any callback scope of Node's, so it must only schedule the work. */
  constructor(wake: () => void) {
    this.#wake = wake;
    this.#handle = loadKoffi().node.poll(this.#epoll, wake);
    this.#handle.unref();
  }

  /** Replaces what it waits for. It keeps no program alive. */
  waitFor({ descriptors, timeout }: Wait): void {
    for (const fd of this.#descriptors)
      if (!descriptors.has(fd)) this.#control(this.#epoll, DELETE, fd, this.#event);
    this.#descriptors = [...descriptors.keys()];
    for (const [fd, events] of descriptors) {
      this.#event[0] = events;
      // Each time, because the number may belong to another file by now.
      const watched = [MODIFY, ADD].some((how) => this.#control(this.#epoll, how, fd, this.#event) === 0);
      if (!watched) timeout = Math.min(timeout, FALLBACK_MS);
    }
    if (timeout <= 0) this.#wake();
    else this.#setTimer(timeout);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#handle.close();
    this.#libc.func('int close(int)')(this.#epoll);
  }

  #setTimer(timeout: number): void {
    const due = performance.now() + timeout;
    if (due === this.#due || Math.abs(due - this.#due) < 1) return;
    this.#due = due;
    clearTimeout(this.#timer);
    if (due === Infinity) return;
    this.#timer = setTimeout(
      () => {
        this.#due = Infinity;
        this.#wake();
      },
      Math.min(Math.ceil(timeout), MAX_TIMEOUT),
    ).unref();
  }
}
