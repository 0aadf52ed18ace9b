import { performance } from 'node:perf_hooks';
import { clearTimeout, setTimeout } from 'node:timers';
import { isMainThread } from 'node:worker_threads';
import { MAX_TIMEOUT } from '../../time/timer.js';
import { loadKoffi } from './ffi.js';

/** What a toolkit would wait for in a loop of its own. */
export interface WakeConditions {
  /** Descriptors, each with its poll() events. */
  readonly descriptors: ReadonlyMap<number, number>;
  /** Milliseconds, or `Infinity`. */
  readonly timeout: number;
}

interface EpollSet {
  /** The descriptors that are in it. */
  readonly members: Set<number>;
  /** Says whether it worked. */
  change(how: number, fd: number, events?: number): boolean;
  close(): void;
}

const [EPOLL_CLOEXEC, ADD, DELETE, MODIFY] = [0x80000, 1, 2, 3];
/** How often to look at a descriptor that epoll refuses, such as a regular file's. */
export const FALLBACK_MS = 4;

/** Sleeping needs epoll, and hooks that are one to a process. Elsewhere engines poll. */
export const canSleep: boolean = process.platform === 'linux' && isMainThread;

/**
 * Waits in Node's loop for what a toolkit would wait for. The descriptors are in an epoll set of our own:
 * toolkits close them without notice, which libuv does not allow.
 */
export class Sleeper {
  readonly #libc = loadKoffi().load(null);
  readonly #create = this.#libc.func('int epoll_create1(int)');
  readonly #control = this.#libc.func('int epoll_ctl(int, int, int, void *)');
  readonly #close = this.#libc.func('int close(int)');
  readonly #wake: () => void;
  #set: EpollSet;
  #timer: NodeJS.Timeout | undefined;
  #due = Infinity;

  /** `wake` is called outside any callback scope of Node's, so it must only schedule the work. */
  constructor(wake: () => void) {
    this.#wake = wake;
    this.#set = this.#createSet();
  }

  /** Replaces what it waits for. It keeps no program alive. */
  waitFor({ descriptors, timeout }: WakeConditions): void {
    for (const fd of this.#set.members) {
      const events = descriptors.get(fd);
      if (events === undefined) this.#set.members.delete(fd);
      if (this.#set.change(events === undefined ? DELETE : MODIFY, fd, events)) continue;
      // It has been closed. If another process still has its file open, that stays in the set, and cannot be taken out.
      this.#set.close();
      this.#set = this.#createSet();
      break;
    }
    for (const [fd, events] of descriptors) {
      if (this.#set.members.has(fd) || this.#set.change(ADD, fd, events)) this.#set.members.add(fd);
      else timeout = Math.min(timeout, FALLBACK_MS);
    }
    if (timeout <= 0) this.#wake();
    else this.#setTimer(timeout);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#set.close();
  }

  #createSet(): EpollSet {
    const epoll = this.#create(EPOLL_CLOEXEC) as number;
    const handle = loadKoffi().node.poll(epoll, this.#wake);
    handle.unref();
    // Node turns its loop once more while it shuts down, when a call of JavaScript would abort the process.
    let isPolling = true;
    const stop = (): void => {
      if (isPolling) handle.close();
      isPolling = false;
      process.off('exit', stop);
    };
    process.on('exit', stop);
    // An epoll_event, with room for its padding. The bits are those of poll().
    const event = new Uint32Array(4);
    return {
      members: new Set(),
      change: (how, fd, events = 0) => ((event[0] = events), this.#control(epoll, how, fd, event) === 0),
      close: () => (stop(), void this.#close(epoll)),
    };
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
