// The worker's main loop. It reads the pool's packets in order, loads the functions that they define, runs their calls,
// and hands the outcomes to the outbox.
//
// The obvious loop is an async function that awaits each call. But most tasks are synchronous, and with the hook that
// tracks errors turned on, one promise costs more than a small call does. So `#serve` is a plain loop. A step returns a
// promise only if it really has to wait, and the loop then returns, and is entered again when that promise settles.
// Each packet keeps its own place meanwhile. In the same way, a call gets a `RunningCall` only if it needs a context or
// has more to do after its function has returned.
//
// A call that has made a promise ends only after a turn of Node's loop, even if it has returned a plain value. Node
// reports an unhandled rejection no sooner, and that must fail this call and not a later one.
//
// Before each call, the server asks the shared state whether the pool has withdrawn it. Every call is answered, if only
// as skipped, so the pool can match the answers to its tasks in order. Cancellations and the answers to a task's
// requests do not wait in the queue, because the call that holds up the queue may be waiting for them.
import { readlinkSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { isMainThread, threadId } from 'node:worker_threads';
import { isThenable } from '../../core/runtime/operation.js';
import { watchAddons } from '../../platform/addons.js';
import { prepareForDebugger } from '../../platform/breakpoints.js';
import { saveCompileCache } from '../../platform/compile-cache.js';
import { toError } from '../../util/errors.js';
import { Fifo } from '../../util/fifo.js';
import { attempt, guard } from '../../util/guard.js';
import { TIME_ORIGIN } from '../common/channels.js';
import type { Preload } from '../common/program.js';
import type { FunctionReference } from '../functions/reference.js';
import { guardLoads } from '../loader/entry-guard.js';
import { mayUseThis, type TaskFunction } from '../loader/guard-this.js';
import { loadFunction } from '../loader/load-function.js';
import { preload } from '../loader/preload.js';
import {
  CallFlag,
  type Environment,
  FLAG_ROOM,
  NO_MESSAGE,
  Reply,
  Request,
  type Setup,
} from '../protocol/messages.js';
import { joinAttachments, type Messages, PacketReader } from '../protocol/packets.js';
import type { Connection } from '../transport/transport.js';
import type { Connect } from './connect.js';
import { ErrorTracker } from './error-tracker.js';
import { Outbox } from './outbox.js';
import { lowerPriority } from './priority.js';
import { type CallHost, RunningCall, sendOutcome } from './running-call.js';
import { WorkingFolder } from './working-folder.js';

/** A shorter packet holds only a few calls. */
const BATCH_BYTES = 256;
const NEEDS_CONTEXT = CallFlag.Stream | CallFlag.Proxies;

interface Defined {
  readonly reference: FunctionReference;
  readonly fn: TaskFunction;
  /** False if its source shows that it has no use for a `TaskContext`. */
  readonly usesThis: boolean;
}

/** Starts a pool's calls in order. Unless it is dedicated, it waits for each to end before it starts the next. */
export class Server {
  readonly #connection: Connection;
  readonly #outbox: Outbox;
  readonly #host: CallHost;
  readonly #functions: Defined[] = [];
  readonly #packets = new Fifo<PacketReader>();
  readonly #folder = new WorkingFolder();
  #setup!: Setup;
  /** When the last call ended or the batch began, which saves each call a look at the clock. */
  #lastTime = 0;
  #serving = false;
  /** Whether a module has been loaded since the worker last ran out of work. */
  #hasLoaded = false;
  /** Set after an uncaught error, unless the worker is dedicated. It then skips all calls, and the pool replaces it. */
  #tainted = false;
  /** Whether no call has come since a function was loaded. That one runs even if the module has left an error. */
  #isFresh = false;

  constructor(connect: Connect) {
    this.#connection = connect(joinAttachments(this.#receive), this.#giveUp);
    this.#outbox = new Outbox(this.#connection);
    const running = new Map<number, RunningCall>();
    const errors = new ErrorTracker(running, (stray) => {
      this.#tainted = !this.#setup?.dedicated;
      this.#outbox.send(Reply.Uncaught, 0, 0, stray);
    });
    this.#host = {
      state: this.#connection.state,
      outbox: this.#outbox,
      errors,
      running,
      asks: new Map(),
      createProxy: undefined,
    };
  }

  /** Tells the pool that this worker can take calls. */
  announce(): void {
    const procFolder = attempt(() => `/proc/${readlinkSync('/proc/thread-self')}`);
    this.#outbox.send(Reply.Ready, process.pid, threadId, procFolder);
  }

  readonly #receive = (messages: Messages, attachments: unknown[] | undefined): void => {
    const packet = new PacketReader(messages, attachments);
    const { type, id, detail } = packet;
    const { running, asks } = this.#host;
    // These two messages are for a call that has begun, so they do not wait behind the queued packets.
    if (type === Request.Cancel) return running.get(id)?.cancel();
    if (type === Request.Answer)
      return asks.get(id)?.(
        detail,
        guard(() => packet.take(), this.#giveUp),
      );
    this.#packets.push(packet);
    if (this.#serving) return;
    if (messages.length < BATCH_BYTES) return this.#serve();
    // A batch starts on an empty stack, since each frame adds a tenth to the cost of a task's error.
    this.#serving = true;
    void Promise.resolve().then(this.#serve);
  };

  /** Handles the queued packets, until none is left or a step has to be waited for. */
  readonly #serve = (): void => {
    this.#serving = true;
    try {
      for (; this.#packets.size > 0; this.#packets.shift()) {
        const packet = this.#packets.first!;
        this.#folder.doubt();
        this.#lastTime = performance.now();
        while (packet.type !== NO_MESSAGE) {
          const unfinished = packet.type === Request.Call ? this.#call(packet) : this.#handle(packet);
          if (unfinished) return void unfinished.then(this.#serve, this.#giveUp);
        }
      }
      this.#serving = false;
      if (this.#hasLoaded) saveCompileCache();
      this.#hasLoaded = false;
    } catch (error) {
      this.#giveUp(error);
    }
  };

  /**
   * Ends the worker after an error in its own code. Left uncaught, that would pass for a task's stray error, and the
   * calls would wait for ever.
   */
  readonly #giveUp = (error: unknown): void => {
    try {
      this.#outbox.send(Reply.Fatal, 0, 0, toError(error, 'It').message);
    } finally {
      this.#host.errors.exit(1);
    }
  };

  #handle(packet: PacketReader): Promise<void> | void {
    const { type, id, detail } = packet;
    const value = packet.take();
    switch (type) {
      case Request.Setup: {
        this.#setup = value as Setup;
        const { dedicated, lowPriority, argv, program } = this.#setup;
        adopt({ argv, changes: [] });
        guardLoads(program, (path) => {
          if (program.isWatched) this.#outbox.send(Reply.File, 0, 0, path);
          this.#hasLoaded = true;
        });
        // An addon in a thread shares the libraries of the toolkit.
        if (!isMainThread) watchAddons({ after: (path) => this.#outbox.send(Reply.Addon, 0, 0, path) });
        if (isMainThread && !dedicated) this.#folder.undoChanges();
        return lowPriority ? lowerPriority() : undefined;
      }
      case Request.Preload:
        return this.#load(() => preload(value as Preload, this.#setup.program));
      case Request.Environment:
        return adopt(value as Environment);
      case Request.Folder:
        return this.#folder.follow(value as string | undefined);
      case Request.Debug:
        return prepareForDebugger(() => this.#host.state.countPause(), detail === 1);
      case Request.Define:
        return this.#load(() => this.#define(id, value as FunctionReference));
    }
  }

  /** Loads something, and tells the pool how that went. */
  async #load(load: () => Promise<void>): Promise<void> {
    try {
      await load();
    } catch (error) {
      // When a CommonJS module throws under import(), Node rejects a second promise that nobody can reach.
      this.#host.errors.excuse((error as Error).cause);
      return this.#outbox.send(Reply.Loaded, 0, 0, error);
    }
    this.#outbox.send(Reply.Loaded, 0, 1);
  }

  async #define(id: number, reference: FunctionReference): Promise<void> {
    if (this.#folder.stale) this.#folder.enter();
    const { fn, warning } = await loadFunction(reference, this.#setup.program);
    if (warning) this.#outbox.warn('ASYNC_GUI_CAPTURED_VALUE', warning);
    this.#functions[id] = { reference, fn, usesThis: mayUseThis(fn) };
    this.#isFresh = true;
  }

  /** Runs the packet's next call. It returns a promise if the loop has to wait before it goes on. */
  #call(packet: PacketReader): Promise<void> | void {
    const host = this.#host;
    const { outbox, errors } = host;
    const { id: number, detail, isLarge } = packet;
    const flags = detail % FLAG_ROOM;
    // Few tasks need proxies, and loading them would slow every worker's start. The loop comes back to this call.
    if (flags & CallFlag.Proxies && !host.createProxy)
      return import('../context/proxies.js').then(({ createProxy }) => {
        host.createProxy = createProxy;
      });

    const { dedicated } = this.#setup;
    const isTrusted = !this.#tainted || this.#isFresh;
    this.#isFresh = false;
    const mayRun =
      isTrusted && host.state.begin(number, outbox.writer.length) && !(flags & CallFlag.Abandoned);
    const isTimed = (flags & (CallFlag.Timed | CallFlag.Announced)) !== 0;
    // Decoding large arguments must not count against the time limit, so the pool is told that it has begun.
    if (isLarge && !mayRun) packet.discard();
    else if (isLarge && isTimed) outbox.send(Reply.Began, number, 1);
    const args = packet.take() as unknown[];
    const isLast = packet.type !== Request.Call;
    outbox.moreToCome = !isLast && !dedicated;
    if (!mayRun || (isLarge && host.state.isCancelled(number)))
      return outbox.finish(Reply.Skipped, number, 0);
    if (flags & CallFlag.Announced || (dedicated ? isLast || isTimed : isLast && isTimed))
      outbox.send(Reply.Began, number, 0, TIME_ORIGIN + this.#lastTime);

    const { reference, fn, usesThis } = this.#functions[(detail - flags) / FLAG_ROOM]!;
    const began = this.#lastTime;
    let call =
      usesThis || flags & NEEDS_CONTEXT ? new RunningCall(host, number, reference, flags, began) : undefined;
    const { promises } = errors;
    let failed = false;
    let awaits = false;
    let outcome: unknown;
    errors.current = number;
    try {
      if (this.#folder.stale) this.#folder.enter();
      outcome = call ? call.invoke(fn, args) : fn(...args);
      awaits = isThenable(outcome);
    } catch (error) {
      failed = true;
      outcome = error;
    }
    errors.current = 0;
    const now = performance.now();
    this.#lastTime = now;
    if (promises === errors.promises && !awaits) {
      if (call) return call.finish(failed, outcome, now);
      return sendOutcome(outbox, number, reference, failed, outcome, now - began);
    }
    call ??= new RunningCall(host, number, reference, flags, began);
    const over = call.finishLater(failed, outcome);
    if (!dedicated) return over;
  }
}

/** Takes over the program's command line, and the changes to its environment variables. */
function adopt({ argv, changes }: Environment): void {
  process.argv.splice(1, Infinity, ...argv.slice(1));
  for (const [name, value] of changes) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
}
