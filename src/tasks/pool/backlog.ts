import { callSoon, eventSources, polling } from '../../core/runtime/event-sources.js';
import { hasTimeOr } from '../../time/slices.js';
import { Fifo } from '../../util/fifo.js';

export interface Step {
  take(): boolean;
  readonly owner: object | null;
  isDone: boolean;
}

/** The backlogs that are taking a step. Any of those steps may have opened a toolkit's own loop. */
const underWay: Backlog[] = [];
const owners: (object | null)[] = [];
eventSources.add(() => underWay.forEach((backlog) => backlog.flush()));

/** Steps that are taken in order, as time allows. A step is taken again until it gives true. */
export class Backlog {
  readonly #steps = new Fifo<Step>();
  /** The steps that have been passed over for now, because another step of their owner is on the stack. */
  readonly #held: Step[] = [];
  /** The `polling.depth` at which a flush is under way, or -1 if none is. */
  #workingAt = -1;

  get size(): number {
    return this.#steps.size + this.#held.length;
  }

  /**
   * Adds a step. If it opens a toolkit's own loop, the steps of other owners go on inside that loop. A step whose owner
   * is `null` is then entered again itself, and must be written for that.
   */
  push(take: () => boolean, owner: object | null = this): void {
    this.add({ take, owner, isDone: false });
  }

  add(step: Step): void {
    this.#steps.push(step);
  }

  /** Adds a step that is done after one call. */
  pushOnce(call: () => void, owner?: object): void {
    const take = (): boolean => {
      call();
      return true;
    };
    this.push(take, owner);
  }

  /** Does what there is time for now, and the rest in later slices. */
  readonly flush = (): void => {
    const steps = this.#steps;
    const outer = this.#workingAt;
    if (outer === polling.depth) return;
    this.#workingAt = polling.depth;
    try {
      for (let step = steps.first; step; step = steps.first) {
        if (step.isDone) steps.shift();
        else if (outer >= 0 && step.owner && owners.includes(step.owner)) this.#held.push(steps.shift()!);
        else if (hasTimeOr(this.flush)) this.#take(step);
        else return;
      }
    } finally {
      this.#workingAt = outer;
    }
  };

  #take(step: Step): void {
    underWay.push(this);
    owners.push(step.owner);
    try {
      if (step.take()) step.isDone = true;
    } catch (error) {
      step.isDone = true;
      callSoon(this.flush);
      throw error;
    } finally {
      underWay.pop();
      owners.pop();
      if (this.#held.length > 0) this.#steps.restore(this.#held.splice(0));
    }
  }
}
