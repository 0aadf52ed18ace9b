import { callSoon, eventSources, polling } from '../../core/runtime/event-sources.js';
import { hasTimeOr } from '../../time/slices.js';
import { Fifo } from '../../util/fifo.js';

interface Step {
  readonly take: () => boolean;
  readonly owner: object | null;
  isDone: boolean;
}

/** The steps that are on the stack, each with its backlog. Any of them may have opened a toolkit's own loop. */
const underWay: [Backlog, Step][] = [];
eventSources.add(() => underWay.forEach(([backlog]) => backlog.flush()));

/** Steps that are taken in order, as time allows. A step is taken again until it gives true. */
export class Backlog {
  readonly #steps = new Fifo<Step>();
  /** Those that have been passed, since a step of their owner's is on the stack. */
  readonly #held: Step[] = [];
  /** The depth of polling at which it is at work. */
  #workingAt = -1;

  get size(): number {
    return this.#steps.size + this.#held.length;
  }

  /**
   * If the step opens a toolkit's own loop, those of other owners go on in there. A step with no owner is then entered
   * again, and must be written for that.
   */
  push(take: () => boolean, owner: object | null = this): void {
    this.#steps.push({ take, owner, isDone: false });
  }

  /** Does what there is time for now, and the rest in later slices. */
  readonly flush = (): void => {
    const [steps, outer] = [this.#steps, this.#workingAt];
    if (outer === polling.depth) return;
    this.#workingAt = polling.depth;
    try {
      for (let step; (step = steps.first);) {
        if (step.isDone) steps.shift();
        else if (outer >= 0 && isBusy(step.owner)) this.#held.push(steps.shift()!);
        else if (hasTimeOr(this.flush)) this.#take(step);
        else return;
      }
    } finally {
      this.#workingAt = outer;
    }
  };

  #take(step: Step): void {
    underWay.push([this, step]);
    try {
      if (step.take()) step.isDone = true;
    } catch (error) {
      step.isDone = true;
      callSoon(this.flush);
      throw error;
    } finally {
      underWay.pop();
      if (this.#held.length > 0) this.#steps.restore(this.#held.splice(0));
    }
  }
}

function isBusy(owner: object | null): boolean {
  return owner !== null && underWay.some(([, step]) => step.owner === owner);
}
