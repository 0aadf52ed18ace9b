import { isDebugged, pauseCounters, retireCounter } from '../../platform/breakpoints.js';
import { toError } from '../../util/errors.js';
import { guard } from '../../util/guard.js';
import type { Destination } from '../codec/classify.js';
import { isOn } from '../common/program.js';
import { Request } from '../protocol/messages.js';
import type { SharedWorkerState } from '../protocol/shared-state.js';
import type { Transport, WorkerHandle, WorkerSettings } from '../transport/transport.js';
import { type ReplyHandler, ReplyReceiver } from './reply-receiver.js';
import { RequestSender } from './request-sender.js';

interface LinkListener extends ReplyHandler {
  /** The worker has ended, and all that it said has been read. `how` completes the sentence "The worker ...". */
  ended(how: string, cause: unknown): void;
}

/** Starts one worker, and is the pool's way to it. If any step on that way fails, it ends the worker. */
export class WorkerLink {
  readonly to: Destination;
  readonly sender: RequestSender;
  /** Set once the worker has been told to end. It makes the error for the tasks that had begun. */
  killed: (() => Error) | undefined;
  /** Why it had to be given up, if it was not a task that ended it. */
  broken: Error | undefined;
  readonly #handle: WorkerHandle;
  readonly #receiver: ReplyReceiver;
  #keepsAlive = true;
  #ended = false;
  #debugged = false;
  #progressAcknowledged = 0;

  constructor(transport: Transport, settings: WorkerSettings, listener: LinkListener) {
    const afterReading = (): void => {
      this.#acknowledgeProgress();
      listener.afterReading();
    };
    this.#receiver = new ReplyReceiver({ ...listener, afterReading }, this.#giveUp);
    const ended = (how: string, cause: unknown): void => {
      this.#ended = true;
      retireCounter(this.#pauseCount);
      this.collect();
      this.#receiver.finish(() => listener.ended(how, cause));
    };
    this.#handle = transport({ packet: this.#receiver.receive, ended }, settings);
    this.to = this.#handle.to;
    this.sender = new RequestSender(this.#handle, this.#giveUp);
  }

  /** False once the worker is being killed, or has ended. */
  get usable(): boolean {
    return !this.killed && !this.broken && !this.#ended;
  }

  /** Whether the worker may be waiting for the GUI thread to send it a value or to read what it has said, or for a debugger. */
  get paused(): boolean {
    return this.sender.busy || this.#receiver.busy || this.#handle.paused === true || this.atBreakpoint;
  }

  get atBreakpoint(): boolean {
    return this.#debugged && this.#pauseCount() % 2 === 1;
  }

  /** Tells the worker if the program is being debugged. Call it before each batch, since that can begin at any time. */
  followDebugger(): void {
    if (this.#debugged || !isDebugged()) return;
    this.#debugged = true;
    pauseCounters.add(this.#pauseCount);
    this.sender.send(Request.Debug, 0, Number(isOn('ASYNC_GUI_INSPECT_WAIT')));
  }

  /** The last call that the worker has got to, given one `near` that. */
  reached(near: number, ifUnknown = 0): number {
    return this.withState((state) => state.reached(near)) ?? ifUnknown;
  }

  /** Gives nothing if the shared state is out of reach. */
  withState<T>(use: (state: SharedWorkerState) => T): T | undefined {
    return guard(() => use(this.#handle.state), this.#giveUp);
  }

  /** Collects the replies that wait behind the call that the worker is at. */
  collect(): void {
    this.#receiver.collect(this.#handle.state);
  }

  /** Calls `then` once all that the worker has said by now has been read, or is about to say as a call has ended. */
  catchUp(then: () => void): void {
    const said = this.withState((state) => state.messageCount) ?? 0;
    if (!this.#ended) this.collect();
    this.#receiver.afterMessage(said, then);
  }

  /** The worker keeps the program alive only while something waits for it, or for its end. */
  setAwaited(isAwaited: boolean): void {
    isAwaited ||= this.killed !== undefined;
    if (isAwaited === this.#keepsAlive) return;
    this.#keepsAlive = isAwaited;
    this.#handle.keepAlive(isAwaited);
  }

  kill(reason: () => Error, hasCalls: boolean): void {
    this.killed ??= reason;
    // A process that counts as at work is killed together with the programs that its task has started.
    this.#keepsAlive = hasCalls;
    this.#handle.keepAlive(hasCalls);
    if (!this.#ended) this.#handle.kill();
    this.setAwaited(true);
  }

  /** Tells the worker how much of its progress has been read, since it holds back when it is too far ahead. */
  #acknowledgeProgress(): void {
    const read = this.#receiver.progressRead;
    if (read !== this.#progressAcknowledged) this.withState((state) => state.setProgressRead(read));
    this.#progressAcknowledged = read;
  }

  readonly #pauseCount = (): number => this.withState((state) => state.pauseCount) ?? 0;

  /** Kills a worker that can no longer be reached. Its tasks are treated as after a crash. */
  readonly #giveUp = (error: unknown): void => {
    this.broken ??= toError(error, 'The transport');
    if (!this.#ended) this.#handle.kill();
  };
}
