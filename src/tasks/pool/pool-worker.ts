import { Fifo } from '../../core/fifo.js';
import { cloneError } from '../clone/explain.js';
import { pack, unpack } from '../clone/pack.js';
import { WorkerCrashError } from '../errors.js';
import { describeProgram } from '../functions/program.js';
import type { FunctionReference } from '../functions/reference.js';
import { costOf, forgetCost, recordCost } from './costs.js';
import type { Entry, Lane } from './lane.js';
import type { Call, Reply } from './protocol.js';
import type { Link, Transport } from './transport.js';

/** A batch is filled with about this much work, the time to send it included. */
const BATCH_MS = 4;

/** What a worker tells its pool. */
export interface WorkerEvents {
  /** It has started. */
  ready(): void;
  /** It can take a batch. */
  free(worker: PoolWorker): void;
  /** These tasks, of one lane, did not run and should run elsewhere. */
  unstarted(entries: Entry[]): void;
  /** It is gone. `error` says why, if no task could be given that. */
  ended(worker: PoolWorker, error: WorkerCrashError | undefined): void;
}

/** A call that the worker has not answered. It loses its entry when the task is taken back. */
interface Held {
  readonly number: number;
  entry: Entry | undefined;
}

/** The pool's side of one worker: it sends a batch, and settles each task as its answer comes. */
export class PoolWorker {
  ready = false;
  /** How many functions it is loading. */
  loading = 0;
  /** How many times it has answered. A count that stands still means that it is stuck. */
  answers = 0;
  /** Where the system shows whether it is running or asleep. */
  statFile: string | undefined;
  readonly #link: Link;
  readonly #events: WorkerEvents;
  readonly #functions = new Map<FunctionReference, number>();
  readonly #held = new Fifo<Held>();
  #lane: Lane | undefined;
  #sent = 0;
  #fatal: Error | undefined;
  #killed: (() => Error) | undefined;

  constructor(transport: Transport, events: WorkerEvents) {
    this.#events = events;
    this.#link = transport({
      reply: (reply) => this.#onReply(reply),
      ended: (how, cause) => this.#onEnded(how, cause),
    });
    this.#link.send(['program', describeProgram()]);
  }

  /** How many calls it has yet to answer. */
  get load(): number {
    return this.#held.size;
  }

  /** Whether it holds calls behind the one that it is at. */
  get waiting(): boolean {
    return this.load > 1 && this.#held.last!.entry?.state === 'sent';
  }

  /** The function that it is at. */
  get current(): FunctionReference | undefined {
    return this.#held.first?.entry?.reference;
  }

  /** Takes up to `most` tasks from the lane. Gives back those whose arguments cannot be sent. */
  take(lane: Lane, most: number): [Entry, Error][] {
    const refused: [Entry, Error][] = [];
    let calls: Call[] = [];
    const flush = (): void => {
      if (calls.length > 0) this.#link.send(['calls', calls]);
      calls = [];
    };
    for (let cost = 0, entry; cost < BATCH_MS && this.load < most && (entry = lane.first)?.reference;) {
      const { reference, work } = entry;
      cost += costOf(reference);
      if (cost >= BATCH_MS && this.load > 0) break;
      lane.remove(entry, 'sent');
      if (!this.#functions.has(reference)) flush();
      const id = this.#define(reference);
      if (work.args.every(isPrimitive)) calls.push([id, [work.args]]);
      else {
        // A message of its own: in a shared one, two tasks given the same object would get one copy.
        flush();
        const began = performance.now();
        try {
          this.#link.send(['calls', [[id, pack(work.args)]]]);
        } catch (cause) {
          refused.push([
            entry,
            cloneError(reference.label, 'arguments', work.args, cause, this.#link.canSend),
          ]);
          continue;
        } finally {
          cost += performance.now() - began;
        }
      }
      this.#hold(entry);
    }
    flush();
    if (this.load > 0) {
      this.#lane = lane;
      lane.workers++;
      this.#link.hold(true);
    }
    return refused;
  }

  /** Withdraws the calls that wait behind a slow one, so that other workers can run them. */
  takeBack(): void {
    const { board } = this.#link;
    const waiting = [...this.#held].filter(
      ({ number, entry }) => entry?.state === 'sent' && !board.reached(number),
    );
    if (waiting.length === 0) return;
    if (this.current) forgetCost(this.current);
    for (const { number } of waiting) board.takeBack(number);
    // One that was reached in the meantime either runs here or is answered as skipped.
    const safe = waiting.filter(({ number }) => !board.reached(number));
    const entries = safe.map(({ entry }) => entry!);
    for (const held of safe) held.entry = undefined;
    if (entries.length > 0) this.#events.unstarted(entries);
  }

  /** Ends the worker. The tasks that it holds fail with `reason()`. */
  kill(reason: () => Error): void {
    this.#killed = reason;
    this.#link.hold(true);
    this.#link.kill();
  }

  #define(reference: FunctionReference): number {
    let id = this.#functions.get(reference);
    if (id === undefined) {
      this.#functions.set(reference, (id = this.#functions.size));
      this.#link.send(['define', id, reference]);
      this.loading++;
    }
    return id;
  }

  #hold(entry: Entry): void {
    const number = ++this.#sent;
    this.#held.push({ number, entry });
    entry.tell = () => {
      this.#link.board.cancel(number);
      if (this.#link.board.reached(number)) this.#link.send(['look']);
    };
  }

  #onReply(reply: Reply): void {
    this.answers++;
    if (reply[0] === 'defined') return void this.loading--;
    if (reply[0] === 'fatal') return void (this.#fatal = unpack(reply[1]) as Error);
    if (reply[0] === 'ready') {
      this.ready = true;
      this.statFile = reply[1];
      this.#events.ready();
      return this.#release();
    }
    if (this.load === 0) return; // an unreadable 'fatal'
    const { entry } = this.#held.shift()!;
    if (entry && (reply[0] === 'result' || reply[0] === 'error')) recordCost(entry.reference!, reply[2]);
    const wanted = entry?.state === 'sent';
    if (wanted && reply[0] === 'skipped') this.#events.unstarted([entry]);
    else if (entry) entry.state = 'over';
    // The next batch goes out before the handler runs, so that the worker does not wait for it.
    if (this.load === 0) this.#release();
    if (!wanted) return;
    if (reply[0] === 'result') entry.work.resolve(unpack(reply[1]));
    if (reply[0] === 'error') entry.work.reject(unpack(reply[1]));
    if (reply[0] === 'unreadable')
      entry.work.reject(cloneError(entry.reference!.label, 'result', undefined, reply[1]));
  }

  #leaveLane(): void {
    if (this.#lane) this.#lane.workers--;
    this.#lane = undefined;
  }

  #release(): void {
    this.#leaveLane();
    if (this.#killed) return;
    this.#link.hold(false);
    this.#events.free(this);
  }

  #onEnded(how: string, cause: unknown = this.#fatal): void {
    this.#leaveLane();
    if (this.#fatal) how = `ended on an uncaught error (${this.#fatal.message})`;
    const first = this.#held.first;
    const entries = [...this.#held].flatMap(({ entry }) => (entry?.state === 'sent' ? [entry] : []));
    this.#held.clear();

    const failed = this.#killed ? entries.splice(0) : [];
    const suspect = entries[0];
    if (suspect && suspect === first!.entry) {
      // A task that had not begun gets one more worker. If that dies too, it is the task's module or arguments.
      if (suspect.survivedCrash || this.#link.board.reached(first!.number)) failed.push(entries.shift()!);
      else suspect.survivedCrash = true;
    }
    for (const entry of failed) entry.state = 'over';
    if (entries.length > 0) this.#events.unstarted(entries);

    const killed = this.#killed;
    const crash = (message: string): WorkerCrashError =>
      new WorkerCrashError(message, cause === undefined ? undefined : { cause });
    let unclaimed: WorkerCrashError | undefined;
    if (!killed && !this.ready) {
      unclaimed = crash(`A worker could not start: it ${how}. Check the program's Node flags and preloads.`);
    } else if (this.#fatal && failed.length === 0) {
      unclaimed = crash(`A worker ${how} after its task was over. A task should await all that it starts.`);
    }
    this.#events.ended(this, unclaimed);
    for (const { work, reference } of failed) {
      const message = `The worker ${how} while it ran the task ${reference!.label}.`;
      work.reject(killed?.() ?? crash(`${message} The task was not run again, as it may be partly done.`));
    }
  }
}

function isPrimitive(value: unknown): boolean {
  return value === null || !['object', 'function', 'symbol'].includes(typeof value);
}
