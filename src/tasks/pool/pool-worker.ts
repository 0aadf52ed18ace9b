import { MAX_TIMEOUT } from '../../time/real-clock.js';
import { cloneError } from '../clone/explain.js';
import { unpack } from '../clone/pack.js';
import { WorkerCrashError } from '../errors.js';
import { describeProgram } from '../functions/program.js';
import type { FunctionReference } from '../functions/reference.js';
import { sendBatch } from './batch.js';
import { forgetCost, recordCost } from './costs.js';
import type { Entry, Lane } from './lane.js';
import type { Outcome, Reply } from './protocol.js';
import { hear } from './remarks.js';
import type { Link, Transport, WorkerSettings } from './transport.js';

/** What a worker tells its pool. */
export interface WorkerEvents {
  /** It has started. */
  ready(): void;
  /** It can take a batch. A dedicated worker may say so again while it is free. */
  free(worker: PoolWorker): void;
  /** These tasks, of one lane, did not run and should run elsewhere. */
  unstarted(entries: Entry[]): void;
  /** An error that belongs to no task. */
  stray(error: WorkerCrashError): void;
  /** It is gone. `error` is set if it never started. */
  ended(worker: PoolWorker, error: WorkerCrashError | undefined): void;
}

/** The pool's side of one worker: it sends a batch, and settles each task as its answer comes. */
export class PoolWorker {
  ready = false;
  /** How many functions it is loading. */
  loading = 0;
  /** How many calls it has answered. A count that stands still means that it is stuck. */
  answers = 0;
  /** Where the system shows whether it is running or asleep. */
  statFile: string | undefined;
  /** True once code in it has thrown with nothing to catch it, after which it is not to be trusted. */
  spoiled = false;
  readonly #link: Link;
  readonly #events: WorkerEvents;
  readonly #dedicated: boolean;
  readonly #functions = new Map<FunctionReference, number>();
  /** The unanswered calls by number. One loses its entry when the task is taken back. */
  readonly #held = new Map<number, Entry | undefined>();
  #lane: Lane | undefined;
  #sent = 0;
  #killed: (() => Error) | undefined;

  constructor(transport: Transport, settings: WorkerSettings, events: WorkerEvents) {
    this.#events = events;
    this.#dedicated = settings.dedicated ?? false;
    this.#link = transport(
      { reply: (reply) => this.#onReply(reply), ended: (how, cause) => this.#onEnded(how, cause) },
      settings,
    );
    this.#link.send(['setup', describeProgram(), this.#dedicated]);
  }

  /** How many calls it has yet to answer. */
  get load(): number {
    return this.#held.size;
  }

  /** Whether it is at work on a batch. */
  get busy(): boolean {
    return this.#lane !== undefined;
  }

  /** Whether it holds calls behind the one that it is at. */
  get waiting(): boolean {
    return this.load > 1 && this.#held.get(this.#sent)?.state === 'sent';
  }

  /** The function that it is at. */
  get current(): FunctionReference | undefined {
    return this.#held.values().next().value?.reference;
  }

  /** Takes up to `most` tasks from the lane. Gives back those whose arguments cannot be sent. */
  take(lane: Lane, most: number): [Entry, Error][] {
    const { sent, refused } = sendBatch(lane, most, this.#link, (reference, flush) =>
      this.#idOf(reference, flush),
    );
    for (const entry of sent) {
      const number = ++this.#sent;
      this.#held.set(number, entry);
      entry.tell = () => this.#cancel(number, entry);
    }
    if (sent.length > 0) {
      this.#lane = lane;
      lane.workers++;
      this.#link.hold(true);
    }
    return refused;
  }

  /** Withdraws the calls that wait behind a slow one, so that other workers can run them. */
  takeBack(): void {
    const { board } = this.#link;
    const waiting = [...this.#held]
      .slice(1)
      .filter(([number, entry]) => entry?.state === 'sent' && !board.reached(number));
    if (waiting.length === 0) return;
    if (this.current) forgetCost(this.current);
    for (const [number] of waiting) board.takeBack(number);
    // One that was reached in the meantime either runs here or is answered as skipped.
    const safe = waiting.filter(([number]) => !board.reached(number));
    for (const [number] of safe) this.#held.set(number, undefined);
    if (safe.length > 0) this.#events.unstarted(safe.map(([, entry]) => entry!));
  }

  /** Ends the worker. The tasks that it has begun fail with `reason()`. */
  kill(reason: () => Error): void {
    this.#killed ??= reason;
    this.#link.hold(true);
    this.#link.kill();
  }

  /** False once it is being killed. */
  get usable(): boolean {
    return !this.#killed;
  }

  #idOf(reference: FunctionReference, flush: () => void): number {
    let id = this.#functions.get(reference);
    if (id === undefined) {
      flush();
      this.#functions.set(reference, (id = this.#functions.size));
      this.#link.send(['define', id, reference]);
      this.loading++;
    }
    return id;
  }

  #cancel(number: number, { work, reference }: Entry): void {
    this.#link.board.cancel(number);
    if (this.#link.board.reached(number)) this.#link.send(['cancel', number]);
    const killAfter = work.talk?.options.killAfter ?? Infinity;
    if (killAfter > MAX_TIMEOUT) return;
    const reason = (): Error =>
      new WorkerCrashError(
        `The worker was killed to stop the task ${reference!.label}, as its killAfter says.`,
      );
    const isRunning = (): boolean => this.#held.has(number) && this.#link.board.reached(number);
    setTimeout(() => isRunning() && this.kill(reason), killAfter).unref();
  }

  #onReply(reply: Reply): void {
    switch (reply[0]) {
      case 'ready':
        this.ready = true;
        this.statFile = reply[1];
        this.#events.ready();
        return this.#release();
      case 'defined':
        this.answers++;
        return void this.loading--;
      case 'uncaught':
        return this.#onUncaught(reply[1] && (unpack(reply[1]) as Error));
      case 'unreadable':
        return this.#onUnreadable(reply[1]);
      case 'result':
      case 'error':
      case 'skipped':
        return this.#onOutcome(reply);
    }
    const entry = this.#held.get(reply[1]);
    if (this.#dedicated && reply[0] === 'began' && reply[1] === this.#sent) this.#release();
    if (entry) hear(reply, entry, this.#link);
  }

  #onOutcome(outcome: Outcome, error?: Error): void {
    const [type, number] = outcome;
    const entry = this.#held.get(number);
    this.#held.delete(number);
    this.answers++;
    if (entry && type !== 'skipped') recordCost(entry.reference!, outcome[3]);
    const wanted = entry?.state === 'sent';
    if (wanted && type === 'skipped') this.#events.unstarted([entry]);
    else if (entry) entry.state = 'over';
    // The next batch goes out before the handler runs, so that the worker does not wait for it.
    if (this.load === 0 || (type === 'skipped' && number === this.#sent)) this.#release();
    if (wanted && type !== 'skipped')
      entry.work[type === 'result' ? 'resolve' : 'reject'](error ?? unpack(outcome[2]));
  }

  #onUncaught(stray: Error | undefined): void {
    // A dedicated worker is kept for its state.
    this.spoiled = !this.#dedicated;
    if (stray) {
      const message = `A worker met an uncaught error that belongs to no running task (${stray.message}). A task should await all that it starts.`;
      this.#events.stray(new WorkerCrashError(message, { cause: stray }));
    }
    if (this.load === 0) this.#release();
  }

  #onUnreadable(reason: unknown): void {
    const [number, entry] = this.#held.entries().next().value ?? [];
    if (number === undefined) return;
    const error = (): Error => cloneError(entry?.reference!.label ?? '', 'result', undefined, reason);
    // Where calls talk or overlap, there is no telling which message it was.
    if (this.#dedicated || entry?.work.talk) this.kill(error);
    else this.#onOutcome(['error', number, [undefined], 0], error());
  }

  #leaveLane(): void {
    if (this.#lane) this.#lane.workers--;
    this.#lane = undefined;
  }

  #release(): void {
    this.#leaveLane();
    if (this.#killed) return;
    this.#link.hold(this.load > 0);
    this.#events.free(this);
  }

  #onEnded(how: string, cause: unknown): void {
    this.#leaveLane();
    const [first] = this.#held.keys();
    const [failed, unstarted]: [Entry[], Entry[]] = [[], []];
    for (const [number, entry] of this.#held) {
      if (entry?.state !== 'sent') continue;
      // The call that was next gets one more worker. If that dies too, it is the task's module or arguments.
      const isSuspect = number === first && !this.#killed;
      const isSpent =
        this.#link.board.reached(number) ||
        entry.work.talk?.options.transfer ||
        (isSuspect && entry.survivedCrash);
      entry.survivedCrash ||= isSuspect;
      (isSpent ? failed : unstarted).push(entry);
    }
    this.#held.clear();
    for (const entry of failed) entry.state = 'over';
    if (unstarted.length > 0) this.#events.unstarted(unstarted);

    const crash = (message: string): WorkerCrashError =>
      new WorkerCrashError(message, cause === undefined ? undefined : { cause });
    if (this.#dedicated && this.ready && !this.#killed && failed.length === 0) {
      this.#events.stray(
        crash(`A DedicatedWorker ${how}. Its next call gets a fresh one, without the old state.`),
      );
    }
    const neverStarted = !this.#killed && !this.ready;
    this.#events.ended(
      this,
      neverStarted
        ? crash(`A worker could not start: it ${how}. Check the program's Node flags and preloads.`)
        : undefined,
    );
    for (const { work, reference } of failed) {
      const message = `The worker ${how} while it ran the task ${reference!.label}.`;
      work.reject(
        this.#killed?.() ?? crash(`${message} The task was not run again, as it may be partly done.`),
      );
    }
  }
}
