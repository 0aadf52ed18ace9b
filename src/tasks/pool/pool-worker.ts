import { watchFile } from '../../platform/watch-mode.js';
import { warnOnce } from '../../util/warn.js';
import { workerChannels, type WorkerInfo } from '../common/channels.js';
import type { FunctionReference } from '../functions/reference.js';
import { MAX_BATCH, Reply, Request } from '../protocol/messages.js';
import type { PacketReader } from '../protocol/packets.js';
import { SPIN_MS } from '../transport/spinner.js';
import type { Transport, WorkerSettings } from '../transport/transport.js';
import { type Addressee, sendBatch } from './batch.js';
import { type Cancellable, cancelCalls } from './cancel-calls.js';
import { Crash, strayError } from './crash.js';
import { estimate, forgetDuration, SLOW_MS } from './durations.js';
import { LoadedFunctions } from './loaded-functions.js';
import { SentCalls } from './sent-calls.js';
import { endRequests, handleOutcomes, handleTaskMessage } from './task-messages.js';
import type { TaskQueue, TaskRange } from './task-queue.js';
import { WorkerEnvironment } from './worker-environment.js';
import type { WorkerEvents } from './worker-events.js';
import { WorkerLink } from './worker-link.js';

let lastId = 0;

/** The pool's side of one worker: it sends batches, and settles each task as its answer comes. */
export class PoolWorker implements Addressee, Cancellable {
  readonly link: WorkerLink;
  readonly info: WorkerInfo;
  readonly functions: LoadedFunctions = new LoadedFunctions();
  readonly sent: SentCalls = new SentCalls();
  readonly dedicated: boolean;
  ready = false;
  /** Goes up when it answers, and when it gets work after a rest. If it stands still, the worker is stuck. */
  steps = 0;
  /** Where the system shows whether it is running or asleep. */
  statFile: string | undefined;
  /** True once code in it has thrown with nothing to catch it, after which it is not to be trusted. */
  tainted = false;
  /** Whether it is at work on a batch. */
  busy = false;
  /** The queue of the calls that it holds, or last held. */
  queue: TaskQueue | undefined;
  readonly #environment: WorkerEnvironment;
  readonly #events: WorkerEvents<PoolWorker>;
  #lastBatchSize = 0;
  /** The value of `steps` when its calls were last taken back. */
  #tookBackAt = -1;
  /** The value of `steps` when its replies were last read. */
  #readAt = 0;
  /** For a dedicated worker: whether the last call that it was sent has begun, or been skipped. */
  #isThrough = false;
  #unstarted: TaskRange[] = [];

  constructor(transport: Transport, settings: WorkerSettings, events: WorkerEvents<PoolWorker>) {
    this.#events = events;
    this.dedicated = settings.dedicated ?? false;
    this.link = new WorkerLink(transport, settings, {
      wants: (reader) => this.#wants(reader),
      read: (reader, limit) => this.#read(reader, limit),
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

  get nextCall(): number {
    return this.sent.last + 1;
  }

  /** Whether it is loading a function, and so not at a call. */
  get loading(): boolean {
    return this.functions.isPendingBefore(this.sent.first?.call ?? Infinity);
  }

  /** Whether to send its next batch now, so that it need not wait for the GUI thread between the two. */
  get wantsMore(): boolean {
    if (this.dedicated || this.tainted || !this.link.usable || this.load > this.#lastBatchSize) return false;
    const range = this.sent.first;
    return (
      range !== undefined &&
      this.nextCall - range.call <= MAX_BATCH &&
      estimate(range) < SLOW_MS &&
      this.#tookBackAt !== this.steps &&
      !this.link.sender.busy
    );
  }

  /** The tasks that it is at, or was at a moment ago. */
  get current(): TaskRange | undefined {
    return this.sent.first;
  }

  /** Tells a worker that was started ahead of any task to prepare for one. Meanwhile it keeps no program alive. */
  warmUp(): void {
    this.#environment.warmUp();
    this.link.setAwaited(false);
  }

  /** Takes up to `most` tasks from the queue, and says how many. See `sendBatch`. */
  take(queue: TaskQueue, most: number, rival: number): number {
    this.#environment.update();
    this.link.followDebugger();
    const sent = sendBatch(queue, most, rival, this);
    if (sent === 0) return 0;
    if (!this.busy) {
      queue.workers++;
      this.steps++;
    }
    this.busy = true;
    this.queue = queue;
    this.#lastBatchSize = sent;
    if (this.load === 1 && queue.size === 0 && estimate(this.current!) < SPIN_MS) this.link.expectReply();
    this.link.setAwaited(this.load > 0);
    return sent;
  }

  define(reference: FunctionReference): number {
    const known = this.functions.idOf(reference);
    if (known !== undefined) return known;
    const id = this.functions.add(reference, this.nextCall);
    this.link.sender.send(Request.Define, id, 0, reference);
    return id;
  }

  hold(range: TaskRange): void {
    this.sent.add(range);
    range.submission.sent.set(range, this);
    this.startTimeLimit(range);
    // A getter among the arguments may have cancelled the tasks while they were being written.
    if (range.submission.cancelled) this.cancel(range);
  }

  startTimeLimit(range: TaskRange): void {
    if (!this.dedicated && this.load === range.size) range.submission.timeLimitAt(range.from)?.enter('start');
  }

  /**
   * Begins the time limit of the call that the worker is at. If it `isStuck` before its first call, that one is timed.
   */
  timeCurrentCall(isStuck: boolean): void {
    const first = this.sent.first!.call;
    const reached = this.link.reached(first);
    const call = Math.max(first, reached);
    const range = (reached >= first || isStuck) && this.sent.find(call);
    if (!range || range.upload) return;
    range.submission.timeLimitAt(range.from + call - range.call)?.enter(call === reached ? 'run' : 'start');
  }

  /** Withdraws the calls that wait behind a slow one, so that other workers can run them. Says whether it tried. */
  takeBack(evenIfTried = false): boolean {
    if (this.load < 2 || (this.#tookBackAt === this.steps && !evenIfTried)) return false;
    this.#tookBackAt = this.steps;
    const ranges = this.link.withState((state) => this.sent.takeBack(state));
    if (ranges?.length) {
      forgetDuration(this.current!.reference!);
      this.#events.unstarted(ranges);
    }
    return true;
  }

  cancel(range: TaskRange): void {
    if (range.size > 0) cancelCalls(this, range);
  }

  /** Ends the worker. The tasks that it has begun fail with `reason()`. */
  kill(reason: () => Error): void {
    this.link.kill(reason, this.load > 0);
    if (!this.dedicated) this.#leaveQueue();
    this.#events.killed(this);
  }

  #wants({ type, id }: PacketReader): boolean {
    const range = type >= Reply.Result && type <= Reply.Item ? this.sent.at(id) : undefined;
    return !range || range.submission.isWanted(range.from);
  }

  #read(reader: PacketReader, limit: number): void {
    const { type, id, detail } = reader;
    if (type < Reply.Result) return this.#onWorkerMessage(type, id, detail, reader.take());
    const range = this.sent.at(id);
    if (!range) return void reader.take();
    if (id === this.sent.last && (type === Reply.Began || type === Reply.Skipped)) this.#isThrough = true;
    if (type > Reply.Skipped) return handleTaskMessage(reader, range, this);
    const before = this.load;
    const skipped = handleOutcomes(reader, limit, range, this.sent);
    if (skipped) this.#unstarted.push(skipped);
    this.steps += before - this.load;
  }

  #onWorkerMessage(type: number, id: number, detail: number, value: unknown): void {
    switch (type) {
      case Reply.Ready:
        this.ready = true;
        this.statFile = value as string | undefined;
        Object.assign(this.info, { pid: id, threadId: detail });
        workerChannels.ready.publish({ worker: this.info });
        return this.#events.ready(this);
      case Reply.Loading: {
        const range = this.sent.at(this.functions.onLoading());
        return range?.size ? range.submission.timeLimitAt(range.from)?.enter('load') : undefined;
      }
      case Reply.Defined:
        this.steps++;
        if (this.link.sender.busy && this.current?.upload)
          this.current.submission.resetTimeLimits(this.current);
        if (value) warnOnce('ASYNC_GUI_CAPTURED_VALUE', value as string);
        return this.functions.onDefined(detail === 1);
      case Reply.File:
        return watchFile(value as string);
      case Reply.Fatal:
        this.link.broken ??= new Error(value as string);
        return;
      case Reply.Uncaught:
        // A dedicated worker is kept for its state.
        this.tainted = !this.dedicated;
        if (value) this.#events.stray(strayError(value as Error));
    }
  }

  #afterReading(): void {
    const { queue } = this;
    const hasAnswered = this.steps !== this.#readAt;
    const isThrough = this.#isThrough;
    this.#isThrough = false;
    if (this.#unstarted.length > 0) this.#restore(this.#unstarted.splice(0));
    // The next batch goes out before the handlers run, so that the worker does not wait for them.
    if (this.load === 0 || (this.dedicated && isThrough)) {
      this.#leaveQueue();
      if (this.link.usable) this.#events.free(this);
    } else if (hasAnswered && this.wantsMore) this.#events.low();
    this.#readAt = this.steps;
    queue?.deliveries.flush();
    this.link.setAwaited(this.load > 0);
  }

  #restore(ranges: TaskRange[]): void {
    for (const range of ranges) range.submission.resetTimeLimits(range);
    this.#events.unstarted(ranges);
  }

  #leaveQueue(): void {
    if (this.busy) this.queue!.workers--;
    this.busy = false;
  }

  #onEnded(how: string, cause: unknown): void {
    this.#leaveQueue();
    const broken = this.link.broken;
    const crash = broken ? new Crash(`failed (${broken.message})`, broken) : new Crash(how, cause);
    const stage = this.loading ? 'loaded' : broken ? 'held' : 'ran';
    for (const range of this.sent) {
      range.submission.list.work?.publisher?.stop();
      endRequests(range);
    }
    workerChannels.end.publish({ worker: this.info, reason: this.link.killed ? undefined : how });
    // If the shared state cannot be read, any call may have begun.
    const reached = this.link.reached(this.sent.last, this.sent.last);
    const { failed, unstarted } = this.sent.divide(reached, !this.link.killed);
    if (unstarted.length > 0) this.#restore(unstarted);
    for (const range of failed) {
      const reason = this.link.killed ?? (() => crash.ofTask(range.reference!.label, stage));
      range.submission.queue.reject(range, reason);
    }
    if (this.dedicated && this.ready && !this.link.killed && failed.length === 0)
      this.#events.stray(crash.ofState());
    this.#events.ended(this, this.link.killed || this.ready ? undefined : crash.ofStart());
    this.queue?.deliveries.flush();
  }
}
