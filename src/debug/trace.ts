// What ASYNC_GUI_TRACE turns on: the messages of the public channels, written as the events of a trace.
//
// DevTools draws only spans that nest properly on a thread's track. Turns of jobs do, and so do the tasks of one worker,
// so each of those gets a track. The lives of jobs and the waits of tasks overlap freely. They are written as async
// events, which other viewers can show.
import { basename } from 'node:path';
import { performance } from 'node:perf_hooks';
import { describeWait } from '../core/runtime/describe.js';
import type { TaskInfo, WorkerInfo } from '../tasks/common/channels.js';
import { getOrAdd } from '../util/get-or-add.js';
import { asOverhead } from './frames.js';
import { type ChannelMessages, listen } from './messages.js';
import { TraceFile } from './trace-file.js';

const [GUI_TRACK, STALL_TRACK, QUEUE_TRACK] = [1, 2, 3];

/** A stretch of time that has begun. It lies on a track, or else has an `id` and may overlap other spans. */
interface Span {
  readonly event: { readonly name: string; readonly cat: string; readonly tid: number; readonly id?: number };
  readonly time: number;
  readonly args: object | undefined;
}

interface Track {
  readonly tid: number;
  /** When its last task stopped. */
  freeAt: number;
}

const microseconds = (ms: number): number => Math.round(ms * 1000);

/** Gives the function to call at the program's exit. */
export function startTrace(path: string): () => void {
  const file = new TraceFile(path);
  const { pid } = process;
  const open = new Set<Span>();
  const turns: Span[] = [];
  const [lives, queued] = [new WeakMap<object, Span>(), new WeakMap<TaskInfo, Span>()];
  const tracks = new WeakMap<WorkerInfo, Track[]>();
  let [lastId, lastTrack] = [0, QUEUE_TRACK];
  /** DevTools leaves out spans that have no track, so one track shows whether any task is waiting. */
  const backlog = { size: 0, span: undefined as Span | undefined };

  const write = (ph: string, event: object, time: number, args?: object): void =>
    file.add({ ph, pid, ts: microseconds(time), ...event, args });

  function begin(name: string, cat: string, tid: number | undefined, time: number, args?: object): Span {
    const event = tid ? { name, cat, tid } : { name, cat, tid: GUI_TRACK, id: ++lastId };
    const span = { event, time, args };
    open.add(span);
    if (!tid) write('b', event, time, args);
    return span;
  }

  function end(span: Span | undefined, time: number, args?: object): void {
    if (!span || !open.delete(span)) return;
    time = Math.max(time, span.time);
    if (span.event.id) return write('e', span.event, time, args);
    // The span is written as one complete event, since DevTools would pair a beginning with the end on another track.
    const dur = microseconds(time) - microseconds(span.time);
    write('X', { ...span.event, dur }, span.time, { ...span.args, ...args });
  }

  function nameTrack(tid: number, name: string): void {
    write('M', { name: 'thread_name', tid }, 0, { name });
    write('M', { name: 'thread_sort_index', tid }, 0, { sort_index: tid });
  }

  /** The calls of a dedicated worker can overlap, but spans on one track cannot. So such a worker may need several. */
  function freeTrack(worker: WorkerInfo, time: number): Track {
    const own = getOrAdd(tracks, worker, () => []);
    let track = own.find(({ freeAt }) => freeAt <= time || !worker.dedicated);
    if (track) return track;
    track = { tid: ++lastTrack, freeAt: 0 };
    own.push(track);
    const name = `${worker.dedicated ? 'Dedicated' : 'Worker'} ${worker.kind} ${worker.id}`;
    nameTrack(track.tid, own.length > 1 ? `${name} (${own.length})` : name);
    return track;
  }

  /** Ends the task's wait in the queue, and gives its length in milliseconds. */
  function leaveQueue(task: TaskInfo, time: number, args?: object): number | undefined {
    const span = queued.get(task);
    if (!span) return undefined;
    queued.delete(task);
    end(span, time, args);
    if (--backlog.size === 0) end(backlog.span, time);
    return microseconds(Math.max(0, time - span.time)) / 1000;
  }

  function on<Name extends keyof ChannelMessages>(
    name: Name,
    record: (message: ChannelMessages[Name], now: number) => void,
  ): void {
    listen(name, (message) => asOverhead(() => record(message, performance.now())));
  }

  write('M', { name: 'process_name', tid: GUI_TRACK }, 0, {
    name: basename(process.argv[1] ?? process.title),
  });
  nameTrack(GUI_TRACK, 'GUI thread');
  nameTrack(STALL_TRACK, 'Stalls');
  nameTrack(QUEUE_TRACK, 'Queue');

  on('async-gui:job:start', ({ job, parent }, now) =>
    lives.set(job, begin(job.name, 'job', undefined, now, { parent: parent?.name })),
  );
  on('async-gui:job:resume', ({ job }, now) => turns.push(begin(job.name, 'turn', GUI_TRACK, now)));
  on('async-gui:job:suspend', ({ job }, now) => end(turns.pop(), now, { waitsFor: describeWait(job.fiber) }));
  on('async-gui:job:end', ({ job }, now) => end(lives.get(job), now, { state: job.state }));

  on('async-gui:task:queue', ({ task }, now) => {
    queued.set(task, begin(`${task.name} (queued)`, 'queue', undefined, now, { job: task.job?.name }));
    if (backlog.size++ === 0) backlog.span = begin('Tasks are waiting', 'backlog', QUEUE_TRACK, now);
  });
  on('async-gui:task:start', ({ task, worker, time }) => {
    const track = worker && freeTrack(worker, time);
    // A worker reads its clock a moment before it takes a call, so a task can seem to start before the last one stopped.
    const start = track && track.freeAt < Infinity ? Math.max(time, track.freeAt) : time;
    if (track) track.freeAt = Infinity;
    const queuedMs = leaveQueue(task, start);
    lives.set(task, begin(task.name, 'task', track?.tid, start, { job: task.job?.name, queuedMs }));
  });
  on('async-gui:task:stop', ({ task, worker, time }) => {
    const span = lives.get(task);
    const track = worker && tracks.get(worker)?.find(({ tid }) => tid === span?.event.tid);
    if (track) track.freeAt = time;
    end(span, time);
  });
  on('async-gui:task:end', ({ task, state }, now) => leaveQueue(task, now, { state }));

  on('async-gui:worker:start', ({ worker }, now) =>
    lives.set(worker, begin('(starting)', 'worker', freeTrack(worker, now).tid, now)),
  );
  on('async-gui:worker:ready', ({ worker }, now) => end(lives.get(worker), now));
  on('async-gui:worker:end', ({ worker, reason = 'was retired' }, now) => {
    end(lives.get(worker), now);
    write('i', { name: `The worker ${reason}`, cat: 'worker', tid: freeTrack(worker, now).tid, s: 't' }, now);
  });

  on('async-gui:stall', ({ time, duration, job, stack }) => {
    const name = job ? `Stall in ${job.name}` : 'Stall';
    end(begin(name, 'stall', STALL_TRACK, time, { stack }), time + duration);
  });

  return () => {
    for (const span of [...open].reverse()) end(span, performance.now(), { unfinished: true });
    file.noteExit();
  };
}
