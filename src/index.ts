import './debug/from-environment.js';

export { action } from './core/action.js';
export { all } from './core/all.js';
export {
  type CancelScope,
  cancelScope,
  disableCancellation,
  moveOnWhen,
  runAsDaemon,
  runAsMain,
  waitAllWith,
} from './core/blocks.js';
export { defer } from './core/defer.js';
export { dummyJob } from './core/dummy-job.js';
export {
  Cancelled,
  ClosedResourceError,
  EndOfResource,
  EngineClosedError,
  InvalidArgumentError,
  InvalidStateError,
  NotAnOperationError,
  OutOfRangeError,
  ThrownValueError,
  TimeoutError,
  UnsendableFunctionError,
  WouldBlock,
} from './core/errors.js';
export { ExclusiveEvent, StatefulEvent, StatelessEvent } from './core/events.js';
export type { JobState } from './core/fiber.js';
export { goto } from './core/goto.js';
export type { Handle } from './core/handle.js';
export type { Outcome } from './core/invoke.js';
export {
  currentJob,
  Job,
  type JobBody,
  type JobOperation,
  type JobOptions,
  type JobResult,
  start,
} from './core/job.js';
export { Lock, Semaphore } from './core/locks.js';
export { type Nursery, type NurseryStartOptions, openNursery } from './core/nursery.js';
export type { Awaitable, Operation, ResultOf, Steps, Yieldable } from './core/operation.js';
export { return_result } from './core/python-names.js';
export { Queue } from './core/queue.js';
export type { Ready } from './core/ready.js';
export { ReturnResult, returnResult } from './core/return-result.js';
export { spawn } from './core/spawn.js';
export { Stream } from './core/stream.js';
export type { StreamSink } from './core/stream-sink.js';
export { until } from './core/until.js';
export { race, waitAll, waitAny } from './core/wait.js';

export { Clock, type ClockEvent } from './time/clock.js';
export { Deadline } from './time/deadline.js';
export { type Frame, frames } from './time/frames.js';
export { type AnimationOptions, interpolate } from './time/interpolate.js';
export { nFrames, sleep, sleepForever, sleepFree } from './time/sleep.js';
export { failAfter, moveOnAfter } from './time/time-limits.js';
export { type Transition, transitions } from './time/transitions.js';

export { registerError } from './tasks/wire/codec/error-classes.js';
export {
  CapturedVariableError,
  CloneError,
  LimitError,
  TaskImportError,
  TaskTimeoutError,
  WorkerCrashError,
} from './tasks/common/errors.js';
export type { Executor, Work } from './tasks/executors/executor.js';
export { type WorkerModule, workerModule } from './tasks/worker-module.js';
export { MultiGTask, MultiProcessTask, MultiTask, type MultiTaskOptions } from './tasks/multi-task.js';
export { retry, type RetryAttempt, type RetryInfo, type RetryOptions } from './tasks/retry.js';
export { runInExecutor, runInThread } from './tasks/run-in.js';
export { GTask, ProcessTask, Task } from './tasks/task.js';
export type { TaskOptions } from './tasks/task-options.js';
export type { TaskStream } from './tasks/task-stream.js';
export { DedicatedWorker, type DedicatedWorkerOptions } from './tasks/dedicated-worker.js';
export type { MultiProgress } from './tasks/submit/multi-task-run.js';
export { Channel } from './tasks/context/channel.js';
export { gui } from './tasks/gui.js';
export { Topic } from './tasks/context/topic.js';
export type { TaskContext } from './tasks/context/task-context.js';

export { Engine, Runner } from './engine/engine.js';
export { NoDisplayError, NotSupportedError, ToolkitUnavailableError } from './engine/errors.js';
export type { Bounds, Contents, Place, PointerReport } from './engine/geometry.js';
export type { Async, AsyncDecorator, HandlerOptions } from './engine/handler.js';
export { runJobsIfBlocked } from './engine/nested-loops.js';
export type { EngineOptions } from './engine/options.js';
export type { StartOptions } from './engine/owner.js';
export type {
  DialogAnswer,
  DialogKind,
  DialogRequest,
  DialogText,
  FileFilter,
  ShownProgress,
} from './engine/dialog-request.js';
export type { Toolkit } from './engine/toolkit.js';

export { animAttrs, type FadeOptions, fadeTransition } from './widgets/animate.js';
export { confirmClose, requestClose } from './widgets/confirm-close.js';
export type { DialogOptions } from './widgets/dialogs/ask.js';
export {
  type FileDialogOptions,
  folderDialog,
  openFileDialog,
  openFilesDialog,
  saveFileDialog,
} from './widgets/dialogs/files.js';
export { type ProgressValue, withProgress } from './widgets/dialogs/progress.js';
export { choiceDialog, confirmDialog, messageDialog, promptDialog } from './widgets/dialogs/questions.js';
export { translateDialogs } from './widgets/dialogs/translate.js';
export { event, type EventOptions, events } from './widgets/event.js';
export {
  MotionEventAlreadyEndedError,
  type Pointer,
  pointerDown,
  type PointerPosition,
  pointerUp,
  restOfPointerEvents,
} from './widgets/pointer.js';
export { propertyChange, syncAttr, syncAttrs } from './widgets/properties.js';
export { suppressEvent } from './widgets/suppress-event.js';
