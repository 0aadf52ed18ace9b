export { action } from './core/action.js';
export { all } from './core/all.js';
export { defer } from './core/defer.js';
export {
  Cancelled,
  EngineClosedError,
  InvalidArgumentError,
  InvalidStateError,
  NotAnOperationError,
  OutOfRangeError,
  ThrownValueError,
} from './core/errors.js';
export type { JobState } from './core/fiber.js';
export { currentJob, Job, start } from './core/job.js';
export type { Operation, Yieldable } from './core/operation.js';
export { return_result } from './core/python-names.js';
export { ReturnResult, returnResult } from './core/return-result.js';
export { Stream, type StreamSink } from './core/stream.js';
export { until } from './core/until.js';

export { Clock, type ClockEvent } from './time/clock.js';
export { sleep } from './time/sleep.js';

export { registerError } from './tasks/clone/error-classes.js';
export {
  CapturedVariableError,
  CloneError,
  TaskImportError,
  UnsendableFunctionError,
  WorkerCrashError,
} from './tasks/errors.js';
export type { Executor, Work } from './tasks/executor.js';
export { type WorkerModule, workerModule } from './tasks/functions/worker-module.js';
export { MultiGTask, MultiProcessTask, MultiTask, type MultiTaskOptions } from './tasks/multi-task.js';
export { GTask, ProcessTask, Task, type TaskOptions } from './tasks/task.js';
export type { TaskContext } from './tasks/task-context.js';

export { Engine } from './engine/engine.js';
export { NoDisplayError, NotSupportedError, ToolkitUnavailableError } from './engine/errors.js';
export type { HandlerOptions } from './engine/handler.js';
export type { EngineOptions } from './engine/options.js';
export { Runner } from './engine/runner.js';
export type { DialogAnswer, DialogRequest, FileFilter, Toolkit } from './engine/toolkit.js';

export { confirmDialog, messageDialog, openFileDialog, saveFileDialog } from './widgets/dialogs.js';
export { event, type EventOptions } from './widgets/event.js';
