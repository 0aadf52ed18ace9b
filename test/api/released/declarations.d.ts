// The declarations of version 0.1.0 (commit 14ec567), in one file and without their comments. Never edit it.
declare module 'released' {
  interface AnimationOptions {
    duration?: number;
    step?: number;
    transition?: Transition;
  }
  interface Async extends AsyncDecorator {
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
  interface AsyncDecorator {
    <F extends (...args: never) => unknown>(method: F, context: ClassMethodDecoratorContext): F;
    <D extends PropertyDescriptor>(target: object, key: string | symbol, descriptor: D): D;
  }
  type Awaitable<T> = Operation<T> & PromiseLike<T>;
  interface Bounds {
    readonly x: number;
    readonly y: number;
    readonly width: number;
    readonly height: number;
  }
  interface CancelScope {
    cancel(): void;
    readonly cancelled: boolean;
  }
  class Cancelled extends Error {
    readonly name = 'Cancelled';
    readonly code = 'ERR_CANCELLED';
    constructor(message?: string);
  }
  class CapturedVariableError extends ReferenceError {
    readonly name = 'CapturedVariableError';
    readonly code = 'ERR_CAPTURED_VARIABLE';
    readonly variable: string;
    constructor(functionName: string, variable: string);
  }
  class Channel<T = unknown> implements AsyncIterable<T> {
    #private;
    constructor(options?: { capacity?: number });
    put(item: T): Awaitable<void>;
    get(): Awaitable<T>;
    stream(): Stream<T>;
    close(): void;
    [Symbol.asyncIterator](): AsyncIterator<T, undefined>;
  }
  class Clock {
    #private;
    constructor(initialTime?: number);
    get currentTime(): number;
    scheduleOnce(callback: (dt: number) => void, delay?: number): ClockEvent;
    scheduleInterval(callback: (dt: number) => void, interval?: number): ClockEvent;
    tick(dt: number): void;
  }
  interface ClockEvent {
    callback: (dt: number) => void;
    cancel(): void;
  }
  class CloneError extends TypeError {
    readonly name = 'CloneError';
    readonly code = 'ERR_CLONE';
  }
  class ClosedResourceError extends Error {
    readonly name = 'ClosedResourceError';
    readonly code = 'ERR_CLOSED_RESOURCE';
  }
  class DedicatedWorker implements Executor, AsyncDisposable {
    #private;
    constructor(options?: DedicatedWorkerOptions);
    submit(work: Work): () => void;
    close(): Promise<void>;
    [Symbol.asyncDispose](): Promise<void>;
  }
  interface DedicatedWorkerOptions {
    process?: boolean;
    maxWorkerMemory?: number;
    gracePeriod?: number;
    onError?: (error: Error) => void;
  }
  type DialogAnswer = boolean | string | undefined;
  interface DialogOptions {
    title?: string;
    parent?: object;
  }
  interface DialogRequest {
    readonly kind: 'message' | 'confirm' | 'open' | 'save';
    readonly title: string;
    readonly text?: string;
    readonly level?: 'info' | 'warning' | 'error';
    readonly parent?: object;
    readonly folder?: string;
    readonly name?: string;
    readonly filters?: readonly FileFilter[];
  }
  class EndOfResource extends Error {
    readonly name = 'EndOfResource';
    readonly code = 'ERR_END_OF_RESOURCE';
  }
  class Engine<App = unknown> extends PythonEngineNames<App, Operation<unknown>, Runner> {
    #private;
    mainApp: App | undefined;
    readonly toolkit: Toolkit;
    onError: ((error: Error) => void) | 'exit';
    readonly async: Async;
    constructor(options?: EngineOptions);
    get poolTimeout(): number;
    set poolTimeout(ms: number);
    get clock(): Clock;
    get closed(): boolean;
    start<T>(body: () => Steps<T>, options?: StartOptions): Job<T>;
    start<const B extends JobBody>(body: B, options?: StartOptions): Job<JobResult<B>>;
    startSoon<T>(body: () => Steps<T>, options?: StartOptions): Job<T>;
    startSoon<const B extends JobBody>(body: B, options?: StartOptions): Job<JobResult<B>>;
    createRunner(gen: Operation<unknown>): Runner;
    updateGui(): void;
    run(): Promise<void>;
    quit(): void;
    idle(): Promise<void>;
    close(): Promise<void>;
    [Symbol.asyncDispose](): Promise<void>;
    protected get polled(): boolean;
    protected set polled(polled: boolean);
    protected wake(): void;
    protected closeGui(): void;
    protected report(thrown: unknown): void;
  }
  class EngineClosedError extends Error {
    readonly name = 'EngineClosedError';
    readonly code = 'ERR_ENGINE_CLOSED';
  }
  interface EngineOptions extends PythonEngineOptions {
    poolTimeout?: number;
    alwaysPoll?: boolean;
    onError?: ((error: Error) => void) | 'exit';
    maxThreads?: number;
    maxProcesses?: number;
    maxWorkerMemory?: number;
    workerPriority?: 'low' | 'normal';
    idleTimeout?: number;
    gracePeriod?: number;
  }
  interface EventOptions<T> {
    filter?: (value: T) => unknown;
    stopDispatching?: boolean;
    allArguments?: boolean;
  }
  class ExclusiveEvent<T = void> {
    #private;
    fire(value: T): void;
    wait(): Operation<T>;
  }
  interface Executor {
    submit(work: Work): void | (() => void);
  }
  interface FadeOptions extends Pick<AnimationOptions, 'duration' | 'step'> {
    property?: string;
  }
  interface FileDialogOptions extends DialogOptions {
    folder?: string;
    filters?: readonly FileFilter[];
  }
  interface FileFilter {
    readonly name: string;
    readonly extensions: readonly string[];
  }
  interface Frame {
    readonly dt: number;
    readonly elapsed: number;
    readonly ratio: number;
  }
  class GTask<T = unknown, Args extends unknown[] = unknown[]> extends Task<T, Args> {}
  interface Handle extends Disposable {
    dispose(): void;
  }
  interface HandlerOptions<This = never> {
    overlap?: Overlap;
    owner?: object | ((instance: This) => object);
  }
  class InvalidArgumentError extends TypeError {
    readonly name = 'InvalidArgumentError';
    readonly code = 'ERR_INVALID_ARGUMENT';
  }
  class InvalidStateError extends Error {
    readonly name = 'InvalidStateError';
    readonly code = 'ERR_INVALID_STATE';
  }
  class Job<T = unknown> implements Operation<T>, PromiseLike<T> {
    #private;
    constructor(body: Operation<T> | PromiseLike<T> | (() => Steps<T> | Operation<T> | PromiseLike<T> | T));
    get state(): JobState;
    get finished(): boolean;
    get cancelled(): boolean;
    get result(): T;
    get signal(): AbortSignal;
    cancel(): void;
    then<A = T, B = never>(
      onResult?: ((value: T) => A | PromiseLike<A>) | null,
      onError?: ((error: unknown) => B | PromiseLike<B>) | null,
    ): Promise<A | B>;
    catch<B = never>(onError: (error: unknown) => B | PromiseLike<B>): Promise<T | B>;
    finally(onEnd: () => void): Promise<T>;
    [Symbol.iterator](): Iterator<unknown, T, unknown>;
  }
  type JobBody = Yieldable | (() => unknown);
  interface JobOptions {
    signal?: AbortSignal;
  }
  type JobResult<B> = B extends () => infer R ? Outcome<R> : ResultOf<B>;
  type JobState = 'created' | 'started' | 'finished' | 'cancelled' | 'failed';
  class LimitError extends RangeError {
    readonly name = 'LimitError';
    readonly code = 'ERR_LIMIT';
  }
  class Lock extends Semaphore {
    constructor();
    get locked(): boolean;
    release(): void;
  }
  class MotionEventAlreadyEndedError extends Error {
    readonly name = 'MotionEventAlreadyEndedError';
    readonly code = 'ERR_MOTION_EVENT_ALREADY_ENDED';
  }
  class MultiGTask<K extends Task = Task, Unordered extends boolean = false> extends MultiTask<
    K,
    Unordered
  > {}
  class MultiProcessTask<K extends Task = Task, Unordered extends boolean = false> extends MultiTask<
    K,
    Unordered
  > {}
  interface MultiProgress {
    readonly done: number;
    readonly failed: number;
    readonly total: number | undefined;
  }
  class MultiTask<K extends Task = Task, Unordered extends boolean = false> implements Operation<
    Results<K, Unordered>
  > {
    #private;
    constructor(tasks: Iterable<K>, options?: MultiTaskOptions<K, Unordered>);
    [Symbol.iterator](): Iterator<unknown, Results<K, Unordered>, unknown>;
  }
  interface MultiTaskOptions<
    K extends Task = Task,
    Unordered extends boolean = boolean,
  > extends PythonMultiTaskOptions {
    maxWorkers?: number;
    skipErrors?: boolean;
    onSkip?: (error: Error, task: K) => void;
    onProgress?: (progress: MultiProgress) => void;
    unordered?: Unordered;
  }
  class NoDisplayError extends Error {
    readonly name = 'NoDisplayError';
    readonly code = 'ERR_NO_DISPLAY';
  }
  class NotAnOperationError extends TypeError {
    readonly name = 'NotAnOperationError';
    readonly code = 'ERR_NOT_AN_OPERATION';
  }
  class NotSupportedError extends Error {
    readonly name = 'NotSupportedError';
    readonly code = 'ERR_NOT_SUPPORTED';
  }
  class Nursery {
    #private;
    get closed(): boolean;
    start<T>(body: () => Steps<T>, options?: NurseryStartOptions): Job<T>;
    start<const B extends JobBody>(body: B, options?: NurseryStartOptions): Job<JobResult<B>>;
    close(): void;
  }
  interface NurseryStartOptions extends JobOptions {
    daemon?: boolean;
  }
  interface Operation<T> {
    [Symbol.iterator](): Iterator<unknown, T, any>;
  }
  class OutOfRangeError extends RangeError {
    readonly name = 'OutOfRangeError';
    readonly code = 'ERR_OUT_OF_RANGE';
  }
  type Outcome<R> =
    R extends AsyncGenerator<unknown, infer T, never>
      ? T
      : R extends PromiseLike<infer T>
        ? T
        : R extends string | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | ArrayLike<unknown>
          ? R
          : R extends Operation<infer T>
            ? T
            : R;
  interface Place<Widget extends object = object> {
    readonly container: Widget;
    readonly index: number;
    readonly layout?: unknown;
  }
  interface Pointer extends PointerPosition {
    readonly type: 'mouse' | 'touch';
    readonly button: number;
    readonly ended: boolean;
    readonly cancelled: boolean;
  }
  interface PointerPosition {
    readonly x: number;
    readonly y: number;
    readonly windowX: number;
    readonly windowY: number;
  }
  interface PointerReport<Widget extends object = object> {
    readonly kind: 'down' | 'move' | 'up' | 'cancel';
    readonly id: number;
    readonly x: number;
    readonly y: number;
    readonly button?: number;
    readonly buttons?: readonly number[];
    readonly target?: Widget;
    readonly type?: 'mouse' | 'touch';
  }
  class ProcessTask<T = unknown, Args extends unknown[] = unknown[]> extends Task<T, Args> {}
  class Queue<T = unknown> {
    #private;
    readonly capacity: number;
    constructor(options?: { capacity?: number });
    get size(): number;
    get closed(): boolean;
    put(item: T): Operation<void>;
    putNowait(item: T): void;
    get(): Operation<T>;
    getNowait(): T;
    stream(): Stream<T>;
    close(): void;
  }
  type ResultOf<Y> = Yieldable extends Y
    ? unknown
    : Y extends readonly unknown[]
      ? {
          -readonly [K in keyof Y]: ResultOf<Y[K]>;
        }
      : Y extends PromiseLike<infer T>
        ? T
        : Y extends Operation<infer T>
          ? T
          : never;
  class ReturnResult<T = unknown> extends Error {
    readonly name = 'ReturnResult';
    readonly code = 'ERR_RETURN_RESULT';
    readonly result: T;
    constructor(result: T);
  }
  class Runner<T = unknown> {
    readonly engine: Engine;
    readonly job: Job<T>;
    constructor(engine: Engine, gen: Operation<T>);
    run(): Job<T>;
  }
  class Semaphore {
    #private;
    constructor(value: number);
    get value(): number;
    acquire(): Operation<void>;
    release(): void;
    hold<T>(block: () => Steps<T>): Operation<T>;
    hold<R>(block: () => R): Operation<Outcome<R>>;
  }
  interface StartOptions extends JobOptions {
    owner?: object;
  }
  class StatefulEvent<T = void> {
    #private;
    get isFired(): boolean;
    get params(): T;
    fire(value: T): void;
    refire(value: T): void;
    fireOrRefire(value: T): void;
    clear(): void;
    wait(): Operation<T>;
  }
  class StatelessEvent<T = void> {
    #private;
    fire(value: T): void;
    wait(): Operation<T>;
  }
  type Steps<T> = Generator<unknown, T, any> | AsyncGenerator<unknown, T, any>;
  class Stream<T> implements AsyncIterable<T>, Disposable {
    #private;
    constructor(source: (sink: StreamSink<T>) => void | (() => void));
    next(): Operation<IteratorResult<T, undefined>>;
    forEach(body: (value: T) => unknown): Operation<void>;
    toArray(): Operation<T[]>;
    pause(): void;
    resume(): void;
    close(): void;
    [Symbol.dispose](): void;
    [Symbol.asyncIterator](): AsyncIterator<T, undefined>;
  }
  interface StreamSink<T> {
    push(value: T): void;
    end(): void;
    fail(error: unknown): void;
    readonly full: boolean;
    onDrain: (() => void) | undefined;
    readonly wanted: boolean;
    onWanted: (() => void) | undefined;
  }
  class Task<T = unknown, Args extends unknown[] = unknown[]> implements Operation<T> {
    readonly fn: (...args: never) => T | PromiseLike<T>;
    constructor(fn: (this: TaskContext, ...args: Args) => T | PromiseLike<T>, ...args: Args);
    get args(): Readonly<Args>;
    with(options: TaskOptions): this;
    [Symbol.iterator](): Iterator<unknown, T, unknown>;
    stream<V>(this: Task<Iterable<V> | AsyncIterable<V>>): Operation<Stream<V>>;
  }
  interface TaskContext {
    readonly signal: AbortSignal;
    throwIfCancelled(): void;
    progress(value: unknown): void;
    transfer(...buffers: Transferable[]): void;
  }
  class TaskImportError extends Error {
    readonly name = 'TaskImportError';
    readonly code = 'ERR_TASK_IMPORT';
  }
  interface TaskOptions {
    executor?: Executor;
    onProgress?(value: unknown): void;
    timeout?: number;
    killAfter?: number;
    transfer?: readonly Transferable[];
  }
  class TaskTimeoutError extends Error {
    readonly name = 'TaskTimeoutError';
    readonly code = 'ERR_TASK_TIMEOUT';
  }
  class ThrownValueError extends Error {
    readonly name = 'ThrownValueError';
    readonly code = 'ERR_THROWN_VALUE';
    readonly value: unknown;
    constructor(thrower: string, value: unknown);
  }
  class TimeoutError extends Error {
    readonly name = 'TimeoutError';
    readonly code = 'ERR_TIMEOUT';
  }
  interface Toolkit<Widget extends object = object> {
    isWidget?(value: unknown): value is Widget;
    listen?(widget: Widget, name: string, listener: (...args: unknown[]) => boolean): () => void;
    getProperty?(widget: Widget, name: string): unknown;
    setProperty?(widget: Widget, name: string, value: unknown): void;
    watchProperty?(widget: Widget, name: string, listener: (value: unknown) => void): () => void;
    onDestroy?(widget: Widget, listener: () => void): () => void;
    showDialog?(request: DialogRequest, answer: (answer: DialogAnswer) => void): () => void;
    suppress?(widget: Widget, name: string, applies?: (value: unknown) => boolean): () => void;
    setFont?(widget: Widget, family: string | undefined): void;
    watchPointers?(listener: (report: PointerReport<Widget>) => boolean): () => void;
    capturePointer?(pressed: Widget): void;
    parentOf?(widget: Widget): Widget | undefined;
    boundsOf?(widget: Widget): Bounds | undefined;
    widgetAt?(window: Widget, x: number, y: number): Widget | undefined;
    contentsOf?(container: Widget): {
      readonly children: readonly Widget[];
      readonly horizontal: boolean;
    };
    placeOf?(widget: Widget): Place<Widget> | undefined;
    putAt?(widget: Widget, place: Place<Widget> | undefined): void;
    float?(widget: Widget, window: Widget, bounds: Bounds): void;
    createGap?(
      container: Widget,
      width: number,
      height: number,
    ): {
      readonly widget: Widget;
      dispose(): void;
    };
  }
  class ToolkitUnavailableError extends Error {
    readonly name = 'ToolkitUnavailableError';
    readonly code = 'ERR_TOOLKIT_UNAVAILABLE';
  }
  class Topic<T = unknown> {
    #private;
    constructor();
    publish(value: T): void;
    subscribe(): Stream<T>;
    close(): void;
  }
  type Transition = TransitionName | Curve;
  class UnsendableFunctionError extends TypeError {
    readonly name = 'UnsendableFunctionError';
    readonly code = 'ERR_UNSENDABLE_FUNCTION';
  }
  interface Work {
    readonly fn: (...args: unknown[]) => unknown;
    readonly args: readonly unknown[];
    readonly resolve: (value: unknown) => void;
    readonly reject: (error: unknown) => void;
  }
  class WorkerCrashError extends Error {
    readonly name = 'WorkerCrashError';
    readonly code = 'ERR_WORKER_CRASH';
  }
  type WorkerModule<M> = {
    readonly [K in keyof M as M[K] extends (...args: never) => unknown ? K : never]: M[K] extends (
      ...args: infer Args
    ) => infer R
      ? (...args: Args) => Promise<Awaited<R>>
      : never;
  };
  class WouldBlock extends Error {
    readonly name = 'WouldBlock';
    readonly code = 'ERR_WOULD_BLOCK';
  }
  type Yieldable = Operation<unknown> | PromiseLike<unknown> | readonly Yieldable[];
  function action<T = void>(begin: ActionBody<T>): Operation<T>;
  function all<const T extends readonly Yieldable[]>(operations: T): Operation<ResultOf<T>>;
  function animAttrs(target: object, values: Values, options?: AnimationOptions): Operation<void>;
  function cancelScope<T>(block: (scope: CancelScope) => Steps<T>): Operation<T | undefined>;
  function cancelScope<R>(block: (scope: CancelScope) => R): Operation<Outcome<R> | undefined>;
  function confirmDialog(text: string, options?: DialogOptions): Operation<boolean>;
  function currentJob(): Operation<Job>;
  function defer(cleanUp: () => unknown): Operation<void>;
  function disableCancellation<T>(block: () => Steps<T>): Operation<T>;
  function disableCancellation<R>(block: () => R): Operation<Outcome<R>>;
  const dummyJob: Job<never>;
  function event<T = unknown>(source: object, name: string, options?: EventOptions<T>): Operation<T>;
  function events<T = unknown, R = T>(
    source: object,
    name: string,
    options?: EventOptions<T> & {
      map?: (value: T) => R;
    },
  ): Stream<R>;
  function fadeTransition<T>(
    targets: object | readonly object[],
    block: () => Steps<T>,
    options?: FadeOptions,
  ): Operation<T>;
  function fadeTransition<R>(
    targets: object | readonly object[],
    block: () => R,
    options?: FadeOptions,
  ): Operation<Outcome<R>>;
  function failAfter<T>(ms: number, block: () => Steps<T>): Operation<T>;
  function failAfter<R>(ms: number, block: () => R): Operation<Outcome<R>>;
  function frames(options?: { step?: number; base?: number }): Stream<Frame>;
  function goto(body: JobBody): Operation<never>;
  function gui<Args extends unknown[], R>(fn: (...args: Args) => R): (...args: Args) => Promise<Outcome<R>>;
  function interpolate(start: number, end: number, options?: AnimationOptions): Stream<number>;
  function interpolate<const T extends readonly number[]>(
    start: T,
    end: readonly number[],
    options?: AnimationOptions,
  ): Stream<{
    -readonly [K in keyof T]: number;
  }>;
  function messageDialog(
    text: string,
    options?: DialogOptions & {
      level?: 'info' | 'warning' | 'error';
    },
  ): Operation<void>;
  function moveOnAfter(ms: number, block: Block<number>): Operation<Job<number>>;
  function moveOnWhen<const B extends JobBody>(
    other: B,
    block: Block<JobResult<B>>,
  ): Operation<Job<JobResult<B>>>;
  function nFrames(count: number): Operation<void>;
  function openFileDialog(options?: FileDialogOptions): Operation<string | undefined>;
  function openNursery<T>(body: (nursery: Nursery) => Steps<T>): Operation<T | undefined>;
  function openNursery<R>(body: (nursery: Nursery) => R): Operation<Outcome<R> | undefined>;
  function pointerDown(
    widget: object,
    options?: {
      filter?: (pointer: Pointer) => unknown;
    },
  ): Operation<Pointer>;
  function pointerUp(widget: object, pointer: Pointer): Operation<PointerPosition>;
  function propertyChange<T = unknown>(
    widget: object,
    name: string,
    options?: {
      filter?: (value: T) => unknown;
    },
  ): Operation<T>;
  function race<const Bodies extends readonly JobBody[]>(
    ...bodies: Bodies
  ): Operation<JobResult<Bodies[number]>>;
  function registerError(errorClass: ErrorClass): void;
  function restOfPointerEvents(widget: object, pointer: Pointer): Stream<PointerPosition>;
  function returnResult(result: unknown): never;
  function runAsDaemon<const B extends JobBody>(
    other: B,
    block: Block<JobResult<B>>,
  ): Operation<Job<JobResult<B>>>;
  function runAsMain<const B extends JobBody>(
    other: B,
    block: Block<JobResult<B>>,
  ): Operation<Job<JobResult<B>>>;
  function runInExecutor<T, Args extends unknown[]>(
    executor: Executor,
    fn: (...args: Args) => T | PromiseLike<T>,
    ...args: Args
  ): Task<T, Args>;
  function runInThread<T, Args extends unknown[]>(
    fn: (this: TaskContext, ...args: Args) => T | PromiseLike<T>,
    ...args: Args
  ): Task<T, Args>;
  function saveFileDialog(
    options?: FileDialogOptions & {
      name?: string;
    },
  ): Operation<string | undefined>;
  function sleep(ms: number): Operation<number>;
  function sleepForever(): Operation<never>;
  function sleepFree(ms: number): Operation<number>;
  function spawn<T>(body: () => Steps<T>): Operation<Job<T>>;
  function spawn<const B extends JobBody>(body: B): Operation<Job<JobResult<B>>>;
  function start<T>(body: () => Steps<T>, options?: JobOptions): Job<T>;
  function start<const B extends JobBody>(body: B, options?: JobOptions): Job<JobResult<B>>;
  function suppressEvent<T = unknown>(
    source: object,
    name: string,
    options?: {
      filter?: (value: T) => unknown;
    },
  ): Handle;
  function syncAttr(from: Attr, to: Attr): Handle;
  function syncAttrs(from: Attr, ...to: Attr[]): Handle;
  const transitions: Readonly<Record<TransitionName, Curve>>;
  function until<T>(promise: PromiseLike<T>): Operation<T>;
  function waitAll<const Bodies extends readonly JobBody[]>(...bodies: Bodies): Operation<Jobs<Bodies>>;
  function waitAllWith<const B extends JobBody>(
    other: B,
    block: Block<JobResult<B>>,
  ): Operation<Job<JobResult<B>>>;
  function waitAny<const Bodies extends readonly JobBody[]>(...bodies: Bodies): Operation<Jobs<Bodies>>;
  function workerModule<M = Record<string, (...args: unknown[]) => unknown>>(
    location: URL | string,
  ): WorkerModule<M>;
  class HeadlessEngine extends Engine {
    #private;
    readonly toolkit: Required<Toolkit<HeadlessWidget>>;
    constructor(options?: HeadlessEngineOptions);
    get dialogs(): readonly DialogRequest[];
    get openDialog(): DialogRequest | undefined;
    answer(answer?: DialogAnswer): void;
    createWidget<Properties extends object = {}>(
      properties?: Properties,
      parent?: HeadlessWidget,
    ): HeadlessWidget & Properties;
    createPointer(
      window: HeadlessWidget,
      options?: {
        type?: 'mouse' | 'touch';
        button?: 1 | 2 | 3;
      },
    ): HeadlessPointer;
    advance(ms: number): void;
    close(): Promise<void>;
  }
  interface HeadlessEngineOptions extends EngineOptions {
    clock?: 'real' | 'manual';
    tasks?: 'workers' | 'inline';
  }
  class HeadlessPointer {
    #private;
    press(spot?: Spot): this;
    moveTo(spot: Spot): this;
    release(spot?: Spot): this;
    cancel(): this;
  }
  class HeadlessWidget {
    #private;
    get parent(): HeadlessWidget | undefined;
    get children(): readonly HeadlessWidget[];
    get exists(): boolean;
    on<Args extends unknown[]>(name: string, handler: (...args: Args) => unknown): () => void;
    emit(name: string, ...args: unknown[]): void;
    destroy(): void;
  }
  interface GridOptions extends CellOptions {
    row?: number;
    column?: number;
    rowspan?: number;
    columnspan?: number;
    sticky?: string;
  }
  interface PackOptions extends CellOptions {
    side?: 'top' | 'bottom' | 'left' | 'right';
    fill?: 'none' | 'x' | 'y' | 'both';
    expand?: boolean;
    anchor?: OptionTypes['anchor'];
    before?: TclValue;
    after?: TclValue;
  }
  type PlaceOptions = {
    in?: TclValue;
    anchor?: OptionTypes['anchor'];
    bordermode?: 'inside' | 'outside' | 'ignore';
  } & {
    [Name in 'x' | 'y' | 'width' | 'height']?: Distance;
  } & {
    [Name in 'relx' | 'rely' | 'relwidth' | 'relheight']?: number;
  };
  class Tcl {
    #private;
    call(...words: (TclValue | TclOptions)[]): string;
    callBytes(...words: (TclValue | TclOptions)[]): Buffer;
    eval(script: string): string;
    splitList(list: string): string[];
    getVar(name: string): string;
    setVar(name: string, value: TclValue): void;
    variable(initial: string): TclVariable<string>;
    variable(initial: number): TclVariable<number>;
    variable(initial: boolean): TclVariable<boolean>;
    createCommand(fn: Callback, name?: string): TclCommand;
  }
  class TclCommand extends Named implements Handle {
    #private;
    dispose(): void;
    [Symbol.dispose](): void;
  }
  class TclError extends Error {
    readonly name = 'TclError';
    readonly code = 'ERR_TCL';
    readonly errorInfo: string;
    readonly errorCode: readonly string[];
    constructor(message: string, errorInfo: string, errorCode: readonly string[], options?: ErrorOptions);
  }
  type TclValue = string | number | bigint | boolean | Uint8Array | Named | readonly TclValue[];
  class TclVariable<T extends string | number | boolean = string> extends Named implements Handle {
    #private;
    get value(): T;
    set value(value: T);
    onChange(listener: (value: T) => unknown): Handle;
    dispose(): void;
    [Symbol.dispose](): void;
  }
  class TkEngine extends Engine<Widget<'toplevel'>> {
    #private;
    readonly tcl: Tcl;
    readonly root: Widget<'toplevel'>;
    readonly toolkit: Required<Toolkit<Widget>>;
    constructor(options?: EngineOptions);
    updateGui(): void;
    protected closeGui(): void;
  }
  interface TkEvent {
    readonly widget: Widget | undefined;
    readonly x: number;
    readonly y: number;
    readonly rootX: number;
    readonly rootY: number;
    readonly button: number;
    readonly delta: number;
    readonly state: number;
    readonly width: number;
    readonly height: number;
    readonly time: number;
    readonly keysym: string;
    readonly char: string;
    readonly data: string;
  }
  class Widget<Kind extends string = string> extends Named {
    #private;
    get kind(): Kind;
    get exists(): boolean;
    create<K extends WidgetKind | (string & {})>(kind: K, options?: WidgetOptions<K>): Widget<K>;
    configure(options: WidgetOptions<Kind>): this;
    cget(option: OptionName<Kind>): string;
    call(...words: (WidgetValue | AnyOptions)[]): string;
    wm(command: string, ...words: (WidgetValue | AnyOptions)[]): string;
    pack(options?: PackOptions): this;
    grid(options?: GridOptions): this;
    place(options: PlaceOptions): this;
    bind(sequence: string, handler: (event: TkEvent) => unknown): Handle;
    destroy(): void;
  }
  type WidgetKind = keyof OptionNames;
  type WidgetOptions<Kind> = Kind extends WidgetKind
    ? {
        readonly [Name in OptionName<Kind>]?: OptionType<Name>;
      }
    : AnyOptions;
  interface GtkApplication extends GtkObject {
    register(cancellable: null): boolean;
    getIsRegistered(): boolean;
    getIsRemote(): boolean;
    activate(): void;
    emit(signal: string): void;
    quit(): void;
  }
  class GtkEngine extends Engine<GtkApplication> {
    #private;
    readonly toolkit: Required<Toolkit<GtkObject>>;
    readonly version: 3 | 4;
    constructor(options?: GtkEngineOptions);
    run(): Promise<void>;
    updateGui(): void;
    protected closeGui(): void;
  }
  interface GtkEngineOptions extends EngineOptions {
    version?: 3 | 4;
  }
  interface GtkObject {
    connect(signal: string, handler: (...args: unknown[]) => unknown): number;
  }
  interface QtApplication extends QtObject {
    processEvents(): void;
    quitOnLastWindowClosed(): boolean;
    quit(): void;
  }
  class QtEngine extends Engine<QtApplication> {
    #private;
    readonly toolkit: Required<Toolkit<QtObject>>;
    constructor(options?: EngineOptions);
    updateGui(): void;
    protected closeGui(): void;
  }
  interface QtObject {
    objectName(): string;
    deleteLater(): void;
  }
  class Python {
    readonly executable: string;
    import<T = PythonObject>(module: string | URL): T;
    release(object: object): void;
  }
  class PythonError extends Error {
    readonly name = 'PythonError';
    readonly code = 'ERR_PYTHON';
    readonly type: string;
    readonly traceback: string;
    readonly exception: PythonObject;
  }
  interface PythonObject extends Iterable<PythonObject> {
    <T = PythonObject>(...args: unknown[]): T;
    new <T = PythonObject>(...args: unknown[]): T;
    [attribute: string]: PythonObject;
  }
  interface PythonToolkitOptions extends EngineOptions {
    python?: string;
  }
  class WxEngine extends PythonEngine {
    #private;
    constructor(options?: PythonToolkitOptions);
    updateGui(): void;
    protected closeGui(): void;
  }
  function kw(keywords: Readonly<Record<string, unknown>>): object;
  class KivyEngine extends PythonEngine {
    #private;
    readonly window: PythonObject;
    constructor(options?: PythonToolkitOptions);
    run(): Promise<void>;
    destroy(widget: object): void;
    updateGui(): void;
  }
  interface Transform extends Handle {
    readonly group: PythonObject;
  }
  function createTextureFromText(options: {
    text: string;
    markup?: boolean;
    [option: string]: unknown;
  }): PythonObject;
  function transform(
    widget: object,
    options?: {
      useOuterCanvas?: boolean;
    },
  ): Transform;
  class Drag<Widget extends object = object> {
    #private;
    readonly widget: Widget;
    readonly dragCls: string;
    readonly pointer: Pointer;
    readonly home: Place | undefined;
    get droppable(): object | undefined;
    get index(): number | undefined;
    drop(): void;
    restore(): void;
    returnHome(): Job<void>;
  }
  class Draggable implements Handle {
    #private;
    readonly widget: object;
    enabled: boolean;
    get isBeingDragged(): boolean;
    dragCancel(): void;
    startDrag(pointer: Pointer): void;
    dispose(): void;
    [Symbol.dispose](): void;
  }
  interface DraggableOptions<Widget extends object = object> extends DragCallbacks<Widget> {
    dragCls?: string;
    dragTimeout?: number;
    dragDistance?: number;
    dragHandle?: object;
    enabled?: boolean;
  }
  interface DroppableOptions<Dragged extends object = object> {
    dragClasses?: readonly string[];
    acceptsDrag?(drag: Drag<Dragged>): unknown;
  }
  function childrenOf<Widget extends object = object>(container: object): Widget[];
  function draggable<Widget extends object>(widget: Widget, options?: DraggableOptions<Widget>): Draggable;
  function droppable<Dragged extends object = object>(
    widget: object,
    options?: DroppableOptions<Dragged>,
  ): Handle;
  function ongoingDrags(): Draggable[];
  function reorderable<Dragged extends object = object>(
    container: object,
    options?: DroppableOptions<Dragged>,
  ): Handle;
  function restorePlace(widget: object, place: Place | undefined): void;
  function savePlace(widget: object): Place | undefined;
  class I18nError extends Error {
    readonly name = 'I18nError';
    readonly code = 'ERR_I18N';
  }
  class Localizer {
    #private;
    static get(name: string): Localizer;
    constructor(options?: LocalizerOptions);
    get lang(): string;
    set lang(lang: string);
    get fontName(): string | undefined;
    readonly _: (msgid: string) => string;
    readonly pgettext: (context: string, msgid: string) => string;
    readonly ngettext: (msgid: string, plural: string, count: number) => string;
    readonly npgettext: (context: string, msgid: string, plural: string, count: number) => string;
    bind(widget: object, property: string, msgid: string | ((localizer: Localizer) => string)): Handle;
    onChange(listener: (lang: string) => void): Handle;
    install(name: string): Handle;
  }
  interface LocalizerOptions {
    lang?: string;
    translatorFactory?: TranslatorFactory;
    fontPicker?: (lang: string) => string | undefined;
  }
  interface Message {
    readonly context?: string;
    readonly count?: number;
  }
  type TranslationTable = Readonly<Record<string, Readonly<Record<string, string | Forms>>>>;
  type Translator = (msgid: string, message: Message) => string | undefined;
  type TranslatorFactory = (lang: string) => Translator;
  function gettextTranslator(domain: string, localeDir: string | URL): TranslatorFactory;
  function mappingTranslator(table: TranslationTable): TranslatorFactory;
  interface ConformanceCheck {
    readonly name: string;
    readonly run: () => Promise<void>;
  }
  class ConformanceError extends Error {
    readonly name = 'ConformanceError';
    readonly code = 'ERR_CONFORMANCE';
  }
  interface Harness<E extends Engine = Engine> {
    createEngine(options: EngineOptions): E;
    setTimer?(engine: E, ms: number, callback: () => void): void;
    openWindow?(engine: E): TestWindow;
    openBoard?(engine: E): TestBoard;
    readonly clickEvent?: string;
    readonly pressEvent?: string;
    answerDialog?(engine: E, dialog: Pick<DialogRequest, 'kind' | 'title'>, answer: DialogAnswer): unknown;
    readonly quitsWithLastWindow?: boolean;
  }
  interface TestBoard {
    readonly window: object;
    readonly columns: readonly [object, object];
    readonly cards: readonly object[];
    fontOf(this: void, card: object): string;
    press(x: number, y: number): unknown;
    moveTo(x: number, y: number): unknown;
    release(): unknown;
    close(): unknown;
  }
  interface TestWindow {
    readonly button: object;
    readonly field: object;
    click(): unknown;
    setText(text: string): void;
    close(): unknown;
  }
  function conformanceChecks<E extends Engine>(
    harness: Harness<E>,
    options?: {
      timeout?: number;
    },
  ): ConformanceCheck[];
  abstract class PythonEngineNames<App, Gen, Runner> {
    abstract mainApp: App | undefined;
    abstract updateGui(): void;
    abstract createRunner(gen: Gen): Runner;
    get main_app(): App | undefined;
    set main_app(app: App | undefined);
    update_gui(): void;
    create_runner(gen: Gen): Runner;
  }
  interface PythonEngineOptions {
    pool_timeout?: number;
  }
  type Overlap = 'parallel' | 'restart' | 'drop' | 'queue';
  type Results<K, Unordered> = Unordered extends true ? Stream<ResultOf<K>> : ResultOf<K>[];
  interface PythonMultiTaskOptions {
    max_workers?: number;
    skip_errors?: boolean;
  }
  type Transferable = ArrayBuffer | ArrayBufferView;
  type TransitionName = 'linear' | `${'in' | 'out' | 'inOut'}${Shape}`;
  type Curve = (progress: number) => number;
  type ActionBody<T> = (resolve: (value: T) => void, reject: (error: unknown) => void) => void | (() => void);
  type Values = Readonly<Record<string, number | readonly number[]>>;
  type Block<T> = (job: Job<T>) => Steps<unknown> | {} | null | void;
  type ErrorClass = abstract new (...args: never) => Error;
  type Attr = readonly [object: object, name: string];
  type Jobs<Bodies> = {
    -readonly [K in keyof Bodies]: Job<JobResult<Bodies[K]>>;
  };
  type Spot = HeadlessWidget | readonly [x: number, y: number];
  interface CellOptions {
    in?: TclValue;
    padx?: Padding;
    pady?: Padding;
    ipadx?: Distance;
    ipady?: Distance;
  }
  interface OptionTypes {
    text: string | number;
    anchor: 'n' | 'ne' | 'e' | 'se' | 's' | 'sw' | 'w' | 'nw' | 'center';
    justify: 'left' | 'center' | 'right';
    orient: 'horizontal' | 'vertical';
    mode: 'determinate' | 'indeterminate';
    relief: 'flat' | 'groove' | 'raised' | 'ridge' | 'solid' | 'sunken';
    state: 'normal' | 'active' | 'disabled' | 'readonly';
  }
  type Distance = number | string;
  type TclOptions = {
    readonly [name: string]: TclValue | undefined;
  };
  type Callback = (...args: string[]) => unknown;
  abstract class Named {
    #private;
    constructor(name: string);
    get name(): string;
    toString(): string;
  }
  type OptionName<Kind> = Kind extends WidgetKind ? Words<OptionNames[Kind]> & string : string;
  type WidgetValue = TclValue | Callback | readonly WidgetValue[];
  type AnyOptions = {
    readonly [name: string]: WidgetValue | undefined;
  };
  interface OptionNames {
    button:
      | 'activebackground activeforeground anchor background bd bg bitmap borderwidth command compound'
      | 'cursor default disabledforeground fg font foreground height highlightbackground highlightcolor'
      | 'highlightthickness image justify overrelief padx pady relief repeatdelay repeatinterval state'
      | 'takefocus text textvariable underline width wraplength';
    canvas:
      | 'background bd bg borderwidth closeenough confine cursor height highlightbackground highlightcolor'
      | 'highlightthickness insertbackground insertborderwidth insertofftime insertontime insertwidth'
      | 'offset relief scrollregion selectbackground selectborderwidth selectforeground state takefocus'
      | 'width xscrollcommand xscrollincrement yscrollcommand yscrollincrement';
    checkbutton:
      | 'activebackground activeforeground anchor background bd bg bitmap borderwidth command compound'
      | 'cursor disabledforeground fg font foreground height highlightbackground highlightcolor'
      | 'highlightthickness image indicatoron justify offrelief offvalue onvalue overrelief padx pady'
      | 'relief selectcolor selectimage state takefocus text textvariable tristateimage tristatevalue'
      | 'underline variable width wraplength';
    entry:
      | 'background bd bg borderwidth cursor disabledbackground disabledforeground exportselection fg font'
      | 'foreground highlightbackground highlightcolor highlightthickness insertbackground'
      | 'insertborderwidth insertofftime insertontime insertwidth invalidcommand invcmd justify'
      | 'readonlybackground relief selectbackground selectborderwidth selectforeground show state takefocus'
      | 'textvariable validate validatecommand vcmd width xscrollcommand';
    frame:
      | 'background bd bg borderwidth class colormap container cursor height highlightbackground'
      | 'highlightcolor highlightthickness padx pady relief takefocus visual width';
    label:
      | 'activebackground activeforeground anchor background bd bg bitmap borderwidth compound cursor'
      | 'disabledforeground fg font foreground height highlightbackground highlightcolor highlightthickness'
      | 'image justify padx pady relief state takefocus text textvariable underline width wraplength';
    labelframe:
      | 'background bd bg borderwidth class colormap container cursor fg font foreground height'
      | 'highlightbackground highlightcolor highlightthickness labelanchor labelwidget padx pady relief'
      | 'takefocus text visual width';
    listbox:
      | 'activestyle background bd bg borderwidth cursor disabledforeground exportselection fg font'
      | 'foreground height highlightbackground highlightcolor highlightthickness justify listvariable'
      | 'relief selectbackground selectborderwidth selectforeground selectmode setgrid state takefocus'
      | 'width xscrollcommand yscrollcommand';
    menu:
      | 'activebackground activeborderwidth activeforeground background bd bg borderwidth cursor'
      | 'disabledforeground fg font foreground postcommand relief selectcolor takefocus tearoff'
      | 'tearoffcommand title type';
    menubutton:
      | 'activebackground activeforeground anchor background bd bg bitmap borderwidth compound cursor'
      | 'direction disabledforeground fg font foreground height highlightbackground highlightcolor'
      | 'highlightthickness image indicatoron justify menu padx pady relief state takefocus text'
      | 'textvariable underline width wraplength';
    message:
      | 'anchor aspect background bd bg borderwidth cursor fg font foreground highlightbackground'
      | 'highlightcolor highlightthickness justify padx pady relief takefocus text textvariable width';
    panedwindow:
      | 'background bd bg borderwidth cursor handlepad handlesize height opaqueresize orient'
      | 'proxybackground proxyborderwidth proxyrelief relief sashcursor sashpad sashrelief sashwidth'
      | 'showhandle width';
    radiobutton:
      | 'activebackground activeforeground anchor background bd bg bitmap borderwidth command compound'
      | 'cursor disabledforeground fg font foreground height highlightbackground highlightcolor'
      | 'highlightthickness image indicatoron justify offrelief overrelief padx pady relief selectcolor'
      | 'selectimage state takefocus text textvariable tristateimage tristatevalue underline value variable'
      | 'width wraplength';
    scale:
      | 'activebackground background bd bg bigincrement borderwidth command cursor digits fg font'
      | 'foreground from highlightbackground highlightcolor highlightthickness label length orient relief'
      | 'repeatdelay repeatinterval resolution showvalue sliderlength sliderrelief state takefocus'
      | 'tickinterval to troughcolor variable width';
    scrollbar:
      | 'activebackground activerelief background bd bg borderwidth command cursor elementborderwidth'
      | 'highlightbackground highlightcolor highlightthickness jump orient relief repeatdelay'
      | 'repeatinterval takefocus troughcolor width';
    spinbox:
      | 'activebackground background bd bg borderwidth buttonbackground buttoncursor buttondownrelief'
      | 'buttonuprelief command cursor disabledbackground disabledforeground exportselection fg font'
      | 'foreground format from highlightbackground highlightcolor highlightthickness increment'
      | 'insertbackground insertborderwidth insertofftime insertontime insertwidth invalidcommand invcmd'
      | 'justify readonlybackground relief repeatdelay repeatinterval selectbackground selectborderwidth'
      | 'selectforeground state takefocus textvariable to validate validatecommand values vcmd width wrap'
      | 'xscrollcommand';
    text:
      | 'autoseparators background bd bg blockcursor borderwidth cursor endline exportselection fg font'
      | 'foreground height highlightbackground highlightcolor highlightthickness inactiveselectbackground'
      | 'insertbackground insertborderwidth insertofftime insertontime insertunfocussed insertwidth maxundo'
      | 'padx pady relief selectbackground selectborderwidth selectforeground setgrid spacing1 spacing2'
      | 'spacing3 startline state tabs tabstyle takefocus undo width wrap xscrollcommand yscrollcommand';
    toplevel:
      | 'background bd bg borderwidth class colormap container cursor height highlightbackground'
      | 'highlightcolor highlightthickness menu padx pady relief screen takefocus use visual width';
    'ttk::button':
      | 'class command compound cursor default image padding state style takefocus text textvariable'
      | 'underline width';
    'ttk::checkbutton':
      | 'class command compound cursor image offvalue onvalue padding state style takefocus text'
      | 'textvariable underline variable width';
    'ttk::combobox':
      | 'background class cursor exportselection font foreground height invalidcommand justify postcommand'
      | 'show state style takefocus textvariable validate validatecommand values width xscrollcommand';
    'ttk::entry':
      | 'background class cursor exportselection font foreground invalidcommand justify show state style'
      | 'takefocus textvariable validate validatecommand width xscrollcommand';
    'ttk::frame': 'borderwidth class cursor height padding relief style takefocus width';
    'ttk::label':
      | 'anchor background borderwidth class compound cursor font foreground image justify padding relief'
      | 'state style takefocus text textvariable underline width wraplength';
    'ttk::labelframe':
      | 'borderwidth class cursor height labelanchor labelwidget padding relief style takefocus text'
      | 'underline width';
    'ttk::menubutton':
      | 'class compound cursor direction image menu padding state style takefocus text textvariable'
      | 'underline width';
    'ttk::notebook': 'class cursor height padding style takefocus width';
    'ttk::panedwindow': 'class cursor height orient style takefocus width';
    'ttk::progressbar': 'class cursor length maximum mode orient phase style takefocus value variable';
    'ttk::radiobutton':
      | 'class command compound cursor image padding state style takefocus text textvariable underline'
      | 'value variable width';
    'ttk::scale': 'class command cursor from length orient state style takefocus to value variable';
    'ttk::scrollbar': 'class command cursor orient style takefocus';
    'ttk::separator': 'class cursor orient style takefocus';
    'ttk::sizegrip': 'class cursor style takefocus';
    'ttk::spinbox':
      | 'background class command cursor exportselection font foreground format from increment'
      | 'invalidcommand justify show state style takefocus textvariable to validate validatecommand values'
      | 'width wrap xscrollcommand';
    'ttk::treeview':
      | 'class columns cursor displaycolumns height padding selectmode show style takefocus xscrollcommand'
      | 'yscrollcommand';
  }
  type OptionType<Name> = Name extends `${string}command`
    ? Callback | readonly WidgetValue[] | ''
    : Name extends keyof OptionTypes
      ? OptionTypes[Name]
      : TclValue;
  abstract class PythonEngine extends Engine<PythonObject> {
    #private;
    readonly python: Python;
    readonly toolkit: Required<Toolkit<PythonObject>>;
    protected report(thrown: unknown): void;
    protected closeGui(): void;
  }
  interface DragCallbacks<Widget extends object = object> {
    onDragStart?: DragCallback<Widget>;
    onDragSucceed?: DragCallback<Widget>;
    onDragFail?: DragCallback<Widget>;
    onDragCancel?: DragCallback<Widget>;
    onDragEnd?: DragCallback<Widget>;
  }
  type Forms = {
    readonly [category in Intl.LDMLPluralRule]?: string;
  };
  type Shape =
    | 'Quad'
    | 'Cubic'
    | 'Quart'
    | 'Quint'
    | 'Sine'
    | 'Expo'
    | 'Circ'
    | 'Elastic'
    | 'Back'
    | 'Bounce';
  type Padding = Distance | readonly [Distance, Distance];
  type Words<S> = S extends `${infer First} ${infer Rest}` ? First | Words<Rest> : S;
  type DragCallback<Widget extends object> = (drag: Drag<Widget>) => unknown;
}

declare module 'async-gui' {
  export {
    type AnimationOptions,
    type Async,
    type AsyncDecorator,
    type Awaitable,
    type Bounds,
    type CancelScope,
    Cancelled,
    CapturedVariableError,
    Channel,
    Clock,
    type ClockEvent,
    CloneError,
    ClosedResourceError,
    DedicatedWorker,
    type DedicatedWorkerOptions,
    type DialogAnswer,
    type DialogOptions,
    type DialogRequest,
    EndOfResource,
    Engine,
    EngineClosedError,
    type EngineOptions,
    type EventOptions,
    ExclusiveEvent,
    type Executor,
    type FadeOptions,
    type FileDialogOptions,
    type FileFilter,
    type Frame,
    GTask,
    type Handle,
    type HandlerOptions,
    InvalidArgumentError,
    InvalidStateError,
    Job,
    type JobBody,
    type JobOptions,
    type JobResult,
    type JobState,
    LimitError,
    Lock,
    MotionEventAlreadyEndedError,
    MultiGTask,
    MultiProcessTask,
    type MultiProgress,
    MultiTask,
    type MultiTaskOptions,
    NoDisplayError,
    NotAnOperationError,
    NotSupportedError,
    type Nursery,
    type NurseryStartOptions,
    type Operation,
    OutOfRangeError,
    type Outcome,
    type Place,
    type Pointer,
    type PointerPosition,
    type PointerReport,
    ProcessTask,
    Queue,
    type ResultOf,
    ReturnResult,
    Runner,
    Semaphore,
    type StartOptions,
    StatefulEvent,
    StatelessEvent,
    type Steps,
    Stream,
    type StreamSink,
    Task,
    type TaskContext,
    TaskImportError,
    type TaskOptions,
    TaskTimeoutError,
    ThrownValueError,
    TimeoutError,
    type Toolkit,
    ToolkitUnavailableError,
    Topic,
    type Transition,
    UnsendableFunctionError,
    type Work,
    WorkerCrashError,
    type WorkerModule,
    WouldBlock,
    type Yieldable,
    action,
    all,
    animAttrs,
    cancelScope,
    confirmDialog,
    currentJob,
    defer,
    disableCancellation,
    dummyJob,
    event,
    events,
    fadeTransition,
    failAfter,
    frames,
    goto,
    gui,
    interpolate,
    messageDialog,
    moveOnAfter,
    moveOnWhen,
    nFrames,
    openFileDialog,
    openNursery,
    pointerDown,
    pointerUp,
    propertyChange,
    race,
    registerError,
    restOfPointerEvents,
    returnResult,
    returnResult as return_result,
    runAsDaemon,
    runAsMain,
    runInExecutor,
    runInThread,
    saveFileDialog,
    sleep,
    sleepForever,
    sleepFree,
    spawn,
    start,
    suppressEvent,
    syncAttr,
    syncAttrs,
    transitions,
    until,
    waitAll,
    waitAllWith,
    waitAny,
    workerModule,
  } from 'released';
}

declare module 'async-gui/headless' {
  export {
    HeadlessEngine,
    type HeadlessEngineOptions,
    type HeadlessPointer,
    type HeadlessWidget,
  } from 'released';
}

declare module 'async-gui/tk' {
  export {
    type GridOptions,
    type PackOptions,
    type PlaceOptions,
    type Tcl,
    type TclCommand,
    TclError,
    type TclValue,
    type TclVariable,
    TkEngine,
    type TkEvent,
    type Widget,
    type WidgetKind,
    type WidgetOptions,
  } from 'released';
}

declare module 'async-gui/gtk' {
  export { type GtkApplication, GtkEngine, type GtkEngineOptions, type GtkObject } from 'released';
}

declare module 'async-gui/qt' {
  export { type QtApplication, QtEngine, type QtObject } from 'released';
}

declare module 'async-gui/wx' {
  export {
    type Python,
    PythonError,
    type PythonObject,
    type PythonToolkitOptions,
    WxEngine,
    kw,
  } from 'released';
}

declare module 'async-gui/kivy' {
  export {
    KivyEngine,
    type Python,
    PythonError,
    type PythonObject,
    type PythonToolkitOptions,
    type Transform,
    createTextureFromText,
    kw,
    transform,
  } from 'released';
}

declare module 'async-gui/drag' {
  export {
    type Drag,
    type Draggable,
    type DraggableOptions,
    type DroppableOptions,
    childrenOf,
    draggable,
    droppable,
    ongoingDrags,
    reorderable,
    restorePlace,
    savePlace,
  } from 'released';
}

declare module 'async-gui/i18n' {
  export {
    I18nError,
    Localizer,
    type LocalizerOptions,
    type Message,
    type TranslationTable,
    type Translator,
    type TranslatorFactory,
    gettextTranslator,
    mappingTranslator,
  } from 'released';
}

declare module 'async-gui/testing' {
  export {
    type ConformanceCheck,
    ConformanceError,
    type Harness,
    type TestBoard,
    type TestWindow,
    conformanceChecks,
  } from 'released';
}
