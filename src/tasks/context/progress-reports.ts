// A task may report progress far more often than the window can show it, so only the latest report is kept. The task may
// also change the value afterwards, so each report is copied at once, before it is known whether it will be shown.
//
// For a large value in a tight loop, those copies would take far longer than the task itself. So they get a share of the
// task's time. Past that, a report is kept as it is. Mostly a later one replaces it, and no harm is done. If not, it has
// to be copied late, and the program is warned.
import { performance } from 'node:perf_hooks';
import { clearTimeout, setTimeout } from 'node:timers';
import { PIECE_BYTES } from '../codec/bytes.js';
import type { Destination } from '../codec/classify.js';
import { cloneError } from '../codec/clone-error.js';
import { encodeWhole } from '../codec/copy.js';
import { Encoder } from '../codec/encoder.js';

/** A report that has to wait is looked at again after half a frame. */
export const REPORT_PERIOD_MS = 8;
/** A value of up to this many bytes is always copied. */
const SMALL_BYTES = 1024;
/** Copying larger ones may take this long, and this share of the time after that. */
const [ALLOWANCE_MS, SHARE] = [100, 0.1];

/** Where the reports of one task go. A report is a primitive value, or a finished `Encoder`. */
export interface ReportRoute {
  readonly to: Destination;
  /** Whether a report may go now. */
  isOpen(): boolean;
  send(report: unknown): void;
  warn(code: string, message: string): void;
}

/** About how many bytes a report takes. */
export function sizeOfReport(report: unknown): number {
  if (report instanceof Encoder) return report.out.length + report.attachments.count * PIECE_BYTES;
  return typeof report === 'string' ? report.length : 0;
}

export class ProgressReports {
  readonly #label: string;
  readonly #route: ReportRoute;
  #state: 'none' | 'copied' | 'uncopied' = 'none';
  /** The latest report, while it waits. */
  #held: unknown;
  #timer: NodeJS.Timeout | undefined;
  /** The time from which objects are copied again. Each costly copy moves it on. */
  #affordableFrom = -Infinity;

  constructor(label: string, route: ReportRoute) {
    this.#label = label;
    this.#route = route;
  }

  /** Takes a report. Throws a `CloneError` if it cannot cross. */
  add(value: unknown): void {
    this.#drop();
    if (typeof value === 'number' || typeof value === 'string') this.#hold('copied', value);
    else if (typeof value !== 'object' || !value) this.#hold('copied', this.#copy(value));
    else this.#addObject(value);
    this.sendIfDue();
    if (this.#state !== 'none') this.#timer ??= setTimeout(this.#onTimer, REPORT_PERIOD_MS);
  }

  sendIfDue(): void {
    if (this.#state === 'copied' && this.#route.isOpen()) this.#send();
  }

  /** Sends what waits, because the task has ended. It may throw a `CloneError`. */
  flush(): void {
    clearTimeout(this.#timer);
    if (this.#state === 'uncopied') this.#copyLate();
    if (this.#state === 'copied') this.#send();
  }

  #addObject(value: object): void {
    const began = performance.now();
    if (began < this.#affordableFrom) return this.#hold('uncopied', value);
    const report = this.#copy(value);
    this.#hold('copied', report);
    if (sizeOfReport(report) <= SMALL_BYTES) return;
    this.sendIfDue();
    const cost = performance.now() - began;
    this.#affordableFrom = Math.max(this.#affordableFrom, began - ALLOWANCE_MS / SHARE) + cost / SHARE;
  }

  readonly #onTimer = (): void => {
    this.#timer = undefined;
    // A report that is still the latest when there is time for it again has not been replaced, and may never be.
    if (this.#state === 'uncopied' && performance.now() > this.#affordableFrom + ALLOWANCE_MS) {
      try {
        this.#copyLate();
      } catch {
        // The value stays as it is, and `flush` fails the task with this error.
        return;
      }
    }
    this.sendIfDue();
    if (this.#state !== 'none') this.#timer = setTimeout(this.#onTimer, REPORT_PERIOD_MS);
  };

  #copyLate(): void {
    this.#hold('copied', this.#copy(this.#held));
    this.#route.warn(
      'ASYNC_GUI_PROGRESS_COPIED_LATE',
      `The task ${this.#label} reports large progress values too often for each to be copied. One was copied later, ` +
        'so it shows any change that the task had made since. Report less often, or report a smaller value.',
    );
  }

  #copy(value: unknown): Encoder {
    try {
      return encodeWhole(value, { to: this.#route.to });
    } catch (thrown) {
      throw cloneError(this.#label, 'progress', undefined, thrown);
    }
  }

  #hold(state: 'none' | 'copied' | 'uncopied', held: unknown): void {
    this.#state = state;
    this.#held = held;
  }

  #drop(): void {
    if (this.#state === 'copied' && this.#held instanceof Encoder) this.#held.release();
    this.#hold('none', undefined);
  }

  #send(): void {
    const report = this.#held;
    this.#hold('none', undefined);
    this.#route.send(report);
  }
}
