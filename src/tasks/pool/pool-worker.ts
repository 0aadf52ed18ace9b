import { performance } from 'node:perf_hooks';
import { watchFile } from '../../platform/watch-mode.js';
import { warnOnce } from '../../util/warn.js';
import { workerChannels, type WorkerInfo } from '../common/channels.js';
import type { Preload } from '../common/program.js';
import { addonListeners } from '../common/worker-identity.js';
import { MAX_BATCH, MAX_HELD, Reply, Request } from '../protocol/messages.js';
import type { PacketReader } from '../protocol/packets.js';
import type { Transport, WorkerSettings } from '../transport/transport.js';
import { type Addressee, sendBatch } from './batch.js';
import { type Callee, SLOW_MS } from './callee.js';
import type { Call, Holder, TaskQueue } from './task-queue.js';
import { Crash, strayError } from './crash.js';
import { type Killable, killIfStuck, obstacleTo } from './kill-after.js';
import type { QueueSet } from './queue-set.js';
import { SentCalls } from './sent-calls.js';
import { endCall, handleTaskMessage } from './task-messages.js';
import { WorkerEnvironment } from './worker-environment.js';
import { WorkerLink } from './worker-link.js';

/** What a worker tells its pool. */
export interface WorkerEvents {
  /** The worker has started. */
  ready(worker: PoolWorker): void;
  /** The worker could not load this function. */
  loadFailed(worker: PoolWorker, callee: Callee, error: unknown): void;
  /** The worker can take a batch of any queue. It may say so again while it is free. */
  free(worker: PoolWorker): void;
  /** The worker is at its last batch, or has given calls back. */
  changed(): void;
  /** An error that belongs to no task. */
  stray(error: unknown): void;
  /** The worker has been told to end. A thread inside a system call does so only when that returns. */
  killed(worker: PoolWorker): void;
  /** The worker is gone. `crash` is set unless it was told to end. */
  ended(worker: PoolWorker, crash: Crash | undefined): void;
}

let lastId = 0;

/** The pool's side of one worker. The worker either loads one thing or runs batches, and its answers settle the tasks. */
export class PoolWorker implements Holder, Addressee, Killable {
  readonly link: WorkerLink;
  readonly info: WorkerInfo;
  readonly dedicated: boolean;
  readonly sent: SentCalls = new SentCalls();
  /** The functions that it has loaded, with the number by which it knows each, and their modules. */
  readonly functions: Map<Callee, number> = new Map();
  readonly modules: Set<string> = new Set();
  ready = false;
  /** What it is loading. */
  loading: Callee | 'preloads' | undefined;
  /** When a load first failed. Node remembers a module that has thrown, so only a new worker can try again. */
  failedAt: number | undefined;
  /** When it last answered, or got work after a rest. */
  heardAt: number = performance.now();
  /** The milliseconds that the calls took which it has answered. */
  worked = 0;
  /** Its folder under /proc, if the system has one. */
  procFolder: string | undefined;
  /** The queue that it is at work for. */
  queue: TaskQueue | undefined;
  readonly #environment: WorkerEnvironment;
  readonly #queues: QueueSet;
  readonly #events: WorkerEvents;
  /** True once code in it has thrown with nothing to catch it. */
  #hasThrown = false;
  /** Whether it has loaded a function, and has been sent no call since. */
  #isFresh = false;
  #lastBatchSize = 0;
  /** Whether its calls have been taken back since it last answered. */
  #isTakenBack = false;
  /** Whether the replies that are being read have had an answer. */
  #hasAnswered = false;
  /** Whether it has got to the last thing that it was sent. A dedicated worker can take more from then on. */
  #isThrough = false;
  readonly #skipped: Call[] = [];
  /** The queues that the replies which are being read have deliveries for. */
  readonly #toDeliver = new Set<TaskQueue>();

  constructor(transport: Transport, settings: WorkerSettings, queues: QueueSet, events: WorkerEvents) {
    this.#queues = queues;
    this.#events = events;
    this.dedicated = settings.dedicated ?? false;
    this.link = new WorkerLink(transport, settings, {
      wants: ({ type, id }) => type < Reply.Result || type > Reply.Item || !this.sent.at(id)?.isCancelled,
      read: (reader) => this.#read(reader),
      afterReading: () => this.#afterReading(),
      ended: (how, cause) => this.#onEnded(how, cause),
    });
    const { link, dedicated } = this;
    this.#environment = new WorkerEnvironment(link.sender, settings, link.to === 'process');
    this.info = { id: ++lastId, kind: link.to, dedicated, pid: undefined, threadId: undefined };
    workerChannels.start.publish({ worker: this.info });
  }

  /** How many calls it has yet to answer. */
  get load(): number {
    return this.sent.size;
  }

  /** The call that it is at, or was at a moment ago. */
  get current(): Call | undefined {
    return this.sent.at(this.sent.firstNumber);
  }

  /** Whether it is no longer to be trusted. A module that throws in each worker must still get to run a task in each. */
  get isTainted(): boolean {
    return this.#hasThrown && !this.#isFresh;
  }

  /** Whether to send its next batch now, so that it need not wait for the GUI thread between the two. */
  get wantsMore(): boolean {
    if (this.dedicated || this.#hasThrown || this.#isTakenBack || this.load > this.#lastBatchSize)
      return false;
    const isQuick = this.load <= MAX_BATCH && (this.current?.estimate ?? Infinity) < SLOW_MS;
    return isQuick && this.link.usable && !this.link.sender.busy;
  }

  /** Says that the worker has been started ahead of any task. Meanwhile it keeps no program alive. */
  startedAhead(): void {
    this.#environment.remember();
    this.link.setAwaited(false);
  }

  preload(preload: Preload): void {
    this.loading = 'preloads';
    for (const module of preload.modules) this.modules.add(module);
    this.link.followDebugger();
    this.link.sender.send(Request.Preload, 0, 0, preload);
  }

  /** Has the worker load a function. No call is sent until it has. */
  define(callee: Callee): void {
    this.loading = callee;
    this.heardAt = performance.now();
    this.#environment.update();
    this.link.followDebugger();
    this.link.sender.send(Request.Define, this.functions.size, 0, callee.reference);
  }

  /** Sends the worker a batch of up to `most` calls that begins with this one. */
  take(first: Call, most: number): void {
    this.#environment.update();
    this.link.followDebugger();
    const sent = sendBatch(first, most, this, this.#queues);
    if (sent === 0) return;
    if (!this.queue) {
      this.queue = first.queue;
      this.#queues.countWorker(first.queue, 1);
      this.heardAt = performance.now();
    }
    this.#lastBatchSize = sent;
    this.#isFresh = false;
    this.link.setAwaited(true);
  }

  /** Records that a call has been written for the worker, and gives it its number. */
  hold(call: Call): void {
    this.sent.add(call);
    call.holder = this;
    this.startTimeLimit(call);
    // A getter among the arguments may have cancelled the task while it was being written.
    if (call.isCancelled) this.cancel(call);
  }

  /** A call that is next is timed until it begins, in case the worker is stuck. One that waits behind another is not. */
  startTimeLimit(call: Call): void {
    const limit = call.work.run?.timeLimit;
    if (!this.dedicated && this.load === 1 && call.holder === this) limit?.enter('start');
    else limit?.reset();
  }

  /** Begins the time limit of the call that the worker is at. If it `isStuck` before a call, that one is timed. */
  timeCurrentCall(isStuck: boolean): void {
    const first = this.sent.firstNumber;
    const reached = this.link.reached(first);
    const call = this.sent.at(Math.max(first, reached));
    if (!call || call.upload) return;
    if (reached >= first || isStuck) call.work.run?.timeLimit?.enter(reached >= first ? 'run' : 'start');
  }

  /** Withdraws the calls that wait behind a slow one, so that other workers can run them. Says whether it tried. */
  takeBack(evenIfTried = false): boolean {
    if (this.load < 2 || (this.#isTakenBack && !evenIfTried)) return false;
    this.#isTakenBack = true;
    const calls = this.link.withState((state) => this.sent.takeBack(state)) ?? [];
    const slow = this.current?.callee;
    if (slow && calls.length > 0) slow.duration = Infinity;
    this.#queues.restore(calls);
    return true;
  }

  /** Stops a call from beginning, or tells it if it has begun, and sees to its `killAfter`. */
  cancel(call: Call): void {
    const { number } = call;
    const { link, sent } = this;
    // A dedicated worker's call can run for so long that its cell in the shared state now belongs to a newer call.
    if (number + MAX_HELD > sent.last) link.withState((state) => state.cancel(number));
    if (link.reached(number, number) >= number) link.sender.send(Request.Cancel, number);
    else if (number !== sent.firstNumber) return sent.withdraw(call);
    killIfStuck(this, call, () => obstacleTo(number, this));
  }

  catchUp(then: () => void): void {
    this.link.catchUp(then);
  }

  /** Ends the worker. The tasks that it has begun fail with `reason()`. */
  kill(reason: () => Error): void {
    this.link.kill(reason, this.load > 0 || this.loading !== undefined);
    if (!this.dedicated) this.#leaveQueue();
    this.#events.killed(this);
  }

  #read(reader: PacketReader): void {
    const { type, id, detail } = reader;
    if (type < Reply.Result) return this.#onWorkerMessage(type, id, detail, reader.take());
    const call = this.sent.at(id);
    if (id === this.sent.last && (type === Reply.Began || type === Reply.Skipped)) this.#isThrough = true;
    if (call) this.#toDeliver.add(call.queue);
    if (type > Reply.Skipped)
      return call ? handleTaskMessage(reader, call, this.link, this.info) : void reader.take();

    const value = reader.take();
    const duration = detail / 1000;
    this.sent.answer(id);
    this.worked += duration;
    this.#hasAnswered = true;
    if (!call) return;
    call.holder = undefined;
    if (type === Reply.Skipped && !call.upload?.error) return void this.#skipped.push(call);
    if (type !== Reply.Skipped) call.callee!.record(duration);
    endCall(call, duration);
    if (type === Reply.Result) call.resolve(value);
    else call.reject(() => call.upload?.error ?? value);
  }

  #onWorkerMessage(type: number, id: number, detail: number, value: unknown): void {
    switch (type) {
      case Reply.Ready:
        this.ready = this.#hasAnswered = true;
        this.procFolder = value as string | undefined;
        Object.assign(this.info, { pid: id, threadId: detail });
        workerChannels.ready.publish({ worker: this.info });
        return this.#events.ready(this);
      case Reply.Loaded:
        return this.#onLoaded(detail === 1, value);
      case Reply.Warning:
        return warnOnce(...(value as [code: string, message: string]));
      case Reply.File:
        return watchFile(value as string);
      case Reply.Addon:
        return addonListeners.forEach((listener) => listener(value as string));
      case Reply.Fatal:
        this.link.broken ??= new Error(value as string);
        return;
      case Reply.Uncaught:
        // A dedicated worker is kept for its state.
        this.#hasThrown = !this.dedicated;
        if (value) this.#events.stray(strayError(value as Error));
    }
  }

  #onLoaded(succeeded: boolean, error: unknown): void {
    const loaded = this.loading!;
    this.loading = undefined;
    this.#hasAnswered = this.#isThrough = true;
    if (loaded === 'preloads') return succeeded ? undefined : this.#events.stray(error);
    if (!succeeded) {
      this.failedAt ??= performance.now();
      return this.#events.loadFailed(this, loaded, error);
    }
    this.#isFresh = true;
    this.functions.set(loaded, this.functions.size);
    this.modules.add(loaded.module);
  }

  #afterReading(): void {
    const hasAnswered = this.#hasAnswered;
    const isThrough = this.#isThrough && this.dedicated;
    this.#hasAnswered = this.#isThrough = false;
    if (hasAnswered) {
      this.heardAt = performance.now();
      this.#isTakenBack = false;
    }
    const hasSkipped = this.#skipped.length > 0;
    if (hasSkipped) this.#queues.restore(this.#skipped.splice(0));
    // The next batch goes out before the handlers run, so that the worker does not wait for them.
    if (this.ready && !this.loading && (this.load === 0 || isThrough)) {
      this.#leaveQueue();
      if (this.link.usable) this.#events.free(this);
    } else if (hasSkipped || (hasAnswered && this.wantsMore)) this.#events.changed();
    this.#deliver();
    if (this.ready && !this.loading) this.link.setAwaited(this.load > 0);
  }

  #deliver(): void {
    for (const queue of this.#toDeliver) {
      this.#toDeliver.delete(queue);
      queue.deliveries.flush();
    }
  }

  #leaveQueue(): void {
    if (this.queue) this.#queues.countWorker(this.queue, -1);
    this.queue = undefined;
  }

  #onEnded(how: string, cause: unknown): void {
    this.#leaveQueue();
    const { broken, killed } = this.link;
    const crash = broken ? new Crash(`failed (${broken.message})`, broken) : new Crash(how, cause);
    for (const call of this.sent) {
      this.#toDeliver.add(call.queue);
      endCall(call);
    }
    workerChannels.end.publish({ worker: this.info, reason: killed ? undefined : how });
    // If the shared state cannot be read, any call may have begun.
    const { failed, unstarted } = this.sent.divide(
      this.link.reached(this.sent.last, this.sent.last),
      !killed,
    );
    this.#queues.restore(unstarted);
    for (const call of failed)
      call.reject(killed ?? (() => crash.ofTask(call.label, broken ? 'held' : 'ran')));
    if (this.dedicated && this.ready && !killed && !this.loading && failed.length === 0)
      this.#events.stray(crash.ofState());
    this.#events.ended(this, killed ? undefined : crash);
    this.#deliver();
  }
}
