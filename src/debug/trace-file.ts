import { openSync, writeSync } from 'node:fs';
import { setTimeout } from 'node:timers';
import { InvalidArgumentError } from '../util/errors.js';
import { warn } from '../util/warn.js';

const [HEAD, TAIL] = ['{"traceEvents":[', '\n]}\n'];
const MAX_BUFFERED = 64 * 1024;
const FLUSH_MS = 250;

/** A file in Chrome's trace-event format. Each write ends it properly, so even a killed program leaves one that loads. */
export class TraceFile {
  readonly #path: string;
  #fd: number | undefined;
  #position = 0;
  #buffered = HEAD;
  #separator = '\n';
  #isPlanned = false;
  #isExiting = false;

  constructor(path: string) {
    this.#path = path;
    try {
      this.#fd = openSync(path, 'w');
      this.#write();
    } catch (cause) {
      throw new InvalidArgumentError(
        `ASYNC_GUI_TRACE must name a file that can be written, but "${path}" cannot (${(cause as Error).message}).`,
        { cause },
      );
    }
  }

  add(event: object): void {
    if (this.#fd === undefined) return;
    this.#buffered += this.#separator + JSON.stringify(event);
    this.#separator = ',\n';
    if (this.#isExiting || this.#buffered.length > MAX_BUFFERED) return this.flush();
    if (this.#isPlanned) return;
    this.#isPlanned = true;
    setTimeout(() => {
      this.#isPlanned = false;
      this.flush();
    }, FLUSH_MS).unref();
  }

  flush(): void {
    try {
      if (this.#buffered) this.#write();
    } catch (error) {
      this.#fd = undefined;
      this.#buffered = '';
      warn(
        'ASYNC_GUI_TRACE_FAILED',
        `The trace in ${this.#path} is incomplete: ${(error as Error).message}.`,
      );
    }
  }

  /** From now on, each event is written at once. */
  noteExit(): void {
    this.#isExiting = true;
    this.flush();
  }

  #write(): void {
    const bytes = Buffer.from(this.#buffered + TAIL);
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.#fd!, bytes, done, bytes.length - done, this.#position + done);
    this.#position += bytes.length - TAIL.length;
    this.#buffered = '';
  }
}
