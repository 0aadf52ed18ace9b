import { performance } from 'node:perf_hooks';
import { Encoder, type EncodingOptions } from '../codec/encoder.js';
import { REPORT_PERIOD_MS, type ReportRoute, sizeOfReport } from '../context/progress-reports.js';
import { Reply } from '../protocol/messages.js';
import { PacketWriter } from '../protocol/packets.js';
import type { Connection } from '../transport/transport.js';

/** How long replies may gather while calls keep ending, in milliseconds. */
const GATHER_MS = 2;
/** This many reports go at once in each period. A task may block after its last one, when no timer can send it. */
const BURST = 4;
/** Reports wait while the pool has this many bytes of them to read, not counting the latest. */
const MAX_UNREAD = 64 * 1024;
/** What reading a report costs beside its bytes. */
const REPORT_OVERHEAD = 64;

/**
 * All that a worker says, in order. The replies of a batch gather in the shared state and go in one packet. If a later
 * call is slow or kills the worker, the pool reads them from there.
 */
export class Outbox {
  /** Whether another call begins as soon as the current one ends. Only then may a reply wait. */
  moreToCome = false;
  /** The replies that wait. */
  readonly writer: PacketWriter;
  readonly #connection: Connection;
  readonly #plain: EncodingOptions;
  /** The milliseconds that the calls have taken whose replies wait. */
  #gathered = 0;
  /** Whether the next message has been counted already. */
  #isCounted = false;
  /** The total weight of the reports: of all that were sent, of those before the latest, and of those known to be read. */
  readonly #reported = { sent: 0, earlier: 0, read: 0 };

  constructor(connection: Connection) {
    this.#connection = connection;
    this.writer = new PacketWriter(connection.state.unsent);
    this.#plain = { to: connection.to };
  }

  /** Sends a reply at once, so that it survives a crash. Throws an `EncodingFailure` if the value cannot cross. */
  send(type: number, id = 0, detail = 0, value?: unknown, options?: Omit<EncodingOptions, 'to'>): void {
    const encoding = options ? { ...options, ...this.#plain } : this.#plain;
    const encoder = this.writer.add(type, id, detail, value, encoding);
    if (encoder) this.#sendLarge(type, id, detail, encoder);
    else this.#count();
    this.#flush();
  }

  warn(code: string, message: string): void {
    this.send(Reply.Warning, 0, 0, [code, message]);
  }

  /** Adds the outcome of a call, which may wait to share a packet with the outcomes of the next calls. */
  finish(type: number, call: number, milliseconds: number, value?: unknown, transfer?: ArrayBuffer[]): void {
    const options = transfer ? { ...this.#plain, transfer } : this.#plain;
    const microseconds = Math.ceil(milliseconds * 1000);
    const encoder = this.writer.add(type, call, microseconds, value, options);
    this.#count();
    if (encoder) {
      // The pool must know now that the call is over, since the time that its outcome takes to cross is not the task's.
      this.#isCounted = true;
      this.#connection.state.publish(this.writer.length);
      return this.#sendLarge(type, call, microseconds, encoder);
    }
    this.#gathered += milliseconds;
    if (!this.moreToCome || this.#gathered >= GATHER_MS || this.writer.full) this.#flush();
  }

  /** The way for the progress of a call that began at this time. It keeps a busy loop from flooding the GUI thread. */
  routeFor(call: number, began: number): ReportRoute {
    let [periodEnds, sentInPeriod, now] = [0, 0, began];
    return {
      to: this.#connection.to,
      isOpen: () => {
        now = performance.now();
        if (now >= periodEnds) [periodEnds, sentInPeriod] = [now + REPORT_PERIOD_MS, 0];
        return sentInPeriod++ < BURST && !this.#isTooFarAhead();
      },
      send: (report) => this.#report(call, report, now - began < GATHER_MS),
      warn: (code, message) => this.warn(code, message),
    };
  }

  #isTooFarAhead(): boolean {
    const reported = this.#reported;
    const isAhead = (): boolean => ((reported.earlier - reported.read) | 0) > MAX_UNREAD;
    if (isAhead()) reported.read = this.#connection.state.progressRead;
    return isAhead();
  }

  /** While its call `isYoung`, a report may wait in the shared state, where the pool can read it. */
  #report(call: number, report: unknown, isYoung: boolean): void {
    const reported = this.#reported;
    const weight = Math.min(sizeOfReport(report), MAX_UNREAD) + REPORT_OVERHEAD;
    reported.earlier = reported.sent;
    reported.sent = (reported.sent + weight) | 0;
    const encoder =
      report instanceof Encoder ? report : this.writer.add(Reply.Progress, call, weight, report, this.#plain);
    if (encoder?.isLarge) return this.#sendLarge(Reply.Progress, call, weight, encoder);
    if (encoder) this.writer.addEncoded(Reply.Progress, call, weight, encoder);
    this.#count();
    if (!this.moreToCome || !isYoung || this.writer.full) this.#flush();
    else this.#connection.state.publish(this.writer.length);
  }

  #sendLarge(type: number, id: number, detail: number, encoder: Encoder): void {
    while (!encoder.step());
    encoder.commit(true);
    this.#count();
    this.#flush();
    for (const attachment of encoder.attachments.drain()) this.#connection.send([attachment]);
    this.writer.addEncoded(type, id, detail, encoder);
    this.#flush();
  }

  #count(): void {
    if (!this.#isCounted) this.#connection.state.countMessage();
    this.#isCounted = false;
  }

  #flush(): void {
    if (this.writer.length === 0) return;
    const { state } = this.#connection;
    // Sending may block while the GUI thread is busy, so the count of messages goes first.
    state.publish(0);
    this.#connection.send(this.writer.take());
    state.onSent();
    this.#gathered = 0;
  }
}
