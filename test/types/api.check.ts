// Compiled, never run. A line under @ts-expect-error must fail to compile.
import {
  action,
  all,
  confirmDialog,
  Deadline,
  event,
  openFileDialog,
  Channel,
  gui,
  GTask,
  failAfter,
  interpolate,
  Job,
  Lock,
  moveOnAfter,
  openNursery,
  Queue,
  race,
  type Ready,
  retry,
  spawn,
  StatefulEvent,
  StatelessEvent,
  waitAll,
  waitAny,
  MultiProcessTask,
  MultiTask,
  type Operation,
  ProcessTask,
  sleep,
  start,
  type Stream,
  Task,
  type TaskContext,
  type TaskStream,
  until,
  workerModule,
} from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { TkEngine } from 'async-gui/tk';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...same: Equal<Actual, Expected> extends true ? [] : [never]
) => void;

declare function count(folder: string, depth?: number): number;
declare function load(url: string): Promise<Buffer>;
declare function watch(this: TaskContext, n: number): string[];
const engine = new HeadlessEngine();

export function* results(): Operation<void> {
  is<number>()(yield* new Task(count, 'a'));
  is<number>()(yield* new Task(count, 'a', 2).with({}));
  is<Buffer>()(yield* new ProcessTask(load, 'a'));
  is<string[]>()(yield* new GTask(watch, 1));
  is<number>()(yield* new Task((a, b) => a.length + b, 'a', 2));
  is<boolean>()(
    yield* new Task(function () {
      return this.signal.aborted;
    }),
  );

  const tasks = ['a'].map((folder) => new Task(count, folder));
  is<number[]>()(yield* new MultiTask(tasks));
  is<number[]>()(
    yield* new MultiTask(tasks, { skipErrors: true, onSkip: (_, task) => is<string>()(task.args[0]) }),
  );
  is<(number | Buffer)[]>()(yield* new MultiTask([new Task(count, 'a'), new ProcessTask(load, 'a')]));
  const stream = yield* new MultiProcessTask(tasks, { unordered: true });
  is<Stream<number>>()(stream);
  yield* stream.forEach(function* (n) {
    is<number>()(n);
    yield* sleep(1);
  });
  is<number[]>()(yield* stream.toArray());

  is<[number, string, [Buffer, number]]>()(
    yield* all([sleep(1), Promise.resolve('a'), [new Task(load, 'a'), start(sleep(1))]]),
  );
  is<number[]>()(yield* all(tasks));
  is<Buffer>()(yield* until(load('a')));
  is<string>()(yield* action<string>((resolve) => resolve('a')));

  const work = workerModule<{ count: typeof count; version: string }>('file:///work.js');
  is<number>()(yield* new Task(work.count, 'a'));
  // @ts-expect-error not a function
  void work.version;
  // @ts-expect-error the wrong type, through a reference
  yield* new Task(work.count, 1);
  // @ts-expect-error a stream is not iterable
  for (const _ of stream);
}

export const anyTasks: Task<number>[] = [new Task(count, 'a'), new ProcessTask(() => 1)];

export const wrong = [
  // @ts-expect-error the wrong type
  new Task(count, 1),
  // @ts-expect-error too few
  new Task(count),
  // @ts-expect-error too many
  new ProcessTask(load, 'a', 'b'),
  // @ts-expect-error not a function
  new GTask(count('a')),
  // @ts-expect-error not a task
  new MultiTask([sleep(1)]),
  // @ts-expect-error misspelt
  new MultiTask([], { maxWorker: 1 }),
  // @ts-expect-error no such mode
  engine.async(() => {}, { overlap: 'replace' }),
  // @ts-expect-error not an operation
  all([1]),
];

const handler = engine.async(function* (folder: string) {
  const untyped: string = yield new Task(count, folder);
  return untyped.length + (yield* new Task(count, folder));
});
is<Job<number>>()(handler('a'));
is<number>()(await handler('a'));
// @ts-expect-error a handler keeps its parameters
handler(1);
is<Job<string[]>>()(engine.async(() => ['a'])());
is<Job<string>>()(engine.async(() => 'a')());
is<Job<Buffer>>()(engine.async(load)('a'));
is<Job<void>>()(engine.async(results)());
is<Job<number>>()(
  engine.async(async function* () {
    return yield* new Task(count, 'a');
  })(),
);
is<Job<number>>()(engine.start(new Task(count, 'a')));
is<Job<number>>()(
  engine.start(function* () {
    return yield* sleep(1);
  }),
);
is<Job<[number, Buffer]>>()(start([sleep(1), load('a')]));
engine.start(function* () {
  const untyped = yield sleep(1);
  return untyped;
});

export class Panel {
  @engine.async
  *load(folder: string): Operation<number> {
    return yield* new Task(count, folder);
  }

  @engine.async({ overlap: 'restart' })
  *reload(): Operation<void> {
    is<number>()(yield* this.load('a'));
  }
}

export function* structured(): Operation<void> {
  const [slept, loaded, text] = yield* waitAny(sleep(1), new Task(load, 'a'), function* () {
    return 'a';
  });
  is<[Job<number>, Job<Buffer>, Job<string>]>()([slept, loaded, text] as [
    typeof slept,
    typeof loaded,
    typeof text,
  ]);
  is<[Job<number>, Job<Buffer>]>()(yield* waitAll(sleep(1), load('a')));
  is<number | Buffer>()(yield* race(sleep(1), new Task(load, 'a')));
  is<Job<Buffer>>()(yield* spawn(new Task(load, 'a')));
  is<string | undefined>()(
    yield* openNursery(function* (nursery) {
      is<Job<number>>()(nursery.start(sleep(1), { daemon: true }));
      const untyped: string = yield sleep(1);
      return untyped;
    }),
  );
  is<Job<number>>()(
    yield* moveOnAfter(1, function* () {
      yield* sleep(2);
    }),
  );
  is<Buffer>()(yield* failAfter(1, () => new Task(load, 'a')));
  is<number>()(
    yield* new Lock().hold(function* () {
      return yield* sleep(1);
    }),
  );
  is<string>()(yield* new Queue<string>().get());
  is<number>()(yield* new StatefulEvent<number>().wait());
  is<Stream<[number, number]>>()(interpolate([0, 0], [1, 1]));
  is<Job<number>>()(start(new Job(sleep(1))));
  new StatelessEvent().fire();
  // @ts-expect-error the wrong item
  new Queue<string>().put(1);
  // @ts-expect-error no such transition
  interpolate(0, 1, { transition: 'in_quad' });
}

declare function share(this: TaskContext<number>, path: string): string;
export function* progress(): Operation<void> {
  const work = workerModule<{ share: typeof share; watch: typeof watch }>('file:///work.js');
  yield* new Task(share, 'a').with({ onProgress: (value) => is<number>()(value) });
  yield* new ProcessTask(work.share, 'a').with({ onProgress: (value) => is<number>()(value) });
  yield* new Task(work.watch, 1).with({ onProgress: (value) => is<unknown>()(value) });
  is<Promise<string>>()(work.share('a'));
  // @ts-expect-error the task reports numbers
  new Task(share, 'a').with({ onProgress: (value: string) => value });
  new Task(function (this: TaskContext<number>) {
    // @ts-expect-error the task reports numbers
    this.progress('half');
  });
  const entries = yield* new MultiTask([new Task(share, 'a')], { unordered: true }).entries();
  yield* entries.forEach(({ index, value }) =>
    is<[number, string]>()([index, value] as [typeof index, typeof value]),
  );
}
export function* talking(): Operation<void> {
  is<TaskStream<string, void>>()(
    yield* new Task(function* (n: number) {
      yield String(n);
    }, 1).stream(),
  );
  is<TaskStream<number, void>>()(
    yield* new ProcessTask(async function* () {
      yield 1;
    })
      .with({ onProgress: (share: number) => share })
      .stream(),
  );
  is<boolean>()(
    yield* new Task(
      (ask: (text: string) => Promise<boolean>) => ask('Sure?'),
      gui((text: string) => confirmDialog(text)),
    ),
  );
  is<string>()(yield* new Channel<string>().get());
  // @ts-expect-error not a generator
  new Task(count, 'a').stream();
}

declare function scan(folder: string): Generator<string, { skipped: number }>;
declare function scanAsync(folder: string): AsyncGenerator<string, boolean>;

export function* streamResults(): Operation<void> {
  const paths = yield* new Task(scan, 'a').stream();
  is<string[]>()(yield* paths.toArray());
  is<{ skipped: number }>()(paths.result);
  is<boolean>()((yield* new ProcessTask(scanAsync, 'a').stream()).result);
  is<string[]>()(yield* (yield* new Task(watch, 1).stream()).toArray());
  paths satisfies Stream<string>;
}

export function* controlFlow(): Operation<void> {
  is<Buffer>()(yield* retry(new Task(load, 'a'), { attempts: 5 }));
  is<number>()(yield* retry(new ProcessTask(count, 'a').with({ timeout: 5 })));
  is<number[]>()(yield* retry(new MultiTask([new Task(count, 'a')])));
  is<Buffer>()(yield* retry(() => load('a')));
  is<Buffer>()(yield* retry(() => failAfter(1, () => new Task(load, 'a'))));
  is<AbortSignal>()(yield* retry(async ({ signal }) => signal));
  is<string>()(
    yield* retry(function* ({ attempt, attempts }) {
      const untyped: string = yield sleep(attempt / attempts);
      return untyped;
    }),
  );
  yield* retry(() => 1, {
    retryIf: (error) => confirmDialog(error.message),
    retryAfter: (_, { attempt, delay }) => (attempt > 1 ? delay : undefined),
    *onRetry() {
      yield* sleep(1);
    },
  });
  // @ts-expect-error a promise runs once
  retry(load('a'));
  // @ts-expect-error so does a generator
  retry(results());
  // @ts-expect-error its errors come in its stream
  retry(new MultiTask([new Task(count, 'a')], { unordered: true }));
  // @ts-expect-error a header is text
  retry(() => 1, { retryAfter: () => '120' });

  is<Buffer>()(yield* failAfter(new Deadline(1), () => new Task(load, 'a')));
  is<Job<number>>()(yield* moveOnAfter(new Deadline(1), () => sleep(2)));

  yield* openNursery(function* (nursery) {
    is<number>()(yield* nursery.startAndWait((ready: Ready<number>) => ready(80)));
    is<string>()(yield* nursery.startAndWait<string>(async (ready) => ready('a'), { daemon: true }));
    is<void>()(
      yield* nursery.startAndWait(function* (ready) {
        ready();
        yield* sleep(1);
      }),
    );
    // @ts-expect-error the wrong value
    nursery.startAndWait<number>((ready) => ready('80'));
  });
  is<Job<number>>()(engine.async((text: string) => text.length, { debounce: 300, overlap: 'restart' })('a'));
  engine.async({ throttle: 100 });
}

const field = engine.createWidget({ text: '' });
is<string>()(field.text);
engine.start(
  function* () {
    is<number>()(yield* event<number>(field, 'moved', { filter: (x) => x > 0 }));
    is<boolean>()(yield* confirmDialog('Sure?'));
    is<string | undefined>()(yield* openFileDialog());
  },
  { owner: field },
);

export class Owned {
  readonly widget = field;

  @engine.async({ owner: (self: Owned) => self.widget })
  *load(): Operation<void> {}
}

const { root, tcl } = new TkEngine();
const button = root.create('ttk::button', { text: 'Go', command: handler }).pack({ side: 'left' });
button.configure({ state: 'disabled' }).bind('<Enter>', (event) => is<number>()(event.x));
root.create('ttk::entry', { textvariable: tcl.variable('') });
root.create('some::extension', { anything: 1 });
is<boolean>()(tcl.variable(true).value);
// @ts-expect-error misspelt
root.create('ttk::button', { txet: 'Go' });
// @ts-expect-error an option of another kind
button.cget('maximum');
// @ts-expect-error no such side
button.pack({ side: 'middle' });
// @ts-expect-error a command is not a script
button.configure({ command: 'exit' });

export async function awaiting(): Promise<void> {
  is<boolean>()(await confirmDialog('Sure?'));
  is<string | undefined>()(await openFileDialog());
  is<boolean>()((await engine.start(moveOnAfter(10, () => sleep(1)))).cancelled);
}
