import { toError } from '../../core/errors.js';
import { guard } from '../../core/guard.js';
import { RecordReader, type Records } from '../clone/compact.js';
import { cloneError } from '../wire/codec/clone-error.js';
import { unpack } from '../clone/pack.js';
import type { WorkerCrashError } from '../common/errors.js';
import { describeProgram } from '../common/program.js';
import type { FunctionReference } from '../functions/reference.js';
import { type Addressee, estimate, sendBatch } from './batch.js';
import { forgetCost, recordCost } from './durations.js';
import { Crash, strayError } from './crash.js';
import { HeldCalls } from './sent-calls.js';
import { killIfStuck } from './kill-after.js';
import type { Lane } from './task-queue.js';
import { LoadedFunctions } from './loaded-functions.js';
import { MAX_BATCH, MAX_HELD, type Reply, type Request, SKIPPED, SLOW_MS } from '../wire/messages.js';
import { hear } from './task-messages.js';
import type { Span } from './submission.js';
import type { Link, Transport, WorkerSettings } from '../wire/transport.js';

/** What a worker tells its pool. */
export interface WorkerEvents {
  /** It has started. */
  ready(worker: PoolWorker): void;
  /** It can take a batch of any lane. A dedicated worker may say so again while it is free. */
  free(worker: PoolWorker): void;
  /** It has begun its last batch, and could hold another of the same lane. */
  low(): void;
  /** These tasks, of one lane, did not run and should run elsewhere. */
  unstarted(spans: Span[]): void;
  /** An error that belongs to no task. */
  stray(error: WorkerCrashError): void;
  /** It has been told to end, which a thread inside a system call does only when that returns. */
  killed(worker: PoolWorker): void;
  /** It is gone. `error` is set if it never started. */
  ended(worker: PoolWorker, error: WorkerCrashError | undefined): void;
}

/** The pool's side of one worker: it sends batches, and settles each task as its answer comes. */
export class PoolWorker implements Addressee {
  readonly link: Link;
  ready = false;
  /** Goes up when it answers, and when it gets work after a rest. If it stands still, the worker is stuck. */
  steps = 0;
  /** Where the system shows whether it is running or asleep. */
  statFile: string | undefined;
  /** True once code in it has thrown with nothing to catch it, after which it is not to be trusted. */
  spoiled = false;
  /** Whether it is at work on a batch. */
  busy = false;
  /** The lane of the calls that it holds, or last held. */
  lane: Lane | undefined;
  readonly functions = new LoadedFunctions();
  readonly #events: WorkerEvents;
  readonly #dedicated: boolean;
  readonly #held = new HeldCalls();
  #holding = true;
  #lastBatchSize = 0;
  /** `steps` when its calls were last taken back. */
  #tookBackAt = -1;
  #killed: (() => Error) | undefined;
  /** Why it had to be given up, if it was not a task that ended it. */
  #broken: Error | undefined;

  constructor(transport: Transport, settings: WorkerSettings, events: WorkerEvents) {
    this.#events = events;
    this.#dedicated = settings.dedicated ?? false;
    this.link = transport(
      { reply: (reply) => this.#onReply(reply), ended: (how, cause) => this.#onEnded(how, cause) },
      settings,
    );
    const lowPriority = !this.#dedicated && settings.workerPriority !== 'normal';
    this.send(['setup', describeProgram(), this.#dedicated, lowPriority, process.argv]);
  }

  /** How many calls it has yet to answer. */
  get load(): number {
    return this.#held.size;
  }

  get nextCall(): number {
    return this.#held.next;
  }

  /** Whether it is loading a function, and so not at a call. */
  get loading(): boolean {
    return this.functions.isPendingBefore(this.#held.first?.call ?? Infinity);
  }

  /** Whether calls, or results, may be held up by the call that it is at. */
  get waiting(): boolean {
    return this.load > 1 && this.#tookBackAt !== this.steps;
  }

  /** Whether to send its next batch now, so that it need not wait for the GUI thread between the two. */
  get wantsMore(): boolean {
    if (this.#dedicated || this.spoiled || !this.usable || this.load > this.#lastBatchSize) return false;
    const span = this.#held.first;
    return (
      span !== undefined &&
      this.nextCall - span.call <= MAX_BATCH &&
      estimate(span) < SLOW_MS &&
      this.#tookBackAt !== this.steps
    );
  }

  /** The tasks that it is at, or was at a moment ago. */
  get current(): Span | undefined {
    return this.#held.first;
  }

  /** Whether it is out of work, though its answers may be unread. */
  get resting(): boolean {
    return this.#attempt(() => this.link.board.resting) ?? true;
  }

  /** False once it is being killed. */
  get usable(): boolean {
    return !this.#killed && !this.#broken;
  }

  /** Takes up to `most` tasks from the lane, and says how many. One that cannot be sent fails. */
  take(lane: Lane, most: number): number {
    const sent = sendBatch(lane, most, this);
    if (sent === 0) return 0;
    if (!this.busy) {
      lane.workers++;
      this.steps++;
    }
    this.busy = true;
    this.lane = lane;
    this.#lastBatchSize = sent;
    this.#keepAlive();
    return sent;
  }

  hold(span: Span): void {
    this.#held.add(span);
    span.order.sent.set(span, this);
    if (!this.#dedicated) span.order.series.talk?.timeLimit?.enter('start');
    if (span.order.cancelled) this.cancel(span); // by a getter among the arguments
  }

  skipCall(): void {
    this.#held.next++;
  }

  send(request: Request): void {
    this.#attempt(() => this.link.send(request));
  }

  idOf(reference: FunctionReference): number | undefined {
    return this.functions.idOf(reference);
  }

  define(reference: FunctionReference): number {
    const id = this.functions.add(reference, this.nextCall);
    this.send(['define', id, reference]);
    return id;
  }

  /** Collects the results that wait behind the call that it is at. */
  collect(): void {
    this.#readJournal();
    this.lane?.news.flush();
  }

  /** Withdraws the calls that wait behind a slow one, so that other workers can run them. */
  takeBack(): void {
    this.#tookBackAt = this.steps;
    const spans = this.#attempt(() => this.#held.takeBack(this.link.board));
    if (!spans?.length) return;
    forgetCost(this.current!.reference!);
    this.#events.unstarted(spans);
  }

  cancel(span: Span): void {
    const { call, size, order } = span;
    const { board } = this.link;
    const reached = (): number => this.#attempt(() => board.reached(call)) ?? 0;
    // The cell of a dedicated worker's old call belongs to a newer one by now.
    if (call + MAX_HELD > this.#held.last) this.#attempt(() => board.cancel([call, call + size]));
    const current = Math.min(reached(), call + size - 1);
    if (current >= call) this.send(['cancel', current]);
    killIfStuck(this, span, {
      isOver: () => !order.sent.has(span),
      isAtIt: () => reached() >= call || this.functions.isLoadingFor(call),
      isExclusive: !this.#dedicated,
    });
  }

  /** Ends the worker. The tasks that it has begun fail with `reason()`. */
  kill(reason: () => Error): void {
    this.#killed ??= reason;
    this.link.hold((this.#holding = this.load > 0)); // which tells it whether a task is cut short
    this.link.kill();
    if (!this.#dedicated) this.#leaveLane();
    this.#keepAlive();
    this.#events.killed(this);
  }

  /** A worker that the pool cannot reach is ended, and its tasks fare as after a crash. */
  #attempt<T>(step: () => T): T | undefined {
    return guard(step, (error) => {
      this.#broken ??= toError(error, 'The link');
      this.link.kill();
    });
  }

  #keepAlive(): void {
    const holding = this.load > 0 || this.#killed !== undefined;
    if (holding !== this.#holding) this.link.hold((this.#holding = holding));
  }

  #onReply(reply: Reply): void {
    const { lane, steps } = this;
    if (typeof reply === 'string') this.#onRecords(reply);
    else this.#onMessage(reply);
    // The next batch goes out before the handlers run, so that the worker does not wait for them.
    if (this.load === 0) this.#release();
    else if (this.steps !== steps && this.wantsMore) this.#events.low();
    lane?.news.flush();
    this.#keepAlive();
  }

  #onMessage(reply: Exclude<Reply, Records>): void {
    switch (reply[0]) {
      case 'ready':
        this.ready = true;
        this.statFile = reply[1];
        return this.#events.ready(this);
      case 'loading':
        return this.#onLoading();
      case 'defined':
        this.steps++;
        return this.functions.onDefined(reply[1]);
      case 'unread':
        return this.#onUnread(reply[1], unpack(reply[2]));
      case 'fatal':
        return void (this.#broken ??= new Error(reply[1]));
      case 'uncaught':
        return this.#onUncaught(reply[1] && (unpack(reply[1]) as Error));
      case 'unreadable':
        return this.#onUnreadable(reply[1]);
      case 'result':
      case 'error':
        return this.#settle(reply[1], reply[0] === 'error', unpack(reply[2]), reply[3]);
    }
    const span = this.#held.at(reply[1]);
    if (this.#dedicated && reply[0] === 'began' && reply[1] === this.#held.last) this.#release();
    if (span?.order.series.talk) span.order.lane.news.push(() => (hear(reply, span, this), true));
  }

  #onLoading(): void {
    const call = this.functions.onLoading();
    this.#held.at(call)?.order.series.talk?.timeLimit?.enter('load');
  }

  #onUnread(previousCall: number, error: unknown): void {
    const span = [...this.#held].find(({ call }) => call > previousCall);
    if (!span) return;
    if (this.#dedicated && span.call === this.#held.last) this.#release();
    this.#settle(span.call, true, error, 0);
  }

  /** Those that were read from the journal come again in a message, and are passed over then. */
  #onRecords(records: Records, fromJournal = false): void {
    const reader = new RecordReader(records);
    let call = (reader.key(), reader.value() as number);
    // Not while earlier answers are on their way, which would change the order.
    if (fromJournal && !(call <= this.#held.first!.call)) return;
    const unstarted: Span[] = [];
    while (!reader.done) {
      const span = this.#held.at(call);
      const most = span ? span.size + span.takenBack : 1;
      const values: unknown[] = [];
      const microseconds = reader.run(most, values);
      call += values.length;
      if (!span) continue;
      const { from } = span;
      const own = this.#answer(span, values.length, microseconds / 1000);
      if (microseconds !== SKIPPED) span.order.lane.resolve(span.order, from, values);
      else if (own > 0) unstarted.push(span.part(from, from + own));
      if (this.#dedicated && microseconds === SKIPPED && call > this.#held.last) this.#release();
    }
    if (unstarted.length > 0) this.#events.unstarted(unstarted);
  }

  #readJournal(): void {
    const records = this.load > 0 && this.#attempt(() => this.link.board.readJournal());
    if (records) this.#onRecords(records, true);
  }

  #answer(span: Span, count: number, milliseconds: number): number {
    this.steps += count;
    if (milliseconds > 0) recordCost(span.reference!, milliseconds, count);
    return this.#held.answer(span, count);
  }

  #settle(call: number, failed: boolean, outcome: unknown, milliseconds: number): void {
    const span = this.#held.at(call);
    if (!span) return;
    const { order, from } = span;
    if (this.#answer(span, 1, milliseconds) === 0) return;
    endRequests(span);
    if (failed) order.lane.reject(span.part(from, from + 1), () => outcome);
    else order.lane.resolve(order, from, [outcome]);
  }

  #onUncaught(stray: Error | undefined): void {
    // A dedicated worker is kept for its state.
    this.spoiled = !this.#dedicated;
    if (stray) this.#events.stray(strayError(stray));
  }

  #onUnreadable(reason: unknown): void {
    const span = this.#held.first;
    if (!span) return;
    const error = (): Error => cloneError(span.reference!.label, 'result', undefined, reason);
    // Where calls talk or overlap, there is no telling which message it was.
    if (this.#dedicated || span.order.series.talk) this.kill(error);
    else this.#settle(span.call, true, error(), 0);
  }

  #leaveLane(): void {
    if (this.busy) this.lane!.workers--;
    this.busy = false;
  }

  #release(): void {
    this.#leaveLane();
    if (this.usable) this.#events.free(this);
  }

  #onEnded(how: string, cause: unknown): void {
    this.#leaveLane();
    this.#readJournal();
    const broken = this.#broken;
    const crash = broken ? new Crash(`failed (${broken.message})`, broken) : new Crash(how, cause);
    const stage = this.loading ? 'loaded' : broken ? 'held' : 'ran';
    for (const span of this.#held) endRequests(span);
    // With no word on how far it got, any call may have begun.
    const reached = this.#attempt(() => this.link.board.reached(this.#held.last)) ?? this.#held.last;
    const { failed, unstarted } = this.#held.divide(reached, !this.#killed);
    for (const { order } of unstarted) order.series.talk?.timeLimit?.reset();
    if (unstarted.length > 0) this.#events.unstarted(unstarted);

    for (const span of failed)
      span.order.lane.reject(span, this.#killed ?? (() => crash.ofTask(span.reference!.label, stage)));
    if (this.#dedicated && this.ready && !this.#killed && failed.length === 0)
      this.#events.stray(crash.ofState());
    this.#events.ended(this, this.#killed || this.ready ? undefined : crash.ofStart());
    this.lane?.news.flush();
  }
}

/** Once all that the call has said has been heard, what was on its way to it goes back. */
function endRequests({ order: { series, lane } }: Span): void {
  if (series.talk?.mayWait) lane.news.push(() => (series.talk!.withdrawAll(), true));
}
