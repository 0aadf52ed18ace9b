// A fiber runs one job, or one block of a job.
//
// A job has to resume inside the callback that it waited for, since an event object is valid only that long, and no
// microtask runs while a toolkit is in a loop of its own. An async function cannot do that, nor can it be cancelled, so
// jobs are generators, and there is no run queue. Whoever ends a fiber's wait gives it a turn there and then, and turns
// nest on the stack. The price is that anything can happen during a turn, even the cancellation of a fiber that is
// further down the stack. Such a fiber only takes note, and stops at its next yield.
//
// Cancelling has two phases. First every fiber that is affected stops waiting, and then each one unwinds, children
// first. Unwinding each in its turn would be simpler, but the end of one could then wake another that is about to be
// cancelled, which would run on for a step.
//
// A fiber ends in the same way whether it has returned, thrown or been cancelled: its children end, its `finally`
// blocks run, its streams close, and its deferred clean-up runs. Any of those can take time, so `#windDown` is entered
// again each time that a child ends.
import type { AsyncResource } from 'node:async_hooks';
import type { Channel } from 'node:diagnostics_channel';
import { captureContext, CONTEXTS_GO_STALE } from '../../platform/async-context.js';
import { combine } from '../../util/errors.js';
import type { Action, Wait } from './action.js';
import { CallStack, type Expand } from './call-stack.js';
import { jobChannels } from './channels.js';
import { debugHooks } from './debug-hooks.js';
import { defaultEnvironment, type Environment } from './environment.js';
import { Cancelled } from './errors.js';
import { isThenable } from './operation.js';
import { type Claim, Ownership } from './ownership.js';
import { handOverResources, type Resource } from './resources.js';
import { Scheduler } from './scheduler.js';
import { type GiveBack, IRREVOCABLE, Taken } from './taken.js';

/** Where a job is in its life. It stays `started` until its clean-up is over. */
export type JobState = 'created' | 'started' | 'finished' | 'cancelled' | 'failed';

/** Jobs that resume one another inside their turns nest this deep. The next waits for the stack to unwind. */
const MAX_DEPTH = 200;

/** The reason of the `AbortSignal` behind a cancellation, in the form that an error's constructor takes. */
export type Abort = { readonly cause: unknown };

/** The one scheduler. Other files get it from running.ts. */
export const running: Scheduler<Fiber> = new Scheduler();
/** The one record of which fiber started which async code. Other files ask running.ts. */
export const ownership: Ownership<Fiber> = new Ownership(running);

/** The machine behind a `Job`: it steps the generators, and ends them in the order that the rules promise. */
export class Fiber {
  /** Puts a fiber's job on a channel. job.ts sets it, since jobs are built on fibers. */
  static publish: (channel: Channel, fiber: Fiber) => void;

  /** The job's name, or an object from which describe.ts can work the name out. */
  origin: string | object;
  /** What the fiber waits for: a pending action, or a `debounce` or `throttle` that holds back its start. */
  wait: Wait | undefined;
  /** The fiber that the program knows as the job. That is this one, unless it runs a block such as `failAfter`. */
  main: Fiber = this;
  /** The child that runs the block which this fiber is waiting in. */
  block: Fiber | undefined;
  state: JobState = 'created';
  /** The result or the error, once the fiber has ended. */
  outcome: unknown;
  environment: Environment = defaultEnvironment;
  /** The public face of this fiber, if it has been given one. */
  job: unknown;
  /** What the fiber fails with when it ends. */
  readonly errors: unknown[] = [];
  /** Hears of the end before any listener, so that a failure stops the parent before a waiter can see it. */
  supervisor: (() => void) | undefined;
  deferred: (() => Generator)[] | undefined;
  resources: Set<Resource<Fiber>> | undefined;
  /** What the async code that this fiber has started carries along, to find it again. */
  claim: Claim<Fiber> | undefined;
  /** The reason of the `AbortSignal` that cancelled this fiber, if one did. */
  abort: Abort | undefined;
  /** True if the fiber only passes on the value of one of the library's operations, which can thus be given back. */
  relays = false;
  /** True inside a block whose value is dropped if something else ends first. */
  racing = false;
  /** True if this fiber runs such a block itself. */
  isRace = false;
  /** Values that the layers above keep under keys of their own. A fiber begins with those of the fiber that made it. */
  locals: ReadonlyMap<object, unknown> | undefined = running.fiber?.locals;
  /** Sees each operation that this fiber or a child is about to run, and refuses it by throwing. */
  checkOperation: ((operation: unknown) => void) | undefined;
  /** True while the fiber steps an async generator. It cannot end until that generator has. */
  drivesAsyncGenerator = false;

  readonly #stack: CallStack;
  /** Turns a yielded array or promise into an operation. It is passed in, since those are built on fibers. */
  #expand!: Expand;
  #parent: Fiber | undefined;
  #children: Set<Fiber> | undefined;
  #listeners: Set<() => void> | undefined;
  #controller: AbortController | undefined;
  /** The async context of the next turn. A first turn inside the call that starts the job needs none. */
  #context: AsyncResource | undefined;
  /** Returns the item or the lock that the latest wait took, if it took one. */
  #giveBack: GiveBack | undefined;
  /** The `resolve` of the pending action. A late call of an earlier action's `resolve` does not match it. */
  #waiting: unknown;
  /** What the body of the pending action returned, which may be the function that undoes the wait. */
  #cleanUp: unknown;
  #onStack = false;
  #cancelAsked = false;
  #windingDown = false;
  #returned = false;
  #shielded = false;

  constructor(generator: Generator, origin: string | object) {
    this.origin = origin;
    this.#stack = new CallStack(generator, this);
  }

  /** Cancels several at once: all stop waiting before any unwinds, so none resumes on another's end. */
  static cancel(fibers: Iterable<Fiber>, abort?: Abort): void {
    const list = [...fibers];
    for (const fiber of list) fiber.#interrupt(abort);
    for (const fiber of list) {
      if (fiber.#onStack && fiber.#cancelAsked) fiber.#abortSignal();
      fiber.#advance();
    }
  }

  /**
   * Ends fibers that are still cleaning up, as cancelled. It cancels what `cancel` lets run: shielded blocks, and
   * deferred clean-up. Each clean-up that has yet to start still runs, as far as its first wait.
   */
  static cutShort(fibers: Iterable<Fiber>): void {
    const roots = [...fibers];
    for (;;) {
      const family = roots.filter((fiber) => !fiber.ended);
      for (const fiber of family) {
        fiber.#returned = false;
        for (const child of fiber.children) family.push(child);
      }
      const waiting = family.filter((fiber) => !fiber.stopping);
      if (waiting.length === 0) return;
      Fiber.cancel(waiting);
    }
  }

  get ended(): boolean {
    return this.state !== 'created' && this.state !== 'started';
  }

  get isScope(): boolean {
    return this.main !== this;
  }

  get parent(): Fiber | undefined {
    return this.#parent;
  }

  get children(): ReadonlySet<Fiber> {
    return this.#children ?? new Set();
  }

  get finished(): boolean {
    return this.state === 'finished';
  }

  get cancelAsked(): boolean {
    return this.#cancelAsked;
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#cancelAsked) this.#abortSignal();
    return this.#controller.signal;
  }

  /** Whether this error is only the reason of the signal that cancelled the fiber, and so no failure. */
  wasAbortedWith(error: unknown): boolean {
    return this.abort !== undefined && this.abort.cause === error;
  }

  /** Gives back what the latest wait took. Once the program's own code has seen that, it is too late. */
  get giveBack(): GiveBack | undefined {
    return this.#giveBack && !this.relays ? IRREVOCABLE : this.#giveBack;
  }

  /** Lets an operation of several waits say how to give back all that they took. */
  hasTaken(giveBack: GiveBack): void {
    this.#giveBack = giveBack;
  }

  /** Takes `giveBack` away from the fiber. From now on it is up to the caller to call it or pass it on. */
  claimGiveBack(): GiveBack | undefined {
    const { giveBack } = this;
    this.#giveBack = undefined;
    return giveBack;
  }

  /** Keeps the present async context for the next turn, which some other code will give this fiber. */
  keepContext(): void {
    this.#context ??= captureContext();
  }

  /** True once the fiber is being cancelled, or its body is over. It can then take no more children. */
  get stopping(): boolean {
    return this.#cancelAsked || this.#windingDown;
  }

  /** Calls `listener` once the fiber has ended, unless the returned function is called first. */
  onEnd(listener: () => void): () => void {
    (this.#listeners ??= new Set()).add(listener);
    return () => this.#listeners?.delete(listener);
  }

  start(environment: Environment, expand: Expand): void {
    this.environment = environment;
    this.#expand = expand;
    this.state = 'started';
    if (jobChannels.start.hasSubscribers && !this.isScope) Fiber.publish(jobChannels.start, this);
    this.#advance();
  }

  /** Starts a fiber that `parent` has adopted. */
  startUnder(parent: Fiber): void {
    this.start(parent.environment, parent.#expand);
  }

  cancel(abort?: Abort): void {
    if (!this.stopping) Fiber.cancel([this], abort);
  }

  /** Makes a child, not yet started, that this fiber cancels and outlives. */
  adopt(generator: Generator, name: string): Fiber {
    return this.adoptFiber(new Fiber(generator, name));
  }

  adoptFiber(child: Fiber): Fiber {
    child.#parent = this;
    child.racing = this.racing;
    child.checkOperation = this.checkOperation;
    (this.#children ??= new Set()).add(child);
    return child;
  }

  /** Marks this fiber as running a block of its parent's. A `shielded` block is not cancelled with its parent. */
  makeScope(shielded: boolean): void {
    this.main = this.#parent!.main;
    this.#parent!.block = this;
    this.#shielded = shielded;
  }

  /** Does a `goto`. The outermost generator of a block is the library's own, and stays. */
  replaceBody(generator: Generator): void {
    const errors: unknown[] = [];
    this.#stack.unwind(errors, Number(this.isScope));
    if (errors.length > 0) this.#stack.raise(combine(errors));
    else this.#stack.push(generator);
  }

  #cancellableChildren(): Fiber[] {
    return [...(this.#children ?? [])].filter((child) => !child.#shielded);
  }

  #interrupt(abort: Abort | undefined): void {
    const family: Fiber[] = [this];
    for (const fiber of family) {
      if (fiber.stopping) continue;
      fiber.#cancelAsked = true;
      fiber.abort = abort;
      debugHooks?.cancelled(fiber);
      for (const child of fiber.#cancellableChildren()) family.push(child);
    }
    // Children stop waiting before their parents do.
    for (const fiber of family.toReversed()) if (fiber.#waiting) fiber.#endWait();
  }

  #abortSignal(): void {
    if (this.#controller?.signal.aborted === false)
      this.#controller.abort(this.abort ? this.abort.cause : new Cancelled());
  }

  /** Gives the fiber a turn, in which it goes as far as it can without waiting. */
  #advance(): void {
    if (this.#onStack || this.ended) return;
    if (running.depth >= MAX_DEPTH || running.holding) {
      this.keepContext();
      const later = running.holding ? running.held : running.postponed;
      later.push(() => this.#advance());
      return;
    }
    const { fiber, announcements } = running;
    const owner = ownership.current;
    running.depth++;
    running.turns++;
    running.fiber = this;
    running.announcements = undefined;
    this.#onStack = true;
    const isStarted = this.state === 'started';
    try {
      if (jobChannels.resume.hasSubscribers && isStarted) Fiber.publish(jobChannels.resume, this);
      if (this.#context) this.#context.runInAsyncScope(this.#takeTurn, this);
      else this.#takeTurn();
    } finally {
      if (jobChannels.suspend.hasSubscribers && isStarted) Fiber.publish(jobChannels.suspend, this);
      this.#onStack = false;
      running.depth--;
      running.fiber = fiber;
      running.announcements = announcements;
      ownership.enter(owner);
    }
    if (this.ended) running.announce(() => this.#announceEnd(isStarted));
    if (running.depth === 0 && running.held.length + running.postponed.length > 0)
      for (const call of [...running.held.splice(0), ...running.postponed.splice(0)]) running.announce(call);
  }

  #takeTurn(): void {
    ownership.enter(this);
    if (!this.#windingDown) this.#runBody();
    if (!this.#waiting) this.#windDown();
    if (this.state === 'started' && (!this.#context || CONTEXTS_GO_STALE)) this.#context = captureContext();
  }

  #runBody(): void {
    const stack = this.#stack;
    for (;;) {
      // A job that cancels itself runs on to its next yield, and has finished if it returns first.
      if (this.#waiting || (this.#cancelAsked && stack.yielded)) return;
      if (stack.empty) break;
      const action = stack.step(this.#expand);
      if (action && running.held.length > 0 && !this.#cancelAsked)
        for (const turn of running.held.splice(0)) turn();
      if (this.#cancelAsked) action?.wait.forgo?.(this.environment);
      else if (action) this.#wait(action);
    }
    this.#returned = !stack.threw;
  }

  #wait(action: Action<unknown>): void {
    const resolve = (value: unknown): void => this.#resume(resolve, false, value);
    const reject = (error: unknown): void => this.#resume(resolve, true, error);
    this.#waiting = resolve;
    this.wait = action.wait;
    if (waitWatchers.size > 0) noteNewWait(this);
    this.#giveBack = undefined;
    debugHooks?.waiting(action);
    try {
      const cleanUp = action.begin(resolve, reject);
      this.#cleanUp = cleanUp;
      // The body of the action was an async function, whose failure must not be lost.
      if (typeof cleanUp === 'object' && isThenable(cleanUp))
        (cleanUp as PromiseLike<unknown>).then(undefined, (e) =>
          this.#waiting === resolve ? reject(e) : this.environment.report(e),
        );
    } catch (error) {
      this.#stack.raise(error);
      this.#waiting = undefined;
    }
    if (!this.#waiting) this.#endWait();
  }

  #resume(wait: unknown, threw: boolean, value: unknown): void {
    const taken = value instanceof Taken ? value : undefined;
    if (this.#waiting !== wait) return taken?.giveBack();
    const stack = this.#stack;
    this.#giveBack = taken?.giveBack;
    if (threw) stack.raise(value);
    else stack.give(taken ? taken.value : value);
    // What has been handed over is received, even if the job is cancelled before its turn. So no item is lost.
    if (!this.#cancelAsked) stack.yielded = false;
    this.#endWait();
    if (!this.#onStack) this.#advance();
  }

  #endWait(): void {
    const cleanUp = this.#cleanUp;
    this.#waiting = this.#cleanUp = this.wait = undefined;
    try {
      if (typeof cleanUp === 'function') cleanUp();
    } catch (error) {
      this.#stack.raise(error);
    }
  }

  /** Goes on with the end of the fiber, until it has ended or has to wait for a child. */
  #windDown(): void {
    if (!this.#windingDown) {
      this.#windingDown = true;
      if (this.#stack.threw) this.errors.push(this.#stack.value);
      if (this.#cancelAsked) this.#abortSignal();
      if (this.#children?.size) Fiber.cancel(this.#cancellableChildren(), this.abort);
    }
    while (!this.#children?.size) {
      // Async code that a `finally` block starts is not part of the work that was cancelled.
      if (this.#cancelAsked) ownership.enter(undefined);
      this.#stack.unwind(this.errors);
      if (this.resources) this.#releaseResources();
      const cleanUp = this.deferred?.pop();
      if (!cleanUp) return this.#settle();
      const child = this.adopt(cleanUp(), 'defer');
      child.onEnd(() => {
        if (child.state === 'failed') this.errors.push(child.outcome);
      });
      child.startUnder(this);
    }
  }

  #releaseResources(): void {
    const parent = this.#parent;
    const heir = parent && parent.isScope ? parent.#parent : parent;
    handOverResources(this, this.#returned ? heir : undefined, this.#stack.value);
  }

  #settle(): void {
    const failures = this.errors.length === 0 ? this.errors : this.#withoutCancellations();
    this.#context = undefined;
    if (failures.length > 0) {
      this.state = 'failed';
      this.outcome = combine(failures);
    } else if (this.#returned) {
      this.state = 'finished';
      this.outcome = this.#stack.value;
    } else this.state = 'cancelled';
  }

  /** A `Cancelled` that has escaped passes its cause on to those who wait for this fiber. */
  #withoutCancellations(): unknown[] {
    return this.errors.filter((error) => {
      if (!(error instanceof Cancelled)) return !this.wasAbortedWith(error);
      if ('cause' in error) this.abort ??= { cause: error.cause };
      return false;
    });
  }

  #announceEnd(wasStarted: boolean): void {
    if (jobChannels.end.hasSubscribers && wasStarted && !this.isScope) Fiber.publish(jobChannels.end, this);
    const parent = this.#parent;
    // The block around a child is passed over, since a race closes its block as soon as the winner has finished.
    if (!this.#cancelAsked) ownership.handOver(this, parent?.main);
    if (parent) parent.#children!.delete(this);
    if (parent?.block === this) parent.block = undefined;
    this.supervisor?.();
    if (this.#listeners) for (const listener of this.#listeners) listener();
    this.supervisor = this.#listeners = this.#parent = undefined;
    if (parent && parent.#windingDown) parent.#advance();
  }
}

/** Each of these hears of a fiber that begins a wait, or whose async code begins or ends one. */
export const waitWatchers: Set<(fiber: Fiber) => void> = new Set();

export function noteNewWait(fiber: Fiber): void {
  for (const watcher of waitWatchers) watcher(fiber);
}
