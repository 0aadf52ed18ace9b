import { basename } from 'node:path';
import { ANONYMOUS } from '../core/runtime/describe.js';
import { invoke, type Outcome } from '../core/runtime/invoke.js';
import type { Job } from '../core/runtime/job.js';
import type { Steps } from '../core/runtime/operation.js';
import { toSource } from '../platform/source-maps.js';
import { captureCallSites, isProgramSite, positionOf } from '../platform/stack-traces.js';
import type { Clock } from '../time/clock.js';
import { checkFiniteTime, checkFunction, checkOneOf, checkOptions, checkString } from '../util/check.js';
import { InvalidArgumentError } from '../util/errors.js';
import { getOrAdd } from '../util/get-or-add.js';
import { LABEL } from '../util/label.js';
import { type Gate, type Overlap, type Runnable, Turns } from './overlap.js';
import { meetOwner } from './owner.js';
import { RateLimit } from './rate-limit.js';
import type { Toolkit } from './toolkit.js';

/** The options of `engine.async`. */
export interface HandlerOptions<This = never> {
  /** The `name` of its jobs. Default: the function's name, or else the line where the handler was made. */
  name?: string;
  /** What a call does while an earlier one runs. For a method, each instance counts alone. Default: `parallel`. */
  overlap?: Overlap;
  /** A call starts once this many milliseconds have passed without another. One that is superseded is cancelled. */
  debounce?: number;
  /** At most one call starts in this many milliseconds: the first at once, and then the latest. The rest are cancelled. */
  throttle?: number;
  /** A widget whose destruction cancels the handler's jobs. For a method, a function from the instance to one. */
  owner?: object | ((instance: This) => object);
}

/** `engine.async` on a method. TypeScript keeps the method's declared type, but a call returns a `Job`. */
export interface AsyncDecorator {
  <F extends (...args: never) => unknown>(method: F, context: ClassMethodDecoratorContext): F;
  <D extends PropertyDescriptor>(target: object, key: string | symbol, descriptor: D): D;
}

/** The forms of `engine.async`. */
export interface Async extends AsyncDecorator {
  <This, Args extends unknown[], T>(
    fn: (this: This, ...args: Args) => Steps<T>,
    options?: HandlerOptions<This>,
  ): (this: This, ...args: Args) => Job<T>;
  <This, Args extends unknown[], R>(
    fn: (this: This, ...args: Args) => R,
    options?: HandlerOptions<This>,
  ): (this: This, ...args: Args) => Job<Outcome<R>>;
  (options: HandlerOptions): AsyncDecorator;
}

type Fn = (this: unknown, ...args: unknown[]) => unknown;
type CreateRunner = (gen: Generator, owner: unknown) => Runnable;
type Host = { readonly toolkit: Toolkit; readonly clock: Clock };

export function createAsync(engine: Host, createRunner: CreateRunner): Async {
  function checked(options: unknown): HandlerOptions {
    checkOptions('engine.async()', options, {
      name: checkString,
      overlap: checkOneOf('parallel', 'restart', 'drop', 'queue'),
      debounce: checkFiniteTime,
      throttle: checkFiniteTime,
      owner: (owner) => typeof owner === 'function' || meetOwner(engine.toolkit, owner),
    });
    const { debounce, throttle } = options as HandlerOptions;
    if (debounce !== undefined && throttle !== undefined) {
      throw new InvalidArgumentError(
        'engine.async() takes "debounce" or "throttle", not both. Use debounce to wait for a pause in the calls, and throttle to run during them.',
      );
    }
    return options as HandlerOptions;
  }

  function decorate(options: HandlerOptions, [first, second, third]: unknown[]): unknown {
    if (isDecoratorContext(second)) {
      checkMethod(second.kind === 'method' ? first : undefined, `this ${second.kind}`);
      return wrap(engine, createRunner, first as Fn, options, true);
    }
    const descriptor = third as PropertyDescriptor | undefined;
    checkMethod(descriptor?.value, `"${String(second)}"`);
    return { ...descriptor, value: wrap(engine, createRunner, descriptor!.value as Fn, options, true) };
  }

  return ((...args: unknown[]) => {
    const [first, second = {}] = args;
    const isLegacy = args.length === 3 && (typeof second === 'string' || typeof second === 'symbol');
    if (isLegacy || isDecoratorContext(second)) return decorate({}, args);
    if (args.length === 1 && first?.constructor === Object) {
      const options = checked(first);
      return (...target: unknown[]) => decorate(options, target);
    }
    checkFunction(first, 'The handler given to engine.async()');
    return wrap(engine, createRunner, first as Fn, checked(second), false);
  }) as Async;
}

function isDecoratorContext(value: unknown): value is DecoratorContext {
  return typeof (value as DecoratorContext | null | undefined)?.addInitializer === 'function';
}

function wrap(
  engine: Host,
  createRunner: CreateRunner,
  fn: Fn,
  { name, overlap = 'parallel', debounce, throttle, owner }: HandlerOptions,
  isMethod: boolean,
): Fn {
  const origin = name ?? (fn.name || nameByPlace());
  const ms = debounce ?? throttle;
  const holdsCalls = overlap !== 'parallel' || ms !== undefined;
  const shared = createGate();
  const byInstance = new WeakMap<object, Gate>();

  function createGate(): Gate {
    const turns = new Turns(overlap);
    if (ms === undefined) return turns;
    return new RateLimit(debounce === undefined ? 'throttle' : 'debounce', ms, engine, turns);
  }

  function gateOf(self: unknown): Gate {
    if (!holdsCalls || Object(self) !== self) return shared;
    // An emitter passes itself as `this`, but two buttons that share a handler are not two instances.
    return getOrAdd(byInstance, self as object, () =>
      isMethod || inherits(self as object, handler) ? createGate() : shared,
    );
  }

  function handler(this: unknown, ...args: unknown[]): Job {
    // An instance's owner that is missing must be refused, not taken for no owner.
    const widget: unknown = typeof owner === 'function' ? (owner(this as never) ?? null) : owner;
    const runner = createRunner(
      invoke(() => fn.apply(this, args)),
      widget,
    );
    runner.job.fiber.origin = origin;
    if (!runner.job.cancelled) gateOf(this).admit(runner);
    return runner.job;
  }

  return Object.defineProperties(handler, { name: { value: fn.name }, length: { value: fn.length } });
}

/** Such as `anonymous (main.ts:9)`. The source map is read only if the name is. */
function nameByPlace(): string | object {
  const position = captureCallSites(5).filter(isProgramSite).map(positionOf)[0];
  if (!position) return ANONYMOUS;
  return {
    get [LABEL]() {
      const { file, line } = toSource(position);
      return `${ANONYMOUS} (${basename(file)}:${line})`;
    },
  };
}

function inherits(instance: object, method: unknown): boolean {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  if (!prototype) return false;
  const members = Object.values(Object.getOwnPropertyDescriptors(prototype));
  return members.some(({ value }) => value === method) || inherits(prototype, method);
}

function checkMethod(value: unknown, member: string): void {
  if (typeof value === 'function') return;
  throw new InvalidArgumentError(
    `@engine.async is for methods, and ${member} is not one. Write it as a method, or make the handler with engine.async(fn).`,
  );
}
