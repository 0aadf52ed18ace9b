import { performance } from 'node:perf_hooks';
import { hasTime } from '../../time/slices.js';
import { warnOnce } from '../../util/warn.js';
import type { Encoder, EncodingOptions } from '../codec/encoder.js';
import { refuseMoved } from '../codec/transfer.js';
import { type Messages, PacketWriter } from '../protocol/packets.js';
import type { Connection } from '../transport/transport.js';
import { Backlog } from './backlog.js';

/** A value that is read within this time is read in one go, and so needs no second reading. */
const AT_ONCE_MS = 2;

/** Who waits for a large value to be sent. */
interface Upload {
  /** Completes the sentence "... changed while it was being sent". */
  readonly subject: string;
  isWanted(): boolean;
  /** Unless it was `sent`, the worker has dropped what it got. `failure` is set if the value could not be encoded. */
  onEnd(sent: boolean, failure?: { readonly thrown: unknown }): void;
}

const OWN_MESSAGE: Upload = { subject: 'A message', isWanted: () => true, onEnd() {} };

/** All that the pool says to one worker, in order. A large value goes in slices, and what follows it waits. */
export class RequestSender {
  /** Gathers the messages of the next packet. */
  readonly writer: PacketWriter = new PacketWriter();
  readonly #backlog = new Backlog();
  readonly #connection: Connection;
  readonly #onFailure: (error: unknown) => void;
  readonly #plain: EncodingOptions;
  #hasFailed = false;

  /** `onFailure` is called if a packet cannot be sent. The worker would then misread what follows, so nothing does. */
  constructor(connection: Connection, onFailure: (error: unknown) => void) {
    this.#connection = connection;
    this.#onFailure = onFailure;
    this.#plain = { to: connection.to };
  }

  /** Whether a large value is on its way. */
  get busy(): boolean {
    return this.#backlog.size > 0;
  }

  /** Sends a message in a packet of its own, or throws. Only a value of the program's needs an `upload`. */
  send(type: number, id = 0, detail = 0, value?: unknown, upload: Upload = OWN_MESSAGE): void {
    this.flush();
    const encoder = this.writer.add(type, id, detail, value, this.#plain);
    if (encoder) this.upload([type, id, detail], encoder, upload);
    else this.flush();
  }

  flush(): void {
    if (this.writer.length === 0) return;
    const packet = this.writer.take();
    if (!this.busy) return this.#send(packet);
    this.#backlog.pushOnce(() => this.#send(packet));
  }

  #send(messages: Messages): void {
    try {
      if (!this.#hasFailed) this.#connection.send(messages);
    } catch (error) {
      this.#hasFailed = true;
      this.#onFailure(error);
    }
  }

  /** Sends a message for which the writer has given an encoder. */
  upload(header: [type: number, id: number, detail: number], encoder: Encoder, upload: Upload): void {
    this.flush();
    const reading = { wasInterrupted: this.busy };
    const steps = this.#steps(header, encoder, reading, upload.subject);
    const advance = (mayGoOn: () => boolean): boolean => {
      let sent = false;
      let failure: { thrown: unknown } | undefined;
      try {
        while (!sent && upload.isWanted()) {
          sent = steps.next().done === true;
          if (sent || mayGoOn()) continue;
          reading.wasInterrupted = true;
          return false;
        }
      } catch (thrown) {
        failure = { thrown };
      }
      // An empty packet makes the worker drop the attachments that have gone ahead.
      if (!sent) this.#send('');
      upload.onEnd(sent, failure);
      return true;
    };
    const deadline = performance.now() + AT_ONCE_MS;
    if (!this.busy && advance(() => performance.now() < deadline)) return;
    this.#backlog.push(() => advance(hasTime));
    this.#backlog.flush();
  }

  *#steps(
    header: [type: number, id: number, detail: number],
    encoder: Encoder,
    reading: { readonly wasInterrupted: boolean },
    subject: string,
  ): Generator<void> {
    while (!encoder.step()) yield;
    // The program has run between the steps, and may have changed the value. If a second reading agrees with the first,
    // the value was in exactly that state between the two.
    if (reading.wasInterrupted) {
      const check = encoder.again(true);
      while (!check.attachments.differs && !check.step()) yield;
      const isSame = check.agreesWith(encoder);
      check.release();
      if (!isSame) {
        warnOnce(
          'ASYNC_GUI_VALUE_CHANGED',
          `${subject} changed while it was being sent. It was copied again as it is now, in one go, which holds up the window. ` +
            'Leave a large value alone until its task has ended, or pass a copy.',
          'any value',
        );
        encoder = encoder.again(false);
        while (!encoder.step());
      }
    }
    // Another task may have moved the buffers since the reading passed them.
    refuseMoved(encoder.transfer ?? []);
    encoder.commit(true);
    let count = 0;
    for (const attachment of encoder.attachments.drain()) {
      if (count++ > 0) yield;
      // This bypasses `#send`, because a failure here is the value's fault, and the worker can go on.
      this.#connection.send([attachment]);
    }
    this.writer.addEncoded(...header, encoder);
    this.#send(this.writer.take());
  }
}
