import { MAX_KEY, RecordWriter } from '../clone/compact.js';
import { type Reply, SKIPPED } from '../wire/messages.js';
import type { Connection } from './connect.js';

/** How long results may gather while calls keep ending, in microseconds. */
const GATHER = 2000;

/**
 * All that a worker says, in order. Small results gather in the board's journal and go in one message. If a later
 * call is slow or kills the worker, the pool reads them from there.
 */
export class Outbox {
  /** Whether another call begins as soon as the current one ends. Only then may a result wait. */
  moreToCome = false;
  readonly journal: RecordWriter;
  readonly #connection: Connection;
  #gathered = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.journal = new RecordWriter(connection.board.journal);
  }

  /** Gives false, having done nothing, unless the value is small and plain. With no time, the call was skipped. */
  add(call: number, value?: unknown, milliseconds?: number): boolean {
    const { journal } = this;
    const time = milliseconds === undefined ? SKIPPED : Math.min(MAX_KEY, 1 + milliseconds * 1000) | 0;
    const { length } = journal;
    if (length === 0) journal.add(0, call);
    if (!journal.add(time, value)) {
      journal.length = length;
      return false;
    }
    if (!this.moreToCome || (this.#gathered += time) >= GATHER || journal.full) this.#flush();
    return true;
  }

  /** Throws if the reply cannot be cloned. */
  send(reply: Reply, transfer?: ArrayBuffer[]): void {
    if (this.journal.length > 0) this.#flush();
    this.#connection.send(reply, transfer);
  }

  #flush(): void {
    this.#connection.send(this.journal.take());
    this.#connection.board.clearJournal();
    this.#gathered = 0;
  }
}
