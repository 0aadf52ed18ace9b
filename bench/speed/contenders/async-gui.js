import { Engine, MultiTask, ProcessTask, Task } from 'async-gui';
import * as work from '../work.js';

/** Everything goes through a handler that yields tasks. With `lazy`, a generator makes them. */
export function open({ workers, processes, lazy, engine, taskOptions }) {
  engine ??= new Engine({ maxThreads: workers, maxProcesses: workers });
  const Kind = processes ? ProcessTask : Task;
  const options = taskOptions?.onProgress ? { onProgress: () => pool.reports++ } : taskOptions;
  const make = options
    ? (fn, input) => new Kind(fn, input).with(options)
    : (fn, input) => new Kind(fn, input);
  function* generate(fn, inputs) {
    for (const input of inputs) yield make(fn, input);
  }
  const tasksFor = (fn, inputs) => (lazy ? generate(fn, inputs) : inputs.map((input) => make(fn, input)));
  const pool = {
    engine,
    reports: 0,
    ordered: engine.async(function* (name, inputs) {
      return yield* new MultiTask(tasksFor(work[name], inputs), { maxWorkers: workers });
    }),
    unordered: engine.async(function* (name, inputs, onResult) {
      const options = { maxWorkers: workers, unordered: true };
      const results = yield* new MultiTask(tasksFor(work[name], inputs), options);
      yield* results.forEach(onResult);
    }),
    skipping: engine.async(function* (name, inputs) {
      return yield* new MultiTask(tasksFor(work[name], inputs), { maxWorkers: workers, skipErrors: true });
    }),
    chain: engine.async(function* (name, value, count) {
      for (let i = 0; i < count; i++) value = yield* new Kind(work[name], value);
      return value;
    }),
    bounce: engine.async(function* (buffer, count) {
      for (let i = 0; i < count; i++)
        buffer = yield* new Task(work.stamp, buffer).with({ transfer: [buffer] });
      return buffer;
    }),
  };
  return pool;
}
